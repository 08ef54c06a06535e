package osmimport

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/osmimport/internal/flat"
	"github.com/osmnet/osmnet/osmimport/internal/roadtags"
)

// earthRadius is the mean radius in metres. orb uses the equatorial one, which
// is too large for most places.
const earthRadius = 6_371_008.8

const metresPerDegree = earthRadius * math.Pi / 180

// stubLength is the length, in metres, of a road that is cut off right at a junction.
const stubLength = 10

func distance(a, b orb.Point) float64 { return geo.Distance(a, b) * (earthRadius / orb.EarthRadius) }

// An edgeBuilder fills in the edges of roads. Several may work on one graph at once.
type edgeBuilder struct {
	*cutter
	unreadableWays []int32

	points flat.Slab[orb.Point]
	spans  flat.Slab[Span]
	marks  flat.Slab[Mark]
	// Scratch space for one edge.
	lengths   []float64
	edgeSpans []Span
	edgeMarks []Mark
}

// draft fills in the edges of a road, and overwrites its path.
func (d *edgeBuilder) draft(r road) {
	path, line := d.trace(r.path)
	d.lengths = d.lengths[:0]
	for i := range path {
		d.lengths = append(d.lengths, distance(line[i], line[i+1]))
	}
	if r.out != NoEdge {
		d.graph.Edges[r.out] = d.along(path, Edge{From: int(r.from), To: int(r.to), Reverse: int(r.back), Geometry: line})
	}
	if r.back == NoEdge {
		return
	}
	if r.out != NoEdge {
		line = d.points.Clone(line)
	}
	line.Reverse()
	slices.Reverse(d.lengths)
	slices.Reverse(path)
	for i := range path {
		path[i] = path[i].reversed()
	}
	d.graph.Edges[r.back] = d.along(path, Edge{From: int(r.to), To: int(r.from), Reverse: int(r.out), Geometry: line})
}

// trace returns the part of a path that can be drawn, and its line.
func (d *edgeBuilder) trace(path []arm) ([]arm, orb.LineString) {
	start := d.vertices[d.tail(path[0])].Point()
	if d.missing(d.head(path[len(path)-1])) {
		if len(path) == 1 {
			return path, orb.LineString{start, d.stubEnd(path[0])}
		}
		path = path[:len(path)-1]
	}
	line := d.points.Make(len(path) + 1)
	line[0] = start
	for i, a := range path {
		line[i+1] = d.vertices[d.head(a)].Point()
	}
	return path, line
}

// stubEnd places the far end of an arm from a junction to a missing node:
// straight on from the rest of its way, or else in the widest gap between the
// junction's other roads.
func (m *Map) stubEnd(stub arm) orb.Point {
	wayOf := func(a arm) int32 { return max(m.use(a), m.use(a.reversed())).way() }
	origin := m.vertices[m.tail(stub)].Point()
	var bearings []float64
	for _, a := range m.armsOf(m.tail(stub)) {
		if m.missing(m.head(a)) {
			continue
		}
		bearing := geo.Bearing(origin, m.vertices[m.head(a)].Point())
		if wayOf(a) == wayOf(stub) {
			bearings = []float64{bearing}
			break
		}
		bearings = append(bearings, bearing)
	}
	slices.Sort(bearings)
	var middle, widest float64
	previous := bearings[len(bearings)-1] - 360
	for _, bearing := range bearings {
		if gap := bearing - previous; gap > widest {
			middle, widest = previous+gap/2, gap
		}
		previous = bearing
	}
	end := geo.PointAtBearingAndDistance(origin, middle, stubLength*orb.EarthRadius/earthRadius)
	return orb.Point{degrees(eastward(-halfTurn, units(end[0])) - halfTurn), degrees(units(end[1]))}
}

// along completes the edge that runs along a path, whose segments' lengths are in d.lengths.
func (d *edgeBuilder) along(path []arm, e Edge) Edge {
	spans, marks := d.edgeSpans[:0], d.edgeMarks[:0]
	length, current := 0.0, closed
	for i, a := range path {
		u := d.use(a)
		if u != current {
			spans, current = append(spans, d.span(u)), u
		}
		// The last known node of a road that is cut short may be a stop line.
		if i == 0 && e.From == Outside {
			marks = d.appendMark(marks, d.tail(a), 0, u)
		}
		spans[len(spans)-1].Length += d.lengths[i]
		length += d.lengths[i]
		if i < len(path)-1 || e.To == Outside {
			marks = d.appendMark(marks, d.head(a), length, u)
		}
	}
	d.edgeSpans, d.edgeMarks = spans, marks
	e.Length, e.Spans, e.Marks = length, d.spans.Clone(spans), d.marks.Clone(marks)
	return e
}

func (d *edgeBuilder) span(u use) Span {
	w := &d.ways[u.way()]
	if slices.ContainsFunc(w.kind.Unreadable[:], func(tag osm.Tag) bool { return tag.Key != "" }) {
		d.unreadableWays = append(d.unreadableWays, u.way())
	}
	flow := w.kind.Flows[u.direction()]
	return Span{
		Way: w.id, Class: w.kind.Class, Name: w.name, MaxSpeed: flow.MaxSpeed, Lanes: flow.Lanes,
		Forward: u.direction() == roadtags.Forward, Roundabout: w.kind.Roundabout,
		DestinationOnly: flow.DestinationOnly, KeepsLeft: w.kind.KeepsLeft, KeepsRight: w.kind.KeepsRight,
		CarLanes: flow.CarLanes, Markings: Markings(flow.Arrows),
	}
}

func (d *edgeBuilder) appendMark(marks []Mark, v int32, distance float64, u use) []Mark {
	if d.missing(v) || d.vertices[v].control == 0 || !d.holds(v) {
		return marks
	}
	return append(marks, Mark{Node: d.node(v), Distance: distance, Forward: u.direction() == roadtags.Forward, SideRoad: d.vertices[v].hasSideRoad})
}
