package demand

import (
	"context"
	"math"
	"slices"
)

// A traffic is a set of flows on roads and turns, and of sources and sinks, on
// its way to balance. Among those that balance at every junction and meet the
// counts, it seeks the nearest to an estimate, in relative entropy. The
// solution multiplies the estimate by a few multipliers, which are found by
// turns, as in Furness's balancing of a matrix:
//
//	turn a → b   estimate × leave[a] × enter[b]
//	source       estimate × enter
//	sink         estimate / enter
//	road         estimate × pull / (enter × leave)
//
// An entry is a road whose traffic is all source, and an exit one whose traffic
// all takes no turn.
type traffic struct {
	*Roads
	// The estimates; rest is what takes no turn at a road's end.
	road, turn, source, sink, rest []float64
	// The multipliers; pull is that of the counts on a road, and is kept on originals.
	leave, enter, pull []float64
	// keepsTurns marks the roads whose ratios stand.
	keepsTurns []bool
	// copies lists those of each road that has any.
	copies map[int][]int
}

func newTraffic(e *estimator, factors []float64, keepsTurns []bool) *traffic {
	size := len(e.list)
	zeros, ones := func() []float64 { return make([]float64, size) }, func() []float64 { return slices.Repeat([]float64{1}, size) }
	t := &traffic{
		Roads: e.Roads, road: zeros(), turn: make([]float64, len(e.turns)), source: zeros(), sink: zeros(), rest: ones(),
		leave: ones(), enter: ones(), pull: ones(), keepsTurns: keepsTurns, copies: map[int][]int{},
	}
	for i, turn := range e.turns {
		flow := *turn.ratio * e.defaults[turn.from]
		t.turn[i] = flow * math.Sqrt(factors[turn.from]*factors[turn.to])
		t.rest[turn.from] -= *turn.ratio
		if link := e.list[turn.to].link; link != nil {
			t.sink[turn.to] += flow * link.SinkRatio * factors[turn.to]
		}
	}
	const rounding = 1e-9
	for i, road := range e.list {
		t.road[i] = e.defaults[i] * factors[i]
		if t.rest[i] < rounding {
			t.rest[i] = 0
		}
		t.rest[i] *= t.road[i]
		if road.isEntry() {
			t.source[i] = t.road[i]
		} else if road.isInner() {
			t.source[i] = road.link.SourceFlow * factors[i]
		}
		if road.original != i {
			t.copies[road.original] = append(t.copies[road.original], i)
		}
	}
	return t
}

func (t *traffic) pulled(road int) float64 { return t.road[road] * t.pull[t.list[road].original] }
func (t *traffic) flow(road int) float64   { return t.pulled(road) / (t.enter[road] * t.leave[road]) }

// counted returns the flow on some roads and their copies.
func (t *traffic) counted(roads []int) (flow float64) {
	for _, road := range roads {
		flow += t.flow(road)
		for _, other := range t.copies[road] {
			flow += t.flow(other)
		}
	}
	return flow
}

// reconcile sweeps over the multipliers until they settle.
func (t *traffic) reconcile(ctx context.Context, counts []Count) error {
	const mostSweeps, tolerance = 1000, 1e-4
	// strongest bounds the logarithm of a count's pull, since counts may contradict each other.
	const strongest = 10
	pulls := make([]float64, len(counts))
	free, fixed := make([]float64, len(t.list)), make([]float64, len(t.list))
	for range mostSweeps {
		var change float64
		for i, c := range counts {
			step := min(max(pulls[i]+math.Log(max(c.Flow, fewest)/t.counted(c.Roads)), -strongest), strongest) - pulls[i]
			pulls[i], change = pulls[i]+step, max(change, math.Abs(step))
			for _, road := range c.Roads {
				t.pull[road] *= math.Exp(step)
			}
		}
		t.balanceEnds(free)
		if change = max(change, t.balanceStarts(free, fixed)); change < tolerance || ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

// outflows sets what leaves the end of each road, for each unit of its leave.
func (t *traffic) outflows(out []float64) {
	copy(out, t.rest)
	for i, turn := range t.turns {
		out[turn.from] += t.turn[i] * t.enter[turn.to]
	}
}

// balanceEnds makes as much leave each road as it carries.
func (t *traffic) balanceEnds(out []float64) {
	t.outflows(out)
	for i := range t.list {
		if out[i] > 0 && !t.keepsTurns[i] {
			t.leave[i] = math.Sqrt(t.pulled(i) / (t.enter[i] * out[i]))
		}
	}
}

// inflows sets what turns into each road: free for each unit of its enter, and fixed whatever that is.
func (t *traffic) inflows(free, fixed []float64) {
	clear(free)
	clear(fixed)
	for i, turn := range t.turns {
		if t.keepsTurns[turn.from] {
			fixed[turn.to] += *turn.ratio * t.flow(turn.from)
		} else {
			free[turn.to] += t.turn[i] * t.leave[turn.from]
		}
	}
}

// balanceStarts makes each road carry what comes into it, and returns the largest relative change.
func (t *traffic) balanceStarts(free, fixed []float64) (change float64) {
	t.inflows(free, fixed)
	for i := range t.list {
		// The positive root of a·enter² + b·enter = c.
		a, b, c := free[i]+t.source[i], fixed[i], t.sink[i]+t.pulled(i)/t.leave[i]
		if enter := 2 * c / (b + math.Sqrt(b*b+4*a*c)); enter > 0 && !math.IsInf(enter, 1) {
			t.enter[i], change = enter, max(change, math.Abs(enter/t.enter[i]-1))
		}
	}
	return change
}

// apply writes the entries, turns, sinks and sources into the network.
func (t *traffic) apply(keepsFlow []bool) {
	free, fixed := make([]float64, len(t.list)), make([]float64, len(t.list))
	t.inflows(free, fixed)
	for i, road := range t.list {
		switch l, arriving := road.link, free[i]*t.enter[i]+fixed[i]; {
		case road.isEntry() && !keepsFlow[i] && l.Flow > 0:
			l.Flow, l.ArrivalAmplitude = t.flow(i), l.ArrivalAmplitude/l.Flow*t.flow(i)
		case road.isInner():
			if l.SourceFlow = min(t.source[i]*t.enter[i], t.flow(i)); arriving > 0 {
				l.SinkRatio = min(t.sink[i]/t.enter[i]/arriving, 1)
			}
		}
	}
	out := free
	t.outflows(out)
	for i, turn := range t.turns {
		if out[turn.from] > 0 && !t.keepsTurns[turn.from] {
			*turn.ratio = t.turn[i] * t.enter[turn.to] / out[turn.from]
		}
	}
}
