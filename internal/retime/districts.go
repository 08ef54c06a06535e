package retime

import (
	"context"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/machine/parallel"
)

const (
	// A network of over mostWhole signals is searched in districts of up to
	// mostInDistrict, whose traffic fits a processor's cache.
	mostWhole, mostInDistrict = 2000, 512
	// A district's model takes in the signals up to so many ties away, which stay as they are.
	surroundings = 2
)

// A district lists the signals that move in it, and then those around them.
type district struct {
	signals []int
	moving  int
}

// cut makes the search go by districts of at most some size.
func (s *Search) cut(most int) {
	s.groups, s.rounds = groupsOf(s.free, nil, 1), districtsOf(s.model, most)
}

// districtsOf cuts a network along its weakest ties, and deals the districts
// into rounds. None in a round sees a signal that another moves.
func districtsOf(m *delay.Model, most int) (rounds [][]district) {
	count := len(m.Controllers)
	roundOf := slices.Repeat([]int{-1}, count)
	for _, group := range slices.Backward(groupsOf(slices.Repeat([]bool{true}, count), m.Ties(), most)) {
		if roundOf[group[0]] >= 0 {
			continue // A larger group holds it.
		}
		d, round := district{m.Around(slices.Sorted(slices.Values(group)), surroundings), len(group)}, 0
		for slices.ContainsFunc(d.signals, func(at int) bool { return roundOf[at] == round }) {
			round++
		}
		for _, at := range group {
			roundOf[at] = round
		}
		if round == len(rounds) {
			rounds = append(rounds, nil)
		}
		rounds[round] = append(rounds[round], d)
	}
	return rounds
}

// within returns the search in a part of the network. It has no groups yet.
func (s *Search) within(signals []int) *Search {
	return &Search{model: s.model.Part(signals), diagrams: delay.Pick(s.diagrams, signals), places: signals}
}

// own returns what a rating of the whole network says of this search's signals.
func (s *Search) own(r rated) rated {
	if s.places == nil {
		return r
	}
	return rated{Plan: delay.Pick(r.Plan, s.places), held: delay.Pick(r.held, s.places), loads: delay.Pick(r.loads, s.places)}
}

// unrated returns a copy of a plan in which every signal holds up +Inf.
func unrated(plan delay.Plan) rated {
	unknown := slices.Repeat([]float64{math.Inf(1)}, len(plan))
	return rated{Plan: slices.Clone(plan), held: unknown, loads: slices.Clone(unknown)}
}

// put copies in the first signals of a part's rating, to their places in the whole.
func (r rated) put(part rated, places []int) {
	for k, at := range places {
		r.Plan[at], r.held[at], r.loads[at] = part.Plan[k], part.held[k], part.loads[k]
	}
}

// A crew is the threads of a step, and what hears of the districts that are done.
type crew struct {
	threads int
	report  func(done, total int)
}

// each calls do for every district, round after round, until ctx ends. It reports from the calling goroutine.
func (c crew) each(ctx context.Context, rounds [][]district, do func(district)) {
	done, total := 0, len(slices.Concat(rounds...))
	for _, round := range rounds {
		parallel.For(c.threads, len(round), func(worker, i int) {
			if ctx.Err() != nil {
				return
			}
			if worker == 0 {
				c.report(done+i, total)
			}
			do(round[i])
		})
		done += len(round)
	}
}

// improve lets some work change the traffic under a plan: that of the whole network, or else of each district.
func (s *Search) improve(ctx context.Context, from rated, c crew, work func(*Search, *delay.Traffic) rated) rated {
	if s.rounds == nil {
		return work(s, s.model.Run(from.Plan))
	}
	r := rated{Plan: slices.Clone(from.Plan), held: slices.Clone(from.held), loads: slices.Clone(from.loads)}
	c.each(ctx, s.rounds, func(d district) {
		part, free := s.within(d.signals), delay.Pick(s.free, d.signals)
		clear(free[d.moving:])
		part.groups = groupsOf(free, part.model.Ties(), largestShifted)
		plan := delay.Pick(r.Plan, d.signals)
		part.model.MarkHalfCycles(plan)
		r.put(work(part, part.model.Run(plan)), d.signals[:d.moving])
	})
	for _, held := range r.held {
		r.delay += s.model.PerTrip(held)
	}
	return r
}

// aloneInDistricts is [Search.aloneAt] for each of some rising cycles. A signal
// starts from its greens at the last, and drops out once it would never be given a longer one.
func (s *Search) aloneInDistricts(ctx context.Context, existing delay.Plan, cycles, allowed []float64, c crew) []rated {
	results := make([]rated, len(cycles))
	for k := range results {
		results[k] = unrated(existing)
	}
	least := slices.Repeat([]float64{math.Inf(1)}, len(existing))
	c.each(ctx, [][]district{slices.Concat(s.rounds...)}, func(d district) {
		var part *Search
		last, signals := existing, slices.DeleteFunc(slices.Clone(d.signals[:d.moving]), func(at int) bool { return s.diagrams[at] == nil })
		for k, cycle := range cycles {
			if part == nil || len(signals) < len(part.places) {
				part = s.within(signals)
			}
			r := results[k]
			r.put(part.aloneAt(ctx, delay.Pick(last, signals), cycle, warmSteps), signals)
			last, signals = r.Plan, slices.DeleteFunc(slices.Clone(signals), func(at int) bool {
				if slices.Contains(allowed, cycle) {
					least[at] = min(least[at], r.held[at])
				}
				return r.held[at] > ownHandicap*least[at]
			})
		}
	})
	return results
}
