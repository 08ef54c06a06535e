package junction

import (
	"slices"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// The sizes of the parts of a junction, as multiples of [Settings.Merge].
const (
	// stubLength is that of a road too short to hold a queue.
	stubLength = 0.3
	// flareLength is how far out a road may divide or change and be taken in.
	flareLength = 0.5
	// medianWidth is the most between the carriageways of one road.
	medianWidth = 1.5
	// slipReach is how far from its junction a slip lane may start and end.
	slipReach = 1.5
	// chainWidth keeps a row of close signals from becoming one junction.
	chainWidth = 2
	// fullWidth is the most across a junction with medians and slip lanes.
	fullWidth = 4
)

// signalBonds ties a signal to the signals near it.
func (m merger) signalBonds(from int) (bonds []bond) {
	m.Walk(from, streets.Ahead, m.unit, func(node int, distance float64, path []int) bool {
		if m.Signal[node] && node != from {
			bonds = append(bonds, m.bond(path, distance, chainWidth))
		}
		return !m.Signal[node]
	})
	return bonds
}

// medianBonds ties a signal on one carriageway to the node across the median,
// whether or not that is tagged too.
func (m merger) medianBonds(from int) (bonds []bond) {
	for _, d := range []streets.Direction{streets.Ahead, streets.Behind} {
		m.Walk(from, d, medianWidth*m.unit, func(node int, distance float64, path []int) bool {
			if m.areAcrossMedian(from, node) && m.isDirect(from, node, distance) {
				bonds = append(bonds, m.bond(path, distance, fullWidth))
			}
			return true
		})
	}
	return bonds
}

// areAcrossMedian reports whether two nodes lie side by side on the two
// carriageways of one road.
func (m merger) areAcrossMedian(a, b int) bool {
	const opposed = 180 - crossingAngle
	across := geom.Bearing(m.Nodes[a].Point, m.Nodes[b].Point)
	isCarriageway := func(e int) bool {
		s := m.Last(e)
		return m.IsOneWay(e) && !streets.IsSlip(s) && !s.Roundabout && geom.Crossing(m.End[e], across) >= crossingAngle
	}
	for _, e := range m.In(a) {
		for _, f := range m.In(b) {
			sameRoad := m.Last(e).Name == m.Last(f).Name && m.Last(e).Class == m.Last(f).Class
			if sameRoad && isCarriageway(e) && isCarriageway(f) && geom.Bend(m.End[e], m.End[f]) > opposed {
				return true
			}
		}
	}
	return false
}

// slipBonds ties in the slip lanes that cut a corner of a signal's junction.
func (m merger) slipBonds(signal int) (bonds []bond) {
	limit := slipReach * m.unit
	m.Walk(signal, streets.Behind, limit, func(start int, before float64, approach []int) bool {
		for _, slip := range m.Out(start) {
			if slices.Contains(approach, slip) || !m.maySlip(slip) {
				continue
			}
			m.Walk(m.Edges[slip].To, streets.Behind, limit, func(node int, after float64, exit []int) bool {
				cutsCorner := m.Edges[slip].Length <= maxDetour*(before+after) && !slices.Contains(exit, slip)
				if m.Lead[node] == m.Lead[signal] && cutsCorner {
					bonds = append(bonds, m.bond(slices.Concat(approach, exit, []int{slip}), before+after, fullWidth))
				}
				return m.Lead[node] != m.Lead[signal]
			})
		}
		return m.Lead[start] != m.Lead[signal]
	})
	return bonds
}

// slipSignalBonds ties the signal of a slip lane that is too long to be taken in
// whole to the signal that the lane bypasses, if that is near.
func (m merger) slipSignalBonds(signal int) (bonds []bond) {
	if _, merged := m.Members[m.Lead[signal]]; merged {
		return nil
	}
	for _, slip := range m.In(signal) {
		if !streets.IsSlip(m.Last(slip)) || !m.maySlip(slip) {
			continue
		}
		m.Walk(m.Edges[slip].From, streets.Ahead, fullWidth*m.unit, func(node int, distance float64, path []int) bool {
			isBypassed := m.Signal[node] && path[0] != slip
			if isBypassed && geom.Distance(m.Nodes[node].Point, m.Nodes[signal].Point) <= chainWidth*m.unit {
				bonds = append(bonds, bond{nodes: []int{node, signal}, length: distance, width: fullWidth * m.unit})
			}
			return !m.Signal[node]
		})
	}
	return bonds
}

func (m merger) maySlip(edge int) bool {
	e, s := &m.Edges[edge], m.Main(edge)
	isInside := e.From != osmimport.Outside && e.To != osmimport.Outside
	return isInside && m.IsOneWay(edge) && (streets.IsSlip(s) || s.Name == "") && m.isDirect(e.From, e.To, e.Length)
}

// stubBonds ties in the nodes so near to a signal that the road between them
// could hold no queue.
func (m merger) stubBonds(from int) (bonds []bond) {
	for _, d := range []streets.Direction{streets.Ahead, streets.Behind} {
		m.Walk(from, d, flareLength*m.unit, func(node int, distance float64, path []int) bool {
			if m.Arms(node) > 1 && (distance <= stubLength*m.unit || !m.IsConflict(node)) {
				bonds = append(bonds, m.bond(path, distance, fullWidth))
			}
			return false
		})
	}
	return bonds
}

// innerBonds ties in the nodes on direct paths between two nodes of a junction.
func (m merger) innerBonds(from int) (bonds []bond) {
	if _, merged := m.Members[m.Lead[from]]; !merged {
		return nil
	}
	m.Walk(from, streets.Ahead, chainWidth*m.unit, func(node int, distance float64, path []int) bool {
		if m.Lead[node] == m.Lead[from] && m.isDirect(from, node, distance) {
			bonds = append(bonds, m.bond(path, distance, fullWidth))
		}
		return !m.Signal[node]
	})
	return bonds
}

// viaBonds ties the ends of short via ways, which cross a median as a rule.
func (m merger) viaBonds() (bonds []bond) {
	for _, r := range m.Restrictions {
		via := r.Path[1 : len(r.Path)-1]
		var length float64
		for _, e := range via {
			length += m.Edges[e].Length
		}
		if len(via) > 0 && length <= m.unit {
			bonds = append(bonds, m.bond(via, length, chainWidth))
		}
	}
	return bonds
}
