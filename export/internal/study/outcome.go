package study

import (
	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/internal/signal"
)

// An Outcome is what the delay model expects of a plan. No proof covers it.
type Outcome struct {
	Name string
	// Delay, in seconds, and Stops are those of a mean trip.
	Delay, Stops float64
	// Groups has the figures of each lane group, of which Overloaded are over capacity.
	Groups     []delay.Figures
	Overloaded int
}

// Outcomes returns that of zero offsets, then those of the existing plan and
// of the solution where there are any. So it ends with those of Plans.
func (s *Study) Outcomes() []Outcome {
	plans := s.Plans
	if zero := *plans[0]; zero.Name == ExistingPlan {
		zero.Name = ZeroOffsets
		plans = append([]*Plan{&zero}, plans...)
	}
	outcomes := make([]Outcome, len(plans))
	parallel.For(0, len(plans), func(_, i int) {
		offsets := plans[i].Timed.Offsets
		if plans[i].Name == ZeroOffsets {
			offsets = make([]float64, len(offsets))
		}
		outcomes[i] = Judge(plans[i].model(), plans[i].Name, offsets)
	})
	return outcomes
}

// Judge runs a model with some offsets, in cycles.
func Judge(m *delay.Model, name string, offsets []float64) Outcome {
	traffic := m.Run(m.Plan(offsets))
	o := Outcome{Name: name, Delay: traffic.Delay(), Groups: traffic.Groups()}
	for _, f := range o.Groups {
		o.Stops += m.PerTrip(f.Stops)
		if f.Saturation() > 1 {
			o.Overloaded++
		}
	}
	return o
}

// DelayOf returns that of a mean vehicle in the lane groups of some movements, in seconds.
func (o *Outcome) DelayOf(l *signal.Layout, movements []int) float64 {
	var held, flow float64
	for _, i := range movements {
		if m := &l.Movements[i]; o.Groups[m.Group].Flow > 0 {
			held, flow = held+m.Flow*o.Groups[m.Group].Held/o.Groups[m.Group].Flow, flow+m.Flow
		}
	}
	if flow == 0 {
		return 0
	}
	return held / flow
}
