// Package graphtest makes graphs for tests and benchmarks of sparse factorisation.
package graphtest

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// Samples returns small graphs that between them have lone vertices, several
// parts, hubs, tiny columns and wide supernodes.
func Samples() map[string]sparse.Graph {
	return map[string]sparse.Graph{
		"one vertex": FromEdges(1, nil),
		"no edges":   FromEdges(150, nil),
		"forest":     Random(200, 90, 1),
		"sparse":     Random(300, 450, 2),
		"random":     Random(400, 2500, 3),
		"dense":      Random(210, 100000, 4),
		"grid":       Grid(22),
		"roads":      Roads(20, 5),
		"links":      Links(Grid(10)),
	}
}

// FromEdges returns the graph with n vertices and the given edges.
func FromEdges(n int, edges [][2]int) sparse.Graph {
	return sparse.NewGraph(n, len(edges), func(k int) (int, int) { return edges[k][0], edges[k][1] })
}

// Arcs lists each edge of g in both directions, in the order of g.Index.
func Arcs(g sparse.Graph) [][2]int {
	arcs := make([][2]int, 0, len(g.Index))
	for i := range g.Size() {
		for _, j := range g.Neighbors(i) {
			arcs = append(arcs, [2]int{i, int(j)})
		}
	}
	return arcs
}

// Random returns a graph on n vertices with edges drawn with replacement.
func Random(n, draws int, seed uint64) sparse.Graph {
	rng := rand.New(rand.NewPCG(seed, 0))
	edges := make([][2]int, draws)
	for k := range edges {
		edges[k] = [2]int{rng.IntN(n), rng.IntN(n)}
	}
	return FromEdges(n, edges)
}

// Grid returns a square grid.
func Grid(side int) sparse.Graph { return FromEdges(side*side, gridEdges(side)) }

func gridEdges(side int) (edges [][2]int) {
	for line := range side {
		for at := range side - 1 {
			across, down := line*side+at, at*side+line
			edges = append(edges, [2]int{across, across + 1}, [2]int{down, down + side})
		}
	}
	return edges
}

// Roads returns a grid that lacks a quarter of its edges, and a last vertex next
// to its whole border, as a road network's source is.
func Roads(side int, seed uint64) sparse.Graph {
	rng, source := rand.New(rand.NewPCG(seed, 0)), side*side
	edges := slices.DeleteFunc(gridEdges(side), func([2]int) bool { return rng.IntN(4) == 0 })
	for k := range side {
		for _, v := range []int{k, k * side, k*side + side - 1, source - 1 - k} {
			edges = append(edges, [2]int{source, v})
		}
	}
	return FromEdges(source+1, edges)
}

// Links returns the graph of a flow balance on g: a vertex for each direction of
// each edge, and an edge for each turn but U-turns.
func Links(g sparse.Graph) sparse.Graph {
	var turns [][2]int
	for link, arc := range Arcs(g) {
		for next := g.Start[arc[1]]; next < g.Start[arc[1]+1]; next++ {
			if int(g.Index[next]) != arc[0] {
				turns = append(turns, [2]int{link, int(next)})
			}
		}
	}
	return FromEdges(len(g.Index), turns)
}

// CancelAfter returns a context whose Err is nil for so many calls, and then
// context.Canceled. It interrupts work part way without a clock.
func CancelAfter(ctx context.Context, calls int32) context.Context {
	c := &countdown{Context: ctx}
	c.left.Store(calls)
	return c
}

type countdown struct {
	context.Context
	left atomic.Int32
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}
