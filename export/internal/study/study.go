// Package study sets the plans of a scene side by side, in the terms of a
// traffic engineer: each signal's phases, each movement's lights, and what the
// traffic makes of them. The report, the timing sheet and the time-space diagram
// all read it, and so agree.
package study

import (
	"math"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/internal/signal"
)

// A Study is a scene with its plans spelled out.
type Study struct {
	*scene.Scene
	// Layout is that of the last plan. All have the same movements and lane groups.
	Layout *signal.Layout
	// Plans holds the plan before, and then that of the solution if there is one.
	Plans []*Plan
}

// A Plan is a timing with offsets.
type Plan struct {
	Name  string
	Timed *signal.Timed
	// Plans that differ only in their offsets share a Timing.
	*Timing
	// Offsets holds that of each node in seconds, or 0 where there is no signal.
	Offsets []float64
}

// The names of the plans.
const (
	ZeroOffsets  = "Zero offsets"
	ExistingPlan = "Existing plan"
	NewPlan      = "New plan"
)

// New spells out the plans of a scene.
func New(sc *scene.Scene) (*Study, error) {
	s := &Study{Scene: sc}
	name := ZeroOffsets
	if sc.HasExisting {
		name = ExistingPlan
	}
	err := s.addPlan(name, sc.Before)
	if err == nil && sc.Solution != nil {
		err = s.addPlan(NewPlan, sc.Timed)
	}
	return s, err
}

func (s *Study) addPlan(name string, t *signal.Timed) (err error) {
	p := &Plan{Name: name, Timed: t, Offsets: make([]float64, len(s.Nodes))}
	if s.Layout != nil && s.Layout.Network == t.Network {
		p.Timing = s.Last().Timing
	} else {
		if s.Layout, err = signal.NewLayout(t.Network); err != nil {
			return err
		}
		p.Timing = s.newTiming()
	}
	for i := range s.Layout.Controllers {
		c := &s.Layout.Controllers[i]
		p.Offsets[c.Intersection] = math.Mod(s.Seconds(t.Offsets[i]*c.Cycle), c.Cycle)
	}
	s.Plans = append(s.Plans, p)
	return nil
}

// Last returns the plan of the solution, or else the only one.
func (s *Study) Last() *Plan { return s.Plans[len(s.Plans)-1] }

// Seconds rounds a time to a tenth of a second, or finer where the cycle is under 10 s.
func (s *Study) Seconds(t float64) float64 {
	perSecond := 10.0
	if cycle := s.Network.Cycle; cycle < 10 {
		perSecond = math.Pow10(2 - int(math.Floor(math.Log10(cycle))))
	}
	return math.Round(t*perSecond) / perSecond
}

// Shown returns the light of a movement on the clock that all signals share.
// One that no signal controls is always green.
func (p *Plan) Shown(movement int) Light {
	at := p.Signal[movement]
	if at == signal.None {
		return Light{Cycle: p.Cycle, Greens: []Span{{0, p.Cycle}}}
	}
	l := p.Lights[p.Light[movement]]
	shift := func(spans []Span) (shifted []Span) {
		for _, span := range spans {
			shifted = append(shifted, Span{math.Mod(span.Start+p.Lead[at]+p.Offsets[at], l.Cycle), span.Length})
		}
		return shifted
	}
	l.Greens, l.Yellows = shift(l.Greens), shift(l.Yellows)
	return l
}
