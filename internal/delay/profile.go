package delay

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/internal/signal"
)

// A profile holds a number for each bin of a cycle. One that is summed starts an
// allocation, since the last digit of [floats.Sum] depends on the alignment.
type profile []float64

// sized gives p so many bins, of any values, and returns it.
func (p *profile) sized(bins int) profile {
	*p = slices.Grow((*p)[:0], bins)[:bins]
	return *p
}

func (p profile) fill(value float64) {
	for k := range p {
		p[k] = value
	}
}

// addShifted adds weight times src, later by whole bins in [0, len(p)].
func (p profile) addShifted(src profile, weight float64, bins int) {
	split := len(p) - bins
	floats.AddScaled(p[bins:], weight, src[:split])
	floats.AddScaled(p[:bins], weight, src[split:])
}

// addDelayed adds src, later by any number of bins.
func (p profile) addDelayed(src profile, bins float64) {
	whole, part := math.Modf(signal.Wrap(bins, float64(len(p))))
	p.addShifted(src, 1-part, int(whole))
	p.addShifted(src, part, int(whole)+1)
}

// addWindow adds 1 to each bin over a stretch of at most a cycle, given in bins.
func (p profile) addWindow(start, length float64) {
	start = signal.Wrap(start, float64(len(p)))
	end := start + length
	for k, at := int(start), int(start); float64(k) < end; k, at = k+1, at+1 {
		if at == len(p) {
			at = 0
		}
		p[at] += min(end, float64(k+1)) - max(start, float64(k))
	}
}

// disperse applies Robertson's recurrence y[k] = (1−keep)·x[k] + keep·y[k−1]
// in its periodic steady state, which delays the mean by so many bins.
func (p profile) disperse(bins float64) {
	if bins == 0 {
		return
	}
	keep := bins / (1 + bins)
	y, decay := 0.0, 1.0
	for k, x := range p {
		y = (1-keep)*x + keep*y
		p[k] = y
		decay *= keep
	}
	// What the cycle before left over fades away over this one.
	const nothing = 1e-9
	for k, carried := 0, keep*y/(1-decay); k < len(p) && carried > nothing*y; k, carried = k+1, carried*keep {
		p[k] += carried
	}
}

// serve replaces arrivals by departures from a queue with the given capacity,
// which must be at least the arrivals in sum. It returns the mean queue and the
// vehicles that stop in a cycle.
func (p profile) serve(capacity profile) (meanQueue, stops float64) {
	capacity = capacity[:len(p)]
	// The steady queue empties where the arrivals fall furthest behind the capacity.
	var surplus, least float64
	for k, arrived := range p {
		if surplus += arrived - capacity[k]; surplus < least {
			least = surplus
		}
	}
	queue := surplus - least
	surplus, least = queue, 0
	for k, arrived := range p {
		if surplus += arrived - capacity[k]; surplus < least {
			least = surplus
		}
		left := surplus - least
		p[k] = queue + arrived - left
		queue = left
		meanQueue += queue
		stops += arrived - positive(arrived-queue)
	}
	return meanQueue / float64(len(p)), positive(stops)
}

// positive is max(x, 0), without the cost of the built-in's care for NaN.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

// limit lowers p to what a store of some size can supply, cycle after cycle, as it is refilled.
func (p profile) limit(size float64, refill profile) {
	// A store that is drawn on faster than it fills runs dry some time, and any other fills up.
	var stored float64
	if floats.Sum(refill) >= floats.Sum(p) {
		stored = size
	}
	refill = refill[:len(p)]
	for k, wanted := range p {
		if stored = positive(stored + refill[k] - wanted); stored > size {
			stored = size
		}
	}
	for k, wanted := range p {
		left := positive(stored + refill[k] - wanted)
		if p[k], stored = stored+refill[k]-left, left; stored > size {
			stored = size
		}
	}
}
