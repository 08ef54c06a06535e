package study

import (
	"github.com/osmnet/osmnet/internal/delay"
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
func (s *Study) Outcomes() ([]Outcome, error) {
	var outcomes []Outcome
	var m *delay.Model
	for _, p := range s.Plans {
		if m == nil || m.Network != p.Timed.Network {
			var err error
			if m, err = delay.New(p.Timed.Network); err != nil {
				return nil, err
			}
		}
		if p.Name == ExistingPlan {
			outcomes = append(outcomes, Judge(m, ZeroOffsets, make([]float64, len(p.Timed.Offsets))))
		}
		outcomes = append(outcomes, Judge(m, p.Name, p.Timed.Offsets))
	}
	return outcomes, nil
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
