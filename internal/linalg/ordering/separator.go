package ordering

import (
	"math"
	"math/rand/v2"
)

const (
	// Each side holds more than 1/maxImbalance of the two, which bounds the depth
	// of a dissection: cutting off one twig at a time would take quadratic time.
	maxImbalance = 10
	// coarsestSize is the number of vertices at which coarsening stops.
	coarsestSize = 100
	// seedTrials is the number of separators grown on the coarsest graph.
	seedTrials = 4
	// Once a graph has shrunk by trialShrink, the rest of the coarsening is cheap
	// enough to try coarseTrials times.
	trialShrink  = 30
	coarseTrials = 4
)

// A side is one of the three sets of a bisection.
type side uint8

const (
	left side = iota
	right
	separator
)

func (s side) opposite() side { return 1 - s }

// A bisection divides a graph so that no edge joins its left and right.
type bisection struct {
	side   []side
	weight [3]int32
}

// cost is the separator's weight for each pair of vertices that it separates. The
// added one makes balance count where the separator is empty.
func (b *bisection) cost() float64 {
	if !b.balanced() {
		return math.Inf(1)
	}
	return float64(b.weight[separator]+1) / (float64(b.weight[left]) * float64(b.weight[right]))
}

func (b *bisection) balanced() bool {
	return min(b.weight[left], b.weight[right]) > (b.weight[left]+b.weight[right])/maxImbalance
}

// A bisector finds small separators by the multilevel method: it bisects a
// coarser graph, and improves the result by moving vertices.
type bisector struct {
	rng *rand.Rand
	refiner
	// trialSize is the size under which several coarsenings are tried.
	trialSize int
}

func bisect(g *weightedGraph, rng *rand.Rand) bisection {
	b := bisector{rng, newRefiner(g.Size()), max(g.Size()/trialShrink, 2*coarsestSize)}
	return b.bisect(g)
}

func (b *bisector) bisect(g *weightedGraph) bisection {
	if g.Size() <= coarsestSize {
		return bestOf(seedTrials, func() bisection { return b.grow(g) })
	}
	if g.Size() <= b.trialSize {
		b.trialSize = 0
		return bestOf(coarseTrials, func() bisection { return b.bisect(g) })
	}
	coarse, image := g.coarsen(b.rng)
	if coarse.Size() > g.Size()-g.Size()/16 {
		return bestOf(seedTrials, func() bisection { return b.grow(g) })
	}
	rough := b.bisect(coarse)
	result := bisection{make([]side, g.Size()), rough.weight}
	for v, c := range image {
		result.side[v] = rough.side[c]
	}
	return b.refine(g, result)
}

func bestOf(trials int, try func() bisection) bisection {
	best := try()
	for range trials - 1 {
		if other := try(); other.cost() < best.cost() {
			best = other
		}
	}
	return best
}

// grow searches breadth first from a random vertex until the left side is as
// heavy as the right. The frontier is the separator.
func (b *bisector) grow(g *weightedGraph) bisection {
	n := g.Size()
	result := bisection{make([]side, n), [3]int32{right: g.totalWeight}}
	for v := range result.side {
		result.side[v] = right
	}
	frontier := make([]int32, 0, n)
	reach := func(v int32) {
		if result.side[v] == right {
			result.move(g, v, separator)
			frontier = append(frontier, v)
		}
	}
	for seed := b.rng.IntN(n); result.weight[left] < result.weight[right]; {
		if len(frontier) == 0 {
			reach(int32(seed))
			seed = (seed + 1) % n
			continue
		}
		v := frontier[0]
		frontier = frontier[1:]
		result.move(g, v, left)
		for _, u := range g.Neighbors(int(v)) {
			reach(u)
		}
	}
	return b.refine(g, result)
}

func (b *bisection) move(g *weightedGraph, v int32, to side) {
	b.weight[b.side[v]] -= g.vertexWeight[v]
	b.weight[to] += g.vertexWeight[v]
	b.side[v] = to
}
