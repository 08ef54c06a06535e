// Package retime searches for the cycles, greens and offsets with the least
// delay in the model of package delay. Every step is a descent, so a search
// that is stopped early still has a plan. docs/retiming.md gives the method.
package retime

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/signal"
)

// A Search holds what may change in a network's plan. It is safe for concurrent use.
type Search struct {
	model *delay.Model
	// diagrams holds nil for a signal whose greens stay.
	diagrams []*diagram
	free     []bool
	groups   [][]int
	// rounds is nil unless the network is searched in districts. Its groups are then single signals.
	rounds [][]district
	// places holds, in the search of a district, the positions of its signals in the network.
	places []int
}

// New returns a search that leaves alone the locked signals, by position, and
// those that no traffic meets. Unless greens is set, it moves only offsets.
func New(m *delay.Model, locked map[int]bool, greens bool) *Search {
	s := &Search{model: m, diagrams: make([]*diagram, len(m.Controllers)), free: make([]bool, len(m.Controllers))}
	for i := range m.Controllers {
		if s.free[i] = !locked[i] && m.Flow(i) > 0; s.free[i] && greens {
			s.diagrams[i] = newDiagram(&m.Controllers[i], m.Network.Traffic.OrDefaults())
		}
	}
	if len(s.free) <= mostWhole {
		s.groups = groupsOf(s.free, m.Ties(), len(s.free))
	} else {
		s.cut(mostInDistrict)
	}
	return s
}

// A rated plan has the delay of a trip, and for each signal the vehicles that
// it holds up and its highest degree of saturation.
type rated struct {
	delay.Plan
	delay       float64
	held, loads []float64
}

func rate(t *delay.Traffic) rated {
	r := rated{Plan: t.Plan(), delay: t.Delay()}
	r.held, r.loads = make([]float64, len(r.Plan)), make([]float64, len(r.Plan))
	for i := range r.Plan {
		r.held[i], r.loads[i] = t.Held(i), t.Load(i)
	}
	return r
}

// A pass tries shifts of offsets, in cycles, and transfers of green, in seconds, both ways.
type pass struct {
	shifts, transfers []float64
	// steps bounds how often each is taken in a row; zero leaves that open.
	steps int
}

// As in TRANSYT, long steps to leave a valley alternate with short ones to descend it.
var (
	roughPasses = []pass{{shifts: []float64{0.08}}, {shifts: []float64{0.3}, transfers: []float64{2}}}
	finePasses  = []pass{
		{shifts: []float64{0.15, 0.45}}, {shifts: []float64{0.05}, transfers: []float64{3}}, {shifts: []float64{0.1, 0.25}},
		{shifts: []float64{0.03}, transfers: []float64{1}}, {shifts: []float64{0.01}},
	}
)

const (
	// A trial follows a change in a lane's departures no further downstream if it
	// is under the share neglected of them, or under a fifth of its step.
	neglected = 0.03
	// largestShifted bounds the groups whose offsets are tried. In a larger one
	// the gains and losses along its border cancel.
	largestShifted = 16
)

// Refine returns a plan near the given one, with no more delay.
func (s *Search) Refine(ctx context.Context, plan delay.Plan, o Options) delay.Plan {
	refined := s.improve(ctx, unrated(plan), o.begin("refining"), func(s *Search, t *delay.Traffic) rated {
		return s.descend(ctx, t, slices.Concat(roughPasses, finePasses))
	}).Plan
	// A settled state differs from a fresh one in its last digits.
	if s.model.Run(refined).Delay() < s.model.Run(plan).Delay() {
		return refined
	}
	return plan
}

func (s *Search) descend(ctx context.Context, t *delay.Traffic, passes []pass) rated {
	best := rate(t)
	for _, p := range passes {
		for _, group := range s.groups {
			if ctx.Err() != nil {
				break
			}
			if len(group) <= largestShifted {
				shift(t, group, p)
			}
			if len(group) == 1 {
				s.transfer(t, group[0], p, true)
			}
		}
		if t.Settle(); t.Delay() < best.delay {
			best = rate(t)
		}
		if ctx.Err() != nil {
			break
		}
	}
	return best
}

// stepWhileBetter takes a step for as long as that pays, and failing that its opposite.
func (p pass) stepWhileBetter(step float64, try func(step float64) bool) (moved bool) {
	mostSteps := cmp.Or(p.steps, 100)
	for _, signed := range []float64{step, -step} {
		for steps := 0; steps < mostSteps && try(signed); steps++ {
			moved = true
		}
		if moved {
			break
		}
	}
	return moved
}

// shift moves the offsets of a group together, by whole seconds.
func shift(t *delay.Traffic, group []int, p pass) {
	timings := make([]delay.Timing, len(group))
	cycle := t.Timing(group[0]).Cycle
	for _, step := range p.shifts {
		p.stepWhileBetter(max(1, math.Round(step*cycle)), func(seconds float64) bool {
			for k, i := range group {
				timings[k] = later(t.Timing(i), seconds)
			}
			kept, _ := t.Try(group, timings, min(neglected, math.Abs(seconds)/cycle/2))
			return kept
		})
	}
}

func later(t delay.Timing, seconds float64) delay.Timing {
	t.Offset = signal.Wrap(t.Offset+seconds, t.Cycle)
	return t
}

// transfer moves green between the phases of a signal. That also moves either
// the phases between the two or those outside them, and with neighbours both are tried.
func (s *Search) transfer(t *delay.Traffic, at int, p pass, hasNeighbours bool) (moved bool) {
	d := s.diagrams[at]
	if d == nil {
		return false
	}
	for _, step := range p.transfers {
		for _, move := range d.transfers {
			moved = p.stepWhileBetter(step, func(seconds float64) bool {
				timing := t.Timing(at)
				if timing.Greens = d.apply(move, timing.Greens, seconds); timing.Greens == nil {
					return false
				}
				kept, loss := t.Try([]int{at}, []delay.Timing{timing}, neglected)
				// The two differ by a shift, which cannot make up for a large loss.
				if !kept && hasNeighbours && loss < t.Flow(at)*math.Abs(seconds)/4 {
					kept, _ = t.Try([]int{at}, []delay.Timing{later(timing, -seconds)}, neglected)
				}
				return kept
			}) || moved
		}
	}
	return moved
}

// Place shifts each of some groups of signals, as one, to where the delay is least.
func Place(m *delay.Model, plan delay.Plan, groups [][]int) delay.Plan {
	t := m.Run(plan)
	for _, group := range groups {
		shift(t, group, pass{shifts: []float64{0.5, 0.25, 0.1, 0.02}})
	}
	return t.Plan()
}
