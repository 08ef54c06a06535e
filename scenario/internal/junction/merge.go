package junction

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// maxDetour is how much longer than the straight line a road within a junction
// may be. A quarter circle is, and a loop ramp is not.
const maxDetour = 1.5

// A bond is a path whose nodes belong together, unless that makes a junction
// wider than width.
type bond struct {
	path []int
	// nodes belong with them, or with each other, though no path joins them.
	nodes         []int
	length, width float64
}

type merger struct {
	*Layout
	unit float64
}

// merge groups the nodes of a layout into junctions, by distance along the road.
// It leaves off when the context ends.
func merge(ctx context.Context, l *Layout, s Settings) {
	m := merger{l, s.Merge}
	for _, rule := range []func(signal int) []bond{m.signalBonds, m.medianBonds, m.slipBonds, m.slipSignalBonds, m.stubBonds, m.innerBonds} {
		var bonds []bond
		for node, hasSignal := range m.Signal {
			if hasSignal && ctx.Err() == nil {
				bonds = append(bonds, rule(node)...)
			}
		}
		m.bind(ctx, bonds)
	}
	m.bind(ctx, m.neighbourBonds(ctx))
	if s.MergeVias {
		m.bind(ctx, m.viaBonds())
	}
	m.markInner()
	m.chooseLeads()
}

func (m merger) bond(path []int, length, width float64) bond {
	return bond{path: slices.Clone(path), length: length, width: width * m.unit}
}

func (m merger) isDirect(a, b int, length float64) bool {
	return a != b && length <= maxDetour*geom.Distance(m.Nodes[a].Point, m.Nodes[b].Point)
}

// bind merges along bonds, the shortest first.
func (m merger) bind(ctx context.Context, bonds []bond) {
	slices.SortStableFunc(bonds, func(a, b bond) int { return cmp.Compare(a.length, b.length) })
	for _, b := range bonds {
		if ctx.Err() != nil {
			return
		}
		for _, e := range b.path {
			b.nodes = append(b.nodes, m.Edges[e].From, m.Edges[e].To)
		}
		var nodes []int
		for _, node := range b.nodes {
			nodes = append(nodes, m.membersOf(m.Lead[node])...)
		}
		slices.Sort(nodes)
		nodes = slices.Compact(nodes)
		if len(nodes) > 1 && !slices.ContainsFunc(nodes, m.staysApart) && m.fits(nodes, b.width) {
			m.unite(nodes, nodes[0])
			for _, e := range b.path {
				m.setInner(e)
			}
		}
	}
}

// staysApart reports whether a node flows freely, and must not come under a signal.
func (m merger) staysApart(node int) bool {
	return !m.Signal[node] && (m.Touches(node, streets.IsFreeway) || m.Touches(node, streets.IsRoundabout))
}

func (m merger) fits(nodes []int, width float64) bool {
	for i, a := range nodes {
		for _, b := range nodes[:i] {
			if m.Lead[a] != m.Lead[b] && geom.Distance(m.Nodes[a].Point, m.Nodes[b].Point) > width {
				return false
			}
		}
	}
	return true
}

func (m merger) unite(nodes []int, lead int) {
	hasSignal := slices.ContainsFunc(nodes, func(node int) bool { return m.Signal[node] })
	for _, node := range nodes {
		delete(m.Members, node)
		m.Lead[node], m.Signal[node] = lead, hasSignal
	}
	m.Members[lead] = nodes
}

func (m merger) setInner(edge int) {
	m.Inner[edge] = true
	if !m.IsOneWay(edge) {
		m.Inner[m.Edges[edge].Reverse] = true
	}
}

// markInner takes in the other edges between the nodes of one junction, but
// for long ways round, which stay links.
func (m merger) markInner() {
	for i := range m.Edges {
		e := &m.Edges[i]
		if e.From == osmimport.Outside || e.To == osmimport.Outside || e.From == e.To || m.Lead[e.From] != m.Lead[e.To] {
			continue
		}
		if e.Length <= m.unit || m.isDirect(e.From, e.To, e.Length) {
			m.setInner(i)
		}
	}
}

// chooseLeads lets the node nearest to its centre stand for each junction.
func (m merger) chooseLeads() {
	for _, lead := range slices.Sorted(maps.Keys(m.Members)) {
		centre, nodes := m.Centre(lead), m.Members[lead]
		m.unite(nodes, slices.MinFunc(nodes, func(a, b int) int {
			return cmp.Compare(geom.Distance(centre, m.Nodes[a].Point), geom.Distance(centre, m.Nodes[b].Point))
		}))
	}
}
