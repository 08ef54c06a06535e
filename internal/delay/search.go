package delay

import (
	"context"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// Delay returns the mean delay of a trip under the offsets, in seconds. It can
// be compared between cycle lengths.
func Delay(n *model.Network, offsets []float64) float64 {
	return newTraffic(newNetwork(n), offsets).settle()
}

// Result is the outcome of [Improve].
type Result struct {
	Offsets []float64
	// Before and After are the [Delay] of the given offsets and of Offsets.
	// After is never the greater.
	Before, After float64
}

// passes gives the shifts, in cycles, that each pass of the search tries in both
// directions. As in TRANSYT, long steps to leave a valley alternate with short
// ones to descend it.
var passes = [][]float64{
	{0.05}, {0.15, 0.4}, {0.05}, {0.1, 0.25}, {0.04}, {0.015}, {0.015},
}

const (
	// A trial follows a change in a link's departures no further downstream if
	// it is under the share trialChange of them, or under a fifth of the shift.
	trialChange = 0.02
	// minGain is the least fall in delay, in vehicles, for which a shift is kept.
	minGain = 1e-4
)

// Improve searches from the given offsets for nearby ones with less [Delay].
// It calls progress, unless that is nil, after each pass. If ctx ends first, it
// returns the best offsets so far along with the context's error.
func Improve(ctx context.Context, n *model.Network, offsets []float64, progress func(pass int, delay float64)) (Result, error) {
	t := newTraffic(newNetwork(n), offsets)
	before := t.settle()
	best := Result{Offsets: slices.Clone(offsets), Before: before, After: before}
	groups := t.groups()
	for pass, steps := range passes {
		for _, group := range groups {
			if ctx.Err() != nil {
				break
			}
			t.climb(group, steps)
		}
		// Trials neglect small changes, so only a fresh start tells what a pass gained.
		t = newTraffic(t.network, t.offsets)
		if delay := t.settle(); delay < best.After {
			best.After = delay
			copy(best.Offsets, t.offsets)
		}
		if err := ctx.Err(); err != nil {
			return best, err
		}
		if progress != nil {
			progress(pass+1, best.After)
		}
	}
	return best, nil
}

// climb shifts a group by each step, one way or the other, for as long as that pays.
func (t *traffic) climb(group []int, steps []float64) {
	for _, step := range steps {
		for _, signed := range []float64{step, -step} {
			moved := 0.0
			for moved < 1 && t.tryShift(group, signed) {
				moved += step
			}
			if moved > 0 {
				break
			}
		}
	}
}

// tryShift shifts the offsets of a group if that lowers the delay, and reports whether it did.
func (t *traffic) tryShift(group []int, step float64) bool {
	previous := make([]float64, len(group))
	for k, i := range group {
		previous[k] = t.offsets[i]
		t.offsets[i] = signal.Wrap(previous[k]+step, 1)
		for _, link := range t.approaches[i] {
			t.schedule(link)
		}
	}
	for _, signal := range group {
		for _, link := range t.approaches[signal] {
			for _, next := range t.links[link].next {
				t.schedule(next)
			}
		}
	}
	if t.propagate(min(trialChange, math.Abs(step)/5)) < -minGain {
		t.commit()
		return true
	}
	t.undo()
	for k, signal := range group {
		t.offsets[signal] = previous[k]
	}
	return false
}
