package ordering

import (
	"math/rand/v2"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// shuffleWindow is how many successive vertices are matched in a random order.
// Shuffling them all would miss the cache at each.
const shuffleWindow = 256

// A weightedGraph has vertices and edges that each stand for several of a finer
// graph's. Its neighbours are in no order.
type weightedGraph struct {
	sparse.Graph
	vertexWeight, edgeWeight []int32
	totalWeight              int32
}

func unweighted(g sparse.Graph) *weightedGraph {
	ones := filled(max(g.Size(), len(g.Index)), 1)
	return &weightedGraph{g, ones[:g.Size()], ones[:len(g.Index)], int32(g.Size())}
}

// coarsen contracts a matching. It returns the coarse graph, and the coarse
// vertex of each of g's.
func (g *weightedGraph) coarsen(rng *rand.Rand) (*weightedGraph, []int32) {
	mate := g.match(rng)
	image := make([]int32, len(mate))
	var size int32
	for v, u := range mate {
		if int32(v) <= u {
			image[v], image[u] = size, size
			size++
		}
	}
	return g.contract(mate, image, int(size)), image
}

// match pairs vertices along edges that are heavy for the weight they join, which
// keeps the coarse vertices compact and even. A vertex left over is its own mate.
func (g *weightedGraph) match(rng *rand.Rand) []int32 {
	mate := filled(g.Size(), none)
	limit := max(2, 2*(g.totalWeight/coarsestSize))
	window := rng.Perm(min(shuffleWindow, len(mate)))
	for base := 0; base < len(mate); base += len(window) {
		for _, offset := range window {
			v := int32(base + offset)
			if int(v) >= len(mate) || mate[v] != none {
				continue
			}
			best, bestRating := v, float32(0)
			for k := g.Start[v]; k < g.Start[v+1]; k++ {
				u, edge := g.Index[k], float32(g.edgeWeight[k])
				if mate[u] != none || g.vertexWeight[u]+g.vertexWeight[v] > limit {
					continue
				}
				if rating := edge * edge / float32(g.vertexWeight[u]); rating > bestRating {
					best, bestRating = u, rating
				}
			}
			mate[v], mate[best] = best, v
		}
	}
	return mate
}

func (g *weightedGraph) contract(mate, image []int32, size int) *weightedGraph {
	start, vertexWeight := make([]int32, size+1), make([]int32, size)
	room := len(g.Index) - 2*(g.Size()-size)
	index, edgeWeight := make([]int32, room), make([]int32, room)
	// slot[c] is the latest edge that leads to the coarse vertex c.
	slot := filled(size, none)
	var edges int32
	for first, second := range mate {
		if int32(first) > second {
			continue
		}
		c := image[first]
		for v := int32(first); ; v = second {
			vertexWeight[c] += g.vertexWeight[v]
			for k := g.Start[v]; k < g.Start[v+1]; k++ {
				to := image[g.Index[k]]
				if to == c {
					continue
				}
				if slot[to] < start[c] {
					slot[to], index[edges] = edges, to
					edges++
				}
				edgeWeight[slot[to]] += g.edgeWeight[k]
			}
			if v == second {
				break
			}
		}
		start[c+1] = edges
	}
	return &weightedGraph{sparse.Graph{Start: start, Index: index[:edges]}, vertexWeight, edgeWeight[:edges], g.totalWeight}
}
