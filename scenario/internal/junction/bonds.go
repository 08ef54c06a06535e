package junction

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/signal"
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
	// signalledMedianWidth is that where both have a signal, and namesApartWidth
	// where they then have names of their own, as two streets would.
	signalledMedianWidth = 2
	namesApartWidth      = 1.25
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
		m.Walk(from, d, signalledMedianWidth*m.unit, func(node int, distance float64, path []int) bool {
			if distance <= m.medianLimit(from, node) && m.isDirect(from, node, distance) {
				bonds = append(bonds, m.bond(path, distance, fullWidth))
			}
			return true
		})
	}
	return bonds
}

// medianLimit returns how far apart two nodes may be to count as one junction,
// if they lie side by side on the carriageways of a road, and otherwise zero.
func (m merger) medianLimit(a, b int) float64 {
	across := geom.Bearing(m.Nodes[a].Point, m.Nodes[b].Point)
	isBeside := func(e int) bool { return m.IsCarriageway(e) && geom.Crossing(m.End[e], across) >= crossingAngle }
	var width float64
	for _, e := range m.In(a) {
		for _, f := range m.In(b) {
			if !isBeside(e) || !isBeside(f) || geom.Bend(m.End[e], m.End[f]) <= signal.OpposedAngle {
				continue
			}
			switch isOneRoad, both := streets.AreOneRoad(m.Last(e), m.Last(f)), m.Signal[a] && m.Signal[b]; {
			case isOneRoad && both:
				width = signalledMedianWidth
			case isOneRoad:
				width = max(width, medianWidth)
			case both:
				width = max(width, namesApartWidth)
			}
		}
	}
	return width * m.unit
}

// neighbourBonds ties the signals that no road joins within their junction: those
// on the two sides of a median without a gap, and those on roads side by side.
func (m merger) neighbourBonds(ctx context.Context) (bonds []bond) {
	var signals []int
	for node, hasSignal := range m.Signal {
		if hasSignal {
			signals = append(signals, node)
		}
	}
	slices.SortStableFunc(signals, func(a, b int) int { return cmp.Compare(m.Nodes[a].Point.Lat(), m.Nodes[b].Point.Lat()) })
	for i := 0; i < len(signals) && ctx.Err() == nil; i++ {
		a := signals[i]
		for _, b := range signals[i+1:] {
			east, north := geom.Offset(m.Nodes[a].Point, m.Nodes[b].Point)
			if north > m.unit {
				break
			}
			distance := math.Hypot(east, north)
			if distance <= m.unit && m.Lead[a] != m.Lead[b] && (distance <= m.medianLimit(a, b) || distance <= flareLength*m.unit && m.areAbreast(a, b)) {
				bonds = append(bonds, bond{nodes: []int{a, b}, length: distance, width: fullWidth * m.unit})
			}
		}
	}
	return bonds
}

// areAbreast reports whether roads come to two nodes along one axis, which a
// bridge and the road under it do not.
func (m merger) areAbreast(a, b int) bool {
	return slices.ContainsFunc(m.In(a), func(e int) bool {
		return slices.ContainsFunc(m.In(b), func(f int) bool { return geom.Crossing(m.End[e], m.End[f]) < crossingAngle })
	})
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
