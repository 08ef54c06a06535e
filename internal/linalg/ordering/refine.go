package ordering

import "slices"

const (
	// Changes to the separator's weight are queued in steps of 1/keyResolution of
	// the mean vertex weight, as one of refinerKeys keys centred on no change.
	keyResolution = 8
	refinerKeys   = 256
	// maxIdleMoves is the most moves in a row that a pass makes without gain.
	maxIdleMoves = 2000
	maxPasses    = 12
)

// A refiner improves bisections, after Fiduccia and Mattheyses. A move takes a
// vertex from the separator to one side, and so pulls its neighbours on the other
// side into the separator. A pass makes the best moves towards one side, bad ones
// too, and then goes back to the best bisection that it saw.
type refiner struct {
	bisection
	graph *weightedGraph
	// members lists the separator between passes.
	members []int32
	queue   buckets
	// growth is what moving a vertex of the separator would add to its weight.
	growth   []int32
	keyScale float32
	history  []int32
}

func newRefiner(size int) refiner {
	return refiner{queue: newBuckets(size, refinerKeys), growth: make([]int32, size)}
}

func (r *refiner) refine(g *weightedGraph, b bisection) bisection {
	r.graph, r.bisection = g, b
	r.keyScale = keyResolution * float32(g.Size()) / float32(g.totalWeight)
	r.members = r.members[:0]
	for v, s := range b.side {
		if s == separator {
			r.members = append(r.members, int32(v))
		}
	}
	to := left
	if b.weight[right] < b.weight[left] {
		to = right
	}
	for pass, idle := 0, 0; pass < maxPasses && idle < 2; pass, to = pass+1, to.opposite() {
		idle++
		if r.pass(to) {
			idle = 0
		}
	}
	return r.bisection
}

// pass reports whether it improved the bisection.
func (r *refiner) pass(to side) bool {
	r.queue.reset()
	r.history = r.history[:0]
	for _, v := range r.members {
		r.enqueue(v, to)
	}
	best, kept := r.cost(), 0
	limit := min(maxIdleMoves, 3*len(r.members))
	for idle := 0; idle < limit && r.weight[separator] > 0; idle++ {
		v := r.queue.pop()
		r.move(r.graph, v, to)
		r.history = append(r.history, v)
		for _, u := range r.graph.Neighbors(int(v)) {
			if r.side[u] == to.opposite() {
				r.addToSeparator(u, to)
			}
		}
		if cost := r.cost(); cost < best {
			best, kept, idle = cost, len(r.history), 0
		}
	}
	// Vertices only ever step towards the side to, so undoing steps them back.
	for _, v := range slices.Backward(r.history[kept:]) {
		if r.side[v] == to {
			r.move(r.graph, v, separator)
		} else {
			r.move(r.graph, v, to.opposite())
		}
	}
	r.members = slices.DeleteFunc(append(r.members, r.history[:kept]...), func(v int32) bool {
		return r.side[v] != separator
	})
	return kept > 0
}

// addToSeparator brings v into the separator, which makes its neighbours there cheaper to move.
func (r *refiner) addToSeparator(v int32, to side) {
	r.move(r.graph, v, separator)
	r.history = append(r.history, v)
	for _, u := range r.graph.Neighbors(int(v)) {
		if r.side[u] == separator {
			r.growth[u] -= r.graph.vertexWeight[v]
			r.queue.remove(u)
			r.queue.insert(u, r.key(u))
		}
	}
	r.enqueue(v, to)
}

func (r *refiner) enqueue(v int32, to side) {
	r.growth[v] = -r.graph.vertexWeight[v]
	for _, u := range r.graph.Neighbors(int(v)) {
		if r.side[u] == to.opposite() {
			r.growth[v] += r.graph.vertexWeight[u]
		}
	}
	r.queue.insert(v, r.key(v))
}

func (r *refiner) key(v int32) int32 {
	steps := min(max(float32(r.growth[v])*r.keyScale, -refinerKeys/2), refinerKeys/2-1)
	return refinerKeys/2 + int32(steps)
}
