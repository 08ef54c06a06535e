package streets

import "github.com/osmnet/osmnet/osmimport"

// A Direction is with the traffic or against it.
type Direction bool

// The directions of a walk.
const (
	Ahead  Direction = true
	Behind Direction = false
)

// maxSteps bounds a route, and maxVisits a whole walk, in a tangle of edges that
// have next to no length.
const (
	maxSteps  = 8
	maxVisits = 256
)

// A Visit is told of each node that a walk comes to, with the distance and the
// edges so far, and reports whether to go on from there. It must not keep path.
type Visit func(node int, distance float64, path []int) bool

// Walk follows every route from a node for up to limit metres, without U-turns.
func (m *Map) Walk(node int, d Direction, limit float64, visit Visit) {
	w := walker{m, d, limit, visit, maxVisits}
	for _, e := range m.onward(node, d) {
		w.start(e, m.Edges[e].Length)
	}
}

// WalkEdge is [Map.Walk] from a point that has rest metres of an edge before it.
func (m *Map) WalkEdge(edge int, rest float64, d Direction, limit float64, visit Visit) {
	w := walker{m, d, limit, visit, maxVisits}
	w.start(edge, rest)
}

type walker struct {
	*Map
	direction  Direction
	limit      float64
	visit      Visit
	visitsLeft int
}

func (w *walker) start(edge int, rest float64) {
	if rest <= w.limit {
		w.walk(append(make([]int, 0, maxSteps), edge), rest)
	}
}

func (w *walker) walk(path []int, distance float64) {
	last := &w.Edges[path[len(path)-1]]
	node := last.To
	if w.direction == Behind {
		node = last.From
	}
	if w.visitsLeft--; w.visitsLeft < 0 || node == osmimport.Outside || !w.visit(node, distance, path) || len(path) == maxSteps {
		return
	}
	for _, e := range w.onward(node, w.direction) {
		if further := distance + w.Edges[e].Length; e != last.Reverse && further <= w.limit {
			w.walk(append(path, e), further)
		}
	}
}

func (m *Map) onward(node int, d Direction) []int {
	if d == Ahead {
		return m.Out(node)
	}
	return m.In(node)
}

// SpanAt returns the span at a distance from the start of an edge.
func (m *Map) SpanAt(edge int, distance float64) *osmimport.Span {
	spans := m.Edges[edge].Spans
	for i := range spans {
		if distance -= spans[i].Length; distance < 0 {
			return &spans[i]
		}
	}
	return m.Last(edge)
}
