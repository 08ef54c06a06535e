package scenario

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/timing"
)

// busyShare of the signals are less saturated than the busy ones.
const busyShare = 0.85

// A Loading tells what [Options.Load] did.
type Loading struct {
	// Factor multiplied the number of trips.
	Factor float64 `json:"factor"`
	// Saturation is the degree of saturation that the busy signals have.
	Saturation float64 `json:"saturation"`
}

// scaleToLoad eases the bottlenecks, and multiplies all flows by the factor that brings
// the busy signals to the load. Plans follow flows, and may change by steps, so it tries a few.
func (b *builder) scaleToLoad(ctx context.Context) error {
	if b.Load == 0 {
		return nil
	}
	before := delay.StartingFlow(b.network, 1)
	if err := b.avoidBottlenecks(ctx); err != nil {
		return err
	}
	const mostTrials, closeEnough, farOff = 12, 1e-3, 0.02
	miss := func(l Loading) float64 { return math.Abs(l.Saturation/b.Load - 1) }
	best := Loading{Saturation: math.Inf(1)}
	factor, under, over := 1.0, 0.0, math.Inf(1)
	for trial := 0; trial < mostTrials && miss(best) > closeEnough; trial++ {
		_, saturation, err := b.timedAt(ctx, factor)
		if err != nil {
			return err
		}
		if l := (Loading{factor, saturation}); miss(l) < miss(best) {
			best = l
		}
		if saturation < b.Load {
			under = factor
		} else {
			over = factor
		}
		if factor *= b.Load / saturation; factor <= under || factor >= over {
			factor = (under + over) / 2
		}
	}
	scaleFlows(b.network, best.Factor)
	best.Factor = delay.StartingFlow(b.network, 1) / before
	b.summary.Load = &best
	if miss(best) > farOff {
		b.notef("the plans change by a step near --load %g, so the busy signals run at %.2f", b.Load, best.Saturation)
	}
	if len(b.Measured.Flows)+len(b.Measured.Counts) > 0 {
		b.notef("--load multiplies the measured flows too, by %.3g", best.Factor)
	}
	return nil
}

func scaleFlows(n *model.Network, factor float64) {
	for i := range n.Links {
		l := &n.Links[i]
		l.Flow, l.SourceFlow, l.ArrivalAmplitude = factor*l.Flow, factor*l.SourceFlow, factor*l.ArrivalAmplitude
	}
}

// timedAt returns a copy of the network, with its flows multiplied and its signals
// timed for them, and the degree of saturation of its busy signals.
func (b *builder) timedAt(ctx context.Context, factor float64) (*model.Network, float64, error) {
	trial, n := *b, *b.network
	n.Links, n.Intersections, n.LaneGroups = slices.Clone(n.Links), slices.Clone(n.Intersections), slices.Clone(n.LaneGroups)
	trial.network, trial.summary = &n, new(Summary)
	scaleFlows(&n, factor)
	if err := trial.setTiming(ctx); err != nil {
		return nil, 0, err
	}
	layout, err := signal.NewLayoutContext(ctx, &n)
	if err != nil {
		return nil, 0, err
	}
	degrees := saturations(timing.Planner{Layout: layout})
	if len(degrees) == 0 {
		return nil, 0, errors.New("--load: no traffic passes a signal; try --signals guess, a larger region or a higher --entry-flow")
	}
	return &n, quantile(degrees, busyShare), nil
}

// saturations returns, for each signal with traffic, the highest ratio of flow
// to capacity among its lane groups.
func saturations(p timing.Planner) []float64 {
	var degrees []float64
	for i := range p.Controllers {
		c, degree := &p.Controllers[i], 0.0
		for _, m := range c.Movements {
			if most := capacity(p, c, m); most > 0 {
				degree = max(degree, p.Flow(p.Movements[m].Group)/most)
			}
		}
		if degree > 0 {
			degrees = append(degrees, degree)
		}
	}
	return degrees
}

// capacity is that of a movement's lane group, in vehicles an hour.
func capacity(p timing.Planner, c *signal.Controller, movement int) float64 {
	group := p.Movements[movement].Group
	if !c.Derived {
		return p.Capacity(group, p.Network.PlanOf(&p.Network.Intersections[c.Intersection]))
	}
	var green float64
	for _, span := range c.Lights(movement) {
		if span.Light.IsGreen() {
			green += span.End - span.Start
		}
	}
	return p.Groups[group].SaturationFlow * green / c.Cycle
}
