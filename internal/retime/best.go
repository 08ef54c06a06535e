package retime

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync"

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
	Relax func(plan delay.Plan, threads int) ([]float64, error)
	// Simulate is called up to Runs times, concurrently.
	Simulate func(plan delay.Plan, seed int) (Observation, error)
	Runs     int
	Threads  int
	// Progress is told of each stage, from the calling goroutine.
	Progress func(stage string)
}

// begin reports a stage, and returns its crew.
func (o Options) begin(stage string) crew {
	o.Progress(stage)
	return crew{o.Threads, func(done, total int) { o.Progress(fmt.Sprintf("%s, district %d of %d", stage, done+1, total)) }}
}

// The threads go to several plans at once, or else to the districts within one.
func (s *Search) threadsAcross(o Options) int {
	if s.rounds != nil {
		return 1
	}
	return o.Threads
}

func (s *Search) threadsWithin(o Options) int {
	if s.rounds != nil {
		return o.Threads
	}
	return 1
}

// A Result is the outcome of [Search.Best].
type Result struct {
	Plan delay.Plan
	// Before and After are the delay of a trip under the existing plan and under Plan.
	Before, After float64
	// ByCycle holds the delay that each common cycle gave, before refinement. A search in districts gives none.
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
	rateExisting := sync.OnceValue(func() rated { return rate(s.model.Run(existing)) })
	if parallel.Threads(o.Threads) > 1 {
		go rateExisting()
	}
	alone := cautious.aloneAtEach(ctx, existing, o)
	o.Progress("rating the existing plan")
	before := rateExisting()
	r, err := cautious.coordinate(ctx, before, alone, o)
	if err != nil {
		return nil, err
	}
	if o.Runs > 0 {
		if r.Plan, err = cautious.learn(ctx, before, r.Plan, o); err != nil {
			return nil, err
		}
	}
	beyond, after := s.overloaded(alone), before
	if !reflect.DeepEqual(r.Plan, existing) {
		o.Progress("rating the new plan")
		t, err := s.model.Adopt(r.Plan)
		if err != nil {
			return nil, err
		}
		after = rate(t)
	}
	if o.Runs == 0 && after.delay >= before.delay {
		r.Plan, after = existing, before
	}
	r.Before, r.After = before.delay, after.delay
	if ctx.Err() == nil {
		r.Overloaded = slices.DeleteFunc(beyond, func(i int) bool { return !(after.loads[i] > 1) })
	}
	return r, nil
}

// in returns the same search in another model of its network.
func (s *Search) in(m *delay.Model) *Search {
	other := *s
	other.model = m
	return &other
}

// coordinate descends from several starts, and goes on from the best of them.
func (s *Search) coordinate(ctx context.Context, existing rated, alone map[float64]rated, o Options) (*Result, error) {
	if s.rounds != nil && ctx.Err() != nil { // A start would have greens for only some districts.
		return &Result{Plan: existing.Plan}, nil //nolint:nilerr // A stopped search still has a plan.
	}
	c := o.begin("coordinating")
	starts := s.starts(existing, alone, o)
	results, errs := make([]rated, len(starts)), make([]error, len(starts))
	parallel.For(s.threadsAcross(o), len(starts), func(_, i int) {
		plan := starts[i].plan
		if i > 0 && ctx.Err() != nil { // The first is the most promising.
			return
		}
		if !starts[i].keepsOffsets {
			if plan, errs[i] = s.relaxed(plan, o); errs[i] != nil {
				return
			}
		}
		results[i] = s.improve(ctx, unrated(plan), c, func(s *Search, t *delay.Traffic) rated { return s.descend(ctx, t, roughPasses) })
	})
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	r := &Result{ByCycle: make(map[float64]float64)}
	plain := s.model.WithMargin(0)
	for i, start := range starts {
		if start.cycle != 0 && ctx.Err() == nil && s.rounds == nil {
			r.ByCycle[start.cycle] = plain.Run(results[i].Plan).Delay()
		}
	}
	c = o.begin("refining")
	results = slices.DeleteFunc(results, func(r rated) bool { return r.Plan == nil })
	slices.SortStableFunc(results, byDelay)
	if len(results) == 0 {
		r.Plan = existing.Plan
		return r, nil
	}
	finals := make([]rated, min(len(results), s.afford(finalists)))
	parallel.For(s.threadsAcross(o), len(finals), func(_, i int) {
		if finals[i] = results[i]; ctx.Err() != nil {
			return
		}
		finals[i] = s.improve(ctx, results[i], c, func(s *Search, t *delay.Traffic) rated {
			s.borrow(ctx, t, results, alone, o.Cycles)
			t.Settle()
			if s.places != nil { // Groups would take half the time, for a thousandth of the delay.
				s.groups = slices.DeleteFunc(s.groups, func(group []int) bool { return len(group) > 1 })
			}
			return s.descend(ctx, t, finePasses)
		})
	})
	r.Plan = slices.MinFunc(append(finals, results[0]), byDelay).Plan
	return r, nil
}

func byDelay(a, b rated) int { return cmp.Compare(a.delay, b.delay) }

// overloaded returns the signals that are over capacity on their own at every cycle.
func (s *Search) overloaded(alone map[float64]rated) (signals []int) {
	for i := range s.diagrams {
		beyond := true
		for _, r := range alone {
			beyond = beyond && r.loads[i] > 1
		}
		if beyond {
			signals = append(signals, i)
		}
	}
	return signals
}
