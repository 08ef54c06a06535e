package retime

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/machine/parallel"
)

// An Observation is what a simulation saw: the mean delay of a trip, and the total on each link, in seconds.
type Observation struct {
	Delay      float64
	LinkDelays []float64
}

const (
	// firstSeed keeps the runs off the small seeds that people judge plans by.
	firstSeed = 1001
	// pair is the number of runs at a time. It is fixed, so that threads do not change the result.
	pair = 2
	// recheckShare of the runs go to the best plans again, since the best of many single runs is partly luck.
	recheckShare = 0.2
)

// A trial is a plan with what its runs showed.
type trial struct {
	plan delay.Plan
	runs []Observation
}

func (t *trial) mean() (seconds float64) {
	for _, run := range t.runs {
		seconds += run.Delay / float64(len(t.runs))
	}
	return seconds
}

// A learner takes turns between a simulator and the model that it corrects.
type learner struct {
	*Search
	Options
	// trials has the best first.
	trials []*trial
	used   int
}

// learn returns the plan that does best in the simulator: the existing one,
// the modelled one, or one from the corrected model.
func (s *Search) learn(ctx context.Context, existing rated, modelled delay.Plan, o Options) (delay.Plan, error) {
	l, random := &learner{Search: s, Options: o}, rand.New(rand.NewPCG(firstSeed, 0))
	err := l.simulate(&trial{plan: existing.Plan}, &trial{plan: modelled})
	rechecks := pair * int(recheckShare*float64(o.Runs)/pair+0.5)
	for err == nil && l.used < o.Runs-rechecks {
		var next []*trial
		if next, err = l.propose(ctx, existing, random); err == nil {
			err = l.simulate(next...)
		}
	}
	for err == nil && l.used < o.Runs {
		err = l.simulate(l.trials[:pair]...)
	}
	switch {
	case err != nil && ctx.Err() == nil:
		return nil, err
	case len(l.trials) < pair: // There was no comparison.
		return slices.MinFunc([]delay.Plan{existing.Plan, modelled}, func(a, b delay.Plan) int { return cmp.Compare(s.model.Run(a).Delay(), s.model.Run(b).Delay()) }), nil
	}
	// Among those that were checked again, luck plays the least part.
	return slices.MinFunc(l.trials, func(a, b *trial) int {
		return cmp.Or(cmp.Compare(min(len(b.runs), 2), min(len(a.runs), 2)), cmp.Compare(a.mean(), b.mean()))
	}).plan, nil
}

// simulate runs each trial once more, as far as the runs last, all with one new seed.
func (l *learner) simulate(trials ...*trial) error {
	trials = slices.Clone(trials[:min(len(trials), l.Runs-l.used)])
	l.Progress(fmt.Sprintf("simulation %d of %d", l.used+1, l.Runs))
	seen, errs := make([]Observation, len(trials)), make([]error, len(trials))
	parallel.For(l.Threads, len(trials), func(_, i int) { seen[i], errs[i] = l.Simulate(trials[i].plan, firstSeed+l.used/pair) })
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	for i, t := range trials {
		if links := len(l.model.Network.Links); len(seen[i].LinkDelays) != links {
			return fmt.Errorf("the simulator gave delays for %d links, and the network has %d", len(seen[i].LinkDelays), links)
		}
		if t.runs = append(t.runs, seen[i]); len(t.runs) == 1 {
			l.trials = append(l.trials, t)
		}
	}
	l.used += len(trials)
	slices.SortStableFunc(l.trials, func(a, b *trial) int { return cmp.Compare(a.mean(), b.mean()) })
	return nil
}

// propose returns two plans from the corrected model: a bold one, from a whole
// search or another cycle, and a timid one, in which some signals take a step from the best so far.
func (l *learner) propose(ctx context.Context, existing rated, random *rand.Rand) ([]*trial, error) {
	corrected, best := l.corrected(), l.trials[0].plan
	quiet := l.Options
	quiet.Progress = func(string) {}
	var bold delay.Plan
	if l.used/pair%2 == 1 {
		r, err := corrected.coordinate(ctx, existing, corrected.aloneAtEach(ctx, existing.Plan, quiet), quiet)
		if err != nil {
			return nil, err
		}
		bold = r.Plan
	} else {
		bold = corrected.Refine(ctx, l.Vary(l.trials[random.IntN(min(len(l.trials), 3))].plan, 1, 0.5, random), quiet)
	}
	few := corrected.in(corrected.model)
	few.groups = slices.DeleteFunc(slices.Clone(few.groups), func([]int) bool { return random.IntN(2) == 0 })
	timid := few.descend(ctx, few.model.Run(best), []pass{{shifts: []float64{0.04}, transfers: []float64{2}, steps: 1}}).Plan
	proposals := []*trial{{plan: bold}, {plan: timid}}
	for _, p := range proposals {
		if slices.ContainsFunc(l.trials, func(t *trial) bool { return reflect.DeepEqual(t.plan, p.plan) }) {
			p.plan = l.Vary(best, 1, 0.2, random)
		}
	}
	return proposals, ctx.Err()
}

// corrected returns the search in a model that is fitted to the best plans, near which it will be used.
func (l *learner) corrected() *Search {
	const fitted, steepness = 8, 8
	var sightings []delay.Sighting
	for _, t := range l.trials[:min(len(l.trials), fitted)] {
		for _, run := range t.runs {
			weight := math.Pow((1+l.trials[0].mean())/(1+t.mean()), steepness)
			sightings = append(sightings, delay.Sighting{Plan: t.plan, LinkDelays: run.LinkDelays, Weight: weight})
		}
	}
	return l.in(l.model.Corrected(sightings))
}
