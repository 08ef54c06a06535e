// Package streets indexes a road graph for walks along it, and makes the few
// changes to it that a scenario needs.
package streets

import (
	"sync"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/osmimport"
)

// A Map is a road graph that knows which edges meet at each node, and at what
// bearings. It never changes the graph that it was made from.
type Map struct {
	*osmimport.Graph
	// Start and End are the bearings at the two ends of each edge.
	Start, End []float64

	in, out adjacency
}

// New indexes a graph.
func New(g *osmimport.Graph) *Map {
	start, end := make([]float64, len(g.Edges)), make([]float64, len(g.Edges))
	var both sync.WaitGroup
	both.Go(func() { measure(start, g.Edges, geom.Start) })
	measure(end, g.Edges, geom.End)
	both.Wait()
	return index(g, start, end)
}

func measure(bearings []float64, edges []osmimport.Edge, bearing func(orb.LineString) float64) {
	for i := range edges {
		bearings[i] = bearing(edges[i].Geometry)
	}
}

func index(g *osmimport.Graph, start, end []float64) *Map {
	return &Map{
		Graph: g, Start: start, End: end,
		in:  newAdjacency(g, func(e *osmimport.Edge) int { return e.To }),
		out: newAdjacency(g, func(e *osmimport.Edge) int { return e.From }),
	}
}

// In returns the edges that end at a node. The caller must not change them.
func (m *Map) In(node int) []int { return m.in.at(node) }

// Out returns the edges that start at a node. The caller must not change them.
func (m *Map) Out(node int) []int { return m.out.at(node) }

// Arms returns the number of roads at a node; a two-way road counts once.
func (m *Map) Arms(node int) int {
	arms := len(m.In(node))
	for _, e := range m.Out(node) {
		if m.IsOneWay(e) {
			arms++
		}
	}
	return arms
}

// IsOneWay reports whether an edge has no reverse.
func (m *Map) IsOneWay(edge int) bool { return m.Edges[edge].Reverse == osmimport.NoEdge }

// First returns the span on which an edge starts.
func (m *Map) First(edge int) *osmimport.Span { return &m.Edges[edge].Spans[0] }

// Last returns the span on which an edge ends.
func (m *Map) Last(edge int) *osmimport.Span {
	spans := m.Edges[edge].Spans
	return &spans[len(spans)-1]
}

// Touches reports whether any span that meets a node passes a test.
func (m *Map) Touches(node int, test func(*osmimport.Span) bool) bool {
	for _, e := range m.In(node) {
		if test(m.Last(e)) {
			return true
		}
	}
	for _, e := range m.Out(node) {
		if test(m.First(e)) {
			return true
		}
	}
	return false
}

// Fork returns the two carriageways at a node where a two-way road merely
// divides, and whether the node is such a place.
func (m *Map) Fork(node int) (in, out int, ok bool) {
	const widest = 60 // degrees between the carriageways
	ins, outs := m.In(node), m.Out(node)
	if len(ins) != 2 || len(outs) != 2 || m.Arms(node) != 3 {
		return 0, 0, false
	}
	oneWay := func(pair []int) int {
		if m.IsOneWay(pair[0]) {
			return pair[0]
		}
		return pair[1]
	}
	in, out = oneWay(ins), oneWay(outs)
	return in, out, geom.Bend(m.End[in]+180, m.Start[out]) < widest
}

// IsConflict reports whether streams of traffic cross or merge at a node.
func (m *Map) IsConflict(node int) bool {
	_, _, isFork := m.Fork(node)
	return len(m.In(node)) >= 2 && m.Arms(node) >= 3 && !isFork
}

type adjacency struct{ start, edges []int }

func newAdjacency(g *osmimport.Graph, end func(*osmimport.Edge) int) adjacency {
	start := make([]int, len(g.Nodes)+2)
	for i := range g.Edges {
		if node := end(&g.Edges[i]); node != osmimport.Outside {
			start[node+2]++
		}
	}
	for node := range g.Nodes {
		start[node+2] += start[node+1]
	}
	edges := make([]int, start[len(g.Nodes)+1])
	for i := range g.Edges {
		if node := end(&g.Edges[i]); node != osmimport.Outside {
			edges[start[node+1]] = i
			start[node+1]++
		}
	}
	return adjacency{start, edges}
}

func (a adjacency) at(node int) []int { return a.edges[a.start[node]:a.start[node+1]] }
