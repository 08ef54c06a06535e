package retime

import (
	"cmp"
	"context"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/machine/parallel"
)

// Options control [Search.Best].
type Options struct {
	// Cycles are those that a signal may run, or run twice. OwnCycles lets it keep its own too.
	Cycles    []float64
	OwnCycles bool
	// Relax returns the offsets, in seconds, that are best for a plan's greens
	// in the sinusoidal model. It is called concurrently.
	Relax func(delay.Plan) ([]float64, error)
	// Simulate is called up to Runs times, concurrently.
	Simulate func(plan delay.Plan, seed int) (Observation, error)
	Runs     int
	Threads  int
	// Progress is told of each stage, from the calling goroutine.
	Progress func(stage string)
}

// A Result is the outcome of [Search.Best].
type Result struct {
	Plan delay.Plan
	// Before and After are the delay of a trip under the existing plan and under Plan.
	Before, After float64
	// ByCycle holds the delay that each common cycle gave, before refinement.
	ByCycle map[float64]float64
	// Overloaded lists the signals that no timing lets serve their demand.
	Overloaded []int
}

// margin is the share by which the search takes capacities to be uncertain. A
// plan that serves the mean demand with nothing to spare jams on a bad day.
const margin = 0.15

// Best returns the plan with the least delay that it finds, or the existing one if that has less.
func (s *Search) Best(ctx context.Context, existing delay.Plan, o Options) (*Result, error) {
	o.Cycles = slices.Compact(slices.Sorted(slices.Values(o.Cycles)))
	cautious := s.in(s.model.WithMargin(margin))
	o.Progress("setting greens")
	alone := cautious.aloneAtEach(ctx, existing, o)
	r, err := cautious.coordinate(ctx, existing, alone, o)
	if err != nil {
		return nil, err
	}
	before := s.model.Run(existing)
	if o.Runs > 0 {
		if r.Plan, err = cautious.learn(ctx, existing, r.Plan, o); err != nil {
			return nil, err
		}
	}
	t, err := s.model.Adopt(r.Plan)
	if err != nil {
		return nil, err
	}
	if r.Before = before.Delay(); o.Runs == 0 && t.Delay() >= r.Before {
		r.Plan, t = existing, before
	}
	r.After = t.Delay()
	if ctx.Err() == nil {
		r.Overloaded = s.overloaded(t, alone)
	}
	return r, nil
}

// in returns the same search in another model of its network.
func (s *Search) in(m *delay.Model) *Search { return &Search{m, s.diagrams, s.groups} }

// coordinate descends from several starts, and goes on from the best of them.
func (s *Search) coordinate(ctx context.Context, existing delay.Plan, alone map[float64]rated, o Options) (*Result, error) {
	o.Progress("comparing cycles")
	starts := s.starts(existing, alone, o)
	results, errs := make([]rated, len(starts)), make([]error, len(starts))
	parallel.For(o.Threads, len(starts), func(_, i int) {
		plan := starts[i].plan
		if i > 0 && ctx.Err() != nil { // The first is the most promising.
			return
		}
		if !starts[i].keepsOffsets {
			if plan, errs[i] = s.relaxed(plan, o.Relax); errs[i] != nil {
				return
			}
		}
		results[i] = s.descend(ctx, s.model.Run(plan), roughPasses, func() {})
	})
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	r := &Result{ByCycle: make(map[float64]float64)}
	plain := s.model.WithMargin(0)
	for i, start := range starts {
		if start.cycle != 0 && ctx.Err() == nil {
			r.ByCycle[start.cycle] = plain.Run(results[i].Plan).Delay()
		}
	}
	o.Progress("refining")
	results = slices.DeleteFunc(results, func(r rated) bool { return r.Plan == nil })
	slices.SortStableFunc(results, byDelay)
	if len(results) == 0 {
		r.Plan = existing
		return r, nil
	}
	finals := make([]rated, min(len(results), s.afford(finalists)))
	parallel.For(o.Threads, len(finals), func(_, i int) {
		if finals[i] = results[i]; ctx.Err() != nil {
			return
		}
		t := s.model.Run(results[i].Plan)
		s.borrow(ctx, t, results, alone, o.Cycles)
		t.Settle()
		finals[i] = s.descend(ctx, t, finePasses, func() {})
	})
	r.Plan = slices.MinFunc(append(finals, results[0]), byDelay).Plan
	return r, nil
}

func byDelay(a, b rated) int { return cmp.Compare(a.delay, b.delay) }

// overloaded returns the signals that are over capacity in some traffic, and on their own at every cycle.
func (s *Search) overloaded(t *delay.Traffic, alone map[float64]rated) (signals []int) {
	for i := range s.diagrams {
		beyond := t.Load(i) > 1
		for _, r := range alone {
			beyond = beyond && r.loads[i] > 1
		}
		if beyond {
			signals = append(signals, i)
		}
	}
	return signals
}
