package retime

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
)

// borrow lets each group of signals, from the largest down, take its timings
// from another plan in which it holds up less. That is how a distant group gets
// a cycle of its own, and a single signal leaves the common one or halves it.
func (s *Search) borrow(ctx context.Context, t *delay.Traffic, coordinated []rated, alone map[float64]rated, cycles []float64) {
	coordinated, alone = slices.Clone(coordinated), maps.Clone(alone)
	for k, r := range coordinated {
		coordinated[k] = s.own(r)
	}
	for cycle, r := range alone {
		alone[cycle] = s.own(r)
	}
	var single []rated
	for _, cycle := range cycles {
		single = append(single, alone[cycle])
	}
	for _, group := range slices.Backward(s.groups) {
		if ctx.Err() != nil {
			return
		}
		borrowFrom(t, group, coordinated)
		now := t.Timing(group[0])
		if len(group) > 1 || s.diagrams[group[0]] == nil {
			continue
		}
		for _, cycle := range []float64{now.Period() / 2, now.Period()} {
			if r, ok := alone[cycle]; ok && cycle != now.Cycle && r.held[group[0]] < promising*t.Held(group[0]) {
				timing := r.Plan[group[0]]
				timing.Twice = cycle != now.Period()
				tryAround(t, group, []delay.Timing{timing})
			}
		}
		borrowFrom(t, group, single)
	}
}

// promising is how much more a signal may hold up on its own than it does now,
// for that timing still to be worth a try among its neighbours.
const promising = 1.3

// borrowFrom tries the timings of the plan in which a group holds up least, of those on another cycle.
func borrowFrom(t *delay.Traffic, group []int, plans []rated) {
	sum := func(held func(int) float64) (total float64) {
		for _, i := range group {
			total += held(i)
		}
		return total
	}
	heldIn := func(r rated) float64 {
		if r.Plan[group[0]].Cycle == t.Timing(group[0]).Cycle {
			return math.Inf(1)
		}
		return sum(func(i int) float64 { return r.held[i] })
	}
	if len(plans) == 0 {
		return
	}
	if best := slices.MinFunc(plans, func(a, b rated) int { return cmp.Compare(heldIn(a), heldIn(b)) }); heldIn(best) < sum(t.Held) {
		timings := make([]delay.Timing, len(group))
		for k, i := range group {
			timings[k] = best.Plan[i]
		}
		tryAround(t, group, timings)
	}
}

// tryAround tries some timings at offsets around the cycle, since they may fall in step with their new neighbours.
func tryAround(t *delay.Traffic, group []int, timings []delay.Timing) {
	const places = 4
	for range places {
		t.Try(group, timings, neglected)
		if len(group) > largestShifted {
			return
		}
		for k := range timings {
			timings[k] = later(timings[k], math.Round(timings[0].Cycle/places))
		}
	}
}
