package streets

import (
	"slices"

	"github.com/osmnet/osmnet/osmimport"
)

// FindBarred tells, for each edge, whether a barrier closes it. One on a junction
// is meant for the lesser roads there, or for all if they are alike.
func (m *Map) FindBarred() []bool {
	barred := make([]bool, len(m.Edges))
	for e := range m.Edges {
		barred[e] = slices.ContainsFunc(m.Edges[e].Marks, func(mark osmimport.Mark) bool { return mark.BarsCars() })
	}
	for node := range m.Nodes {
		if !m.Nodes[node].BarsCars() || m.Arms(node) < 2 {
			continue
		}
		edges := slices.Concat(m.In(node), m.Out(node))
		byRank := func(a, b int) int { return int(RankOf(m.Main(a).Class) - RankOf(m.Main(b).Class)) }
		top := slices.MaxFunc(edges, byRank)
		areAlike := byRank(top, slices.MinFunc(edges, byRank)) == 0
		for _, e := range edges {
			barred[e] = barred[e] || areAlike || byRank(e, top) < 0
		}
	}
	return barred
}

// IsDestinationOnly reports whether some part of an edge is closed to through traffic.
func (m *Map) IsDestinationOnly(edge int) bool {
	return slices.ContainsFunc(m.Edges[edge].Spans, func(s osmimport.Span) bool { return s.DestinationOnly })
}
