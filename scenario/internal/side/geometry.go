package side

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// byRoundabouts gives a vote to every piece of a roundabout, by the way it bends.
func byRoundabouts(m *streets.Map) (total vote) {
	for in := range m.Edges {
		if !m.Last(in).Roundabout || !m.IsOneWay(in) || m.Edges[in].To < 0 {
			continue
		}
		for _, out := range m.Out(m.Edges[in].To) {
			if bend := geom.Turn(m.End[in], m.Start[out]); m.First(out).Roundabout && bend != 0 {
				total += voteFor(bend > 0)
			}
		}
	}
	return total
}

// byCarriageways gives a vote to each one-way edge that has the other
// carriageway of its road beside it.
func byCarriageways(m *streets.Map) (total vote) {
	const enough = 1000 // edges; every pair is compared
	var edges []int
	for e := 0; e < len(m.Edges) && len(edges) < enough; e++ {
		if m.IsCarriageway(e) && len(m.Edges[e].Geometry) > 0 {
			edges = append(edges, e)
		}
	}
	for _, e := range edges {
		line, half := m.Edges[e].Geometry, m.Edges[e].Length/2
		middle := geom.Along(line, half)
		heading := geom.Bearing(middle, geom.Along(line, half+1))
		const widestMedian = 60 // metres
		nearest := math.Inf(1)
		for _, other := range edges {
			if streets.AreOneRoad(m.Main(e), m.Main(other)) {
				nearest = oncoming(middle, heading, m.Edges[other].Geometry, nearest)
			}
		}
		if nearest != 0 && math.Abs(nearest) <= widestMedian {
			total += voteFor(nearest > 0)
		}
	}
	return total
}

// oncoming returns how many metres to the right of a driver a line passes in the
// opposite direction, unless known is nearer.
func oncoming(at orb.Point, heading float64, line orb.LineString, known float64) float64 {
	sin, cos := math.Sincos(heading * math.Pi / 180)
	view := func(p orb.Point) (ahead, right float64) {
		east, north := geom.Offset(at, p)
		return east*sin + north*cos, east*cos - north*sin
	}
	for i := 1; i < len(line); i++ {
		before, from := view(line[i-1])
		after, to := view(line[i])
		if before <= 0 || after > 0 || geom.Bend(heading, geom.Bearing(line[i-1], line[i])) <= signal.UTurnAngle {
			continue
		}
		if right := from + (to-from)*before/(before-after); math.Abs(right) < math.Abs(known) {
			known = right
		}
	}
	return known
}
