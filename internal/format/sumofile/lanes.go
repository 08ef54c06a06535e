package sumofile

import (
	"cmp"
	"math"
	"slices"
)

// A ring numbers the lanes of a junction in the order in which one would pass
// them on a roundabout in its place.
type ring struct {
	// in and out give the place of each edge's kerb lane. Inner lanes come
	// before it on an incoming edge, and after it on an outgoing one.
	in, out map[*edge]int
	size    int
}

func (j *junction) ring(side float64) ring {
	type arm struct {
		edge     *edge
		incoming bool
		angle    float64
	}
	const apart = 1e-3 // puts the two directions of one road on their own sides of it
	var arms []arm
	for _, e := range j.in {
		arms = append(arms, arm{e, true, bend(0, side*j.arm(e, true)+apart)})
	}
	for _, e := range j.out {
		arms = append(arms, arm{e, false, bend(0, side*j.arm(e, false)-apart)})
	}
	slices.SortStableFunc(arms, func(a, b arm) int { return cmp.Compare(a.angle, b.angle) })
	r := ring{in: make(map[*edge]int), out: make(map[*edge]int)}
	for _, a := range arms {
		if a.incoming {
			r.in[a.edge] = r.size + a.edge.lanes - 1
		} else {
			r.out[a.edge] = r.size
		}
		r.size += a.edge.lanes
	}
	return r
}

// connections shares the lanes of an approach among its turns, from the kerb
// inwards and by their traffic.
func (r ring) connections(from *edge, side float64) []connection {
	turns := slices.Clone(from.turns)
	slices.SortStableFunc(turns, func(a, b turn) int { return cmp.Compare(r.around(from, a.to), r.around(from, b.to)) })
	bounds := laneBounds(from, turns, side)

	var all []connection
	for k, t := range turns {
		first, end := int(bounds[k]), int(math.Ceil(bounds[k+1]))
		used := min(end-first, t.to.lanes)
		first += (end - first - used) * k / max(len(turns)-1, 1)
		firstTarget, targets := r.targetLanes(from, t.to, used, side)
		for i := range targets {
			fromLane, toLane := first+i*used/targets, firstTarget+i
			all = append(all, connection{
				from: from, to: t.to, fromLane: fromLane, toLane: toLane,
				manoeuvre: manoeuvreOf(from, t.to, side),
				start:     r.in[from] - fromLane, end: r.out[t.to] + toLane,
			})
		}
	}
	return all
}

// targetLanes returns the lanes of an edge that a turn from so many lanes reaches.
// That is all of them, so that no route needs a change of lane on a link too
// short for one; but roads that merge into a long one keep to their own sides.
func (r ring) targetLanes(from, to *edge, used int, side float64) (first, count int) {
	const weavingLength = 100 // metres
	j := from.to
	if j.program != nil || to.link != nil && to.length < weavingLength {
		return 0, to.lanes
	}
	var others, nearerKerb int
	for _, other := range j.in {
		if other.turnTo(to) < 0 {
			continue
		}
		if manoeuvreOf(other, to, side) != straight {
			return 0, to.lanes
		}
		if other != from {
			others++
		}
		if r.around(other, to) < r.around(from, to) {
			nearerKerb++
		}
	}
	if others == 0 {
		return 0, to.lanes
	}
	return (to.lanes - used) * nearerKerb / others, used
}

// around returns the number of places from an approach on to a way out.
func (r ring) around(from, to *edge) int { return (r.out[to] - r.in[from] + r.size) % r.size }

// laneBounds divides the width of an approach, in lanes: turn k gets from bound
// k to bound k+1. Going straight counts twice, so that a street keeps its lanes.
func laneBounds(from *edge, turns []turn, side float64) []float64 {
	const leastShare = 0.01
	bounds := make([]float64, len(turns)+1)
	for k, t := range turns {
		weight := max(t.ratio, leastShare)
		if manoeuvreOf(from, t.to, side) == straight {
			weight *= 2
		}
		bounds[k+1] = bounds[k] + weight
	}
	for k := range turns {
		bounds[k+1] = bounds[k+1] / bounds[len(turns)] * float64(from.lanes)
	}
	return bounds
}
