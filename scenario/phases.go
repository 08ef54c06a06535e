package scenario

import (
	"cmp"
	"context"
	"slices"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/timing"
)

// setTiming sets the plans and green splits that depend on flows or on measurements.
func (b *builder) setTiming(ctx context.Context) error {
	if b.Timing != TimingWebster && len(b.Measured.Splits)+len(b.Measured.Greens) == 0 {
		return b.measureOffsets(nil)
	}
	layout, err := signal.NewLayoutContext(ctx, b.network)
	if err != nil {
		return err
	}
	p := timing.Planner{Layout: layout, Yellow: b.Yellow, AllRed: b.AllRed}
	if b.Timing == TimingWebster {
		if err := b.setPlans(ctx, p); err != nil {
			return err
		}
	}
	starts, err := b.measureGreens(ctx, &p)
	if err != nil {
		return err
	}
	b.reportOverloads(overloads(p))
	return cmp.Or(b.measureSplits(p), b.measureOffsets(starts))
}

func (b *builder) setPlans(ctx context.Context, p timing.Planner) error {
	n := b.network
	for _, c := range p.Controllers {
		if err := ctx.Err(); err != nil {
			return err
		}
		n.Intersections[c.Intersection].Phases = p.Phases(c.Intersection)
	}
	t, err := p.Retime(b.Cycle)
	if err != nil {
		return err
	}
	return b.putInForce(t)
}

// putInForce gives the network some plans, and the green splits that follow from them.
func (b *builder) putInForce(t *model.Timing) error {
	timed, err := b.network.WithTiming(t)
	if err == nil {
		*b.network = *timed
	}
	return err
}

// overloads returns the roads whose flow, in some lane group, is more than its green can serve.
func overloads(p timing.Planner) []Overload {
	n := p.Network
	excess := func(a, b Overload) int { return cmp.Compare(b.Flow/b.Capacity, a.Flow/a.Capacity) }
	var overloads []Overload
	for i := range n.Intersections {
		x := &n.Intersections[i]
		if len(x.Phases) == 0 {
			continue
		}
		for _, road := range p.Roads(i) {
			l := &n.Links[road[0]]
			var groups []Overload
			for g, end := p.GroupsOf(road[0]); g < end; g++ {
				if o := (Overload{l.ID, l.Name, p.Flow(g), p.Capacity(g, n.PlanOf(x))}); o.Flow > o.Capacity {
					groups = append(groups, o)
				}
			}
			if groups != nil {
				overloads = append(overloads, slices.MinFunc(groups, excess))
			}
		}
	}
	slices.SortStableFunc(overloads, excess)
	return overloads
}

func (b *builder) reportOverloads(overloads []Overload) {
	if b.summary.Overloads = overloads; len(overloads) == 0 {
		return
	}
	worst, name := overloads[0], ""
	if worst.Name != "" {
		name = " (" + worst.Name + ")"
	}
	b.warnf("%s over capacity, where the queue model does not hold; the worst is link %d%s, with %.0f veh/h for a capacity of %.0f; lower the flows or raise --cycle",
		english.Count(len(overloads), "link"), worst.Link, name, worst.Flow, worst.Capacity)
}
