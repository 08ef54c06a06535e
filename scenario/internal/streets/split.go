package streets

import (
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/osmimport"
)

// Split returns a map in which the given marks are nodes. Nodes and edges keep
// their indexes, and new ones follow: an edge that is cut keeps its first piece.
func (m *Map) Split(at map[osm.NodeID]bool) *Map {
	if len(at) == 0 {
		return m
	}
	s := splitter{Graph: *m.Graph, nodes: map[osm.NodeID]int{}, pieces: map[int][]int{}}
	s.Nodes, s.Edges = slices.Clone(m.Nodes), slices.Clone(m.Edges)
	for e := range m.Edges {
		s.split(e, at)
	}
	for e, pieces := range s.pieces {
		if reverse := m.Edges[e].Reverse; reverse != osmimport.NoEdge {
			for i, piece := range pieces {
				s.Edges[piece].Reverse = s.pieces[reverse][len(pieces)-1-i]
			}
		}
	}
	s.Restrictions = make([]osmimport.Restriction, len(m.Restrictions))
	for i, r := range m.Restrictions {
		r.Path = s.path(r.Path)
		s.Restrictions[i] = r
	}
	split := New(&s.Graph)
	for e := range m.Edges {
		if len(m.Edges[e].Geometry) == 0 { // at a dead end
			split.Start[e], split.End[e] = m.Start[e], m.End[e]
		}
	}
	return split
}

type splitter struct {
	osmimport.Graph
	nodes map[osm.NodeID]int
	// pieces lists what became of each edge that was cut.
	pieces map[int][]int
}

func (s *splitter) split(e int, at map[osm.NodeID]bool) {
	for rest := e; ; {
		i := slices.IndexFunc(s.Edges[rest].Marks, func(mark osmimport.Mark) bool { return at[mark.ID] })
		if i < 0 {
			return
		}
		if rest == e {
			s.pieces[e] = []int{e}
		}
		before, after := cut(s.Edges[rest], i, s.node(s.Edges[rest].Marks[i].Node))
		s.Edges[rest] = before
		rest = len(s.Edges)
		s.Edges = append(s.Edges, after)
		s.pieces[e] = append(s.pieces[e], rest)
	}
}

func (s *splitter) node(n osmimport.Node) int {
	index, ok := s.nodes[n.ID]
	if !ok {
		index = len(s.Nodes)
		s.nodes[n.ID] = index
		s.Nodes = append(s.Nodes, n)
	}
	return index
}

// path restates the path of a restriction in pieces. Of its first and last
// edges, only the pieces next to the via part belong to it.
func (s *splitter) path(edges []int) []int {
	var path []int
	for i, e := range edges {
		pieces, ok := s.pieces[e]
		switch {
		case !ok:
			pieces = []int{e}
		case i == 0:
			pieces = pieces[len(pieces)-1:]
		case i == len(edges)-1:
			pieces = pieces[:1]
		}
		path = append(path, pieces...)
	}
	return path
}

// cut divides an edge at one of its marks, which becomes the given node.
func cut(e osmimport.Edge, markIndex, node int) (before, after osmimport.Edge) {
	mark := e.Marks[markIndex]
	before, after = e, e
	before.To, after.From = node, node
	before.Length, after.Length = mark.Distance, max(0, e.Length-mark.Distance)
	before.Geometry, after.Geometry = cutLine(e.Geometry, mark)
	before.Spans, after.Spans = cutSpans(e.Spans, mark.Distance)
	before.Marks, after.Marks = e.Marks[:markIndex], slices.Clone(e.Marks[markIndex+1:])
	for i := range after.Marks {
		after.Marks[i].Distance -= mark.Distance
	}
	return before, after
}

// cutLine divides a line at the segment that passes nearest to a mark.
func cutLine(line orb.LineString, mark osmimport.Mark) (before, after orb.LineString) {
	detour := func(i int) float64 {
		return geom.Distance(line[i], mark.Point) + geom.Distance(mark.Point, line[i+1]) - geom.Distance(line[i], line[i+1])
	}
	best := 0
	for i := range len(line) - 1 {
		if detour(i) < detour(best) {
			best = i
		}
	}
	here := orb.LineString{mark.Point}
	return withoutRepeats(slices.Concat(line[:best+1], here)), withoutRepeats(slices.Concat(here, line[best+1:]))
}

func withoutRepeats(line orb.LineString) orb.LineString {
	if line = slices.Compact(line); len(line) == 1 {
		return append(line, line[0])
	}
	return line
}

func cutSpans(spans []osmimport.Span, distance float64) (before, after []osmimport.Span) {
	const slack = 1e-6 // metres; a mark often lies just where one way meets the next
	i := 0
	for ; i < len(spans)-1 && distance > spans[i].Length+slack; i++ {
		distance -= spans[i].Length
	}
	before, after = slices.Clone(spans[:i+1]), slices.Clone(spans[i:])
	before[i].Length, after[0].Length = distance, max(0, spans[i].Length-distance)
	if after[0].Length < slack && len(after) > 1 {
		after = after[1:]
	}
	return before, after
}
