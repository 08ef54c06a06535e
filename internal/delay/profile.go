package delay

import (
	"math"

	"github.com/osmnet/osmnet/internal/signal"
)

// A profile holds a number of vehicles for each bin of the cycle.
type profile []float64

// addShifted adds weight times src, later by whole bins in [0, len(p)].
func (p profile) addShifted(src profile, weight float64, bins int) {
	split := len(p) - bins
	late, wrapped := p[bins:], p[:bins]
	for k, v := range src[:split] {
		late[k] += weight * v
	}
	for k, v := range src[split:] {
		wrapped[k] += weight * v
	}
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
	for k := int(start); float64(k) < end; k++ {
		p[k%len(p)] += min(end, float64(k+1)) - max(start, float64(k))
	}
}

// disperse applies Robertson's recurrence y[k] = (1−keep)·x[k] + keep·y[k−1]
// in its periodic steady state. It delays the mean by keep/(1−keep) bins.
func (p profile) disperse(keep float64) {
	y, decay := 0.0, 1.0
	for _, x := range p {
		y = (1-keep)*x + keep*y
		decay *= keep
	}
	y /= 1 - decay
	for k, x := range p {
		y = (1-keep)*x + keep*y
		p[k] = y
	}
}

// serve replaces arrivals by departures from a queue with the given capacity,
// which must exceed the arrivals in sum. It returns the mean queue and the
// vehicles that stop in a cycle.
func (p profile) serve(capacity profile) (meanQueue, stops float64) {
	// The steady queue empties at some time, so one cycle from empty reaches it.
	queue := 0.0
	for k, arrived := range p {
		queue = positive(queue + arrived - capacity[k])
	}
	for k, arrived := range p {
		left := positive(queue + arrived - capacity[k])
		p[k] = queue + arrived - left
		queue = left
		meanQueue += queue
		stops += arrived - positive(arrived-queue)
	}
	return meanQueue / float64(len(p)), stops
}

// positive is max(x, 0), without the cost of the built-in's care for NaN.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

// distance returns the number of vehicles by which two profiles differ.
func (p profile) distance(q profile) float64 {
	var sum float64
	for k, v := range p {
		sum += math.Abs(v - q[k])
	}
	return sum
}
