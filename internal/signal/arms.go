package signal

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/model"
)

// armLength is how many metres out from a junction its roads are read, which
// is past the kinks around traffic islands.
const armLength = 20

// An arm is the end of a road at a junction.
type arm struct {
	// heading is the bearing of travel along it, and place its bearing from the centre.
	heading, place float64
	known          bool
}

// readRoads reads the ends of every link and exit, once for all its movements.
func (l *Layout) readRoads() {
	n := l.Network
	l.starts, l.ends, l.priorities = make([]arm, len(n.Links)+len(n.Exits)), make([]arm, len(n.Links)), make([]int, len(n.Links))
	var outward orb.LineString
	for i := range n.Links {
		road := &n.Links[i]
		if !road.IsEntry() {
			l.starts[i] = l.arm(road.From, road.Geometry, road.To)
		}
		outward = append(outward[:0], road.Geometry...)
		slices.Reverse(outward)
		l.ends[i] = l.arm(road.To, outward, road.From)
		l.ends[i].heading += 180
		l.priorities[i] = Priority(&road.Road)
	}
	for i := range n.Exits {
		l.starts[len(n.Links)+i] = l.arm(n.Exits[i].From, n.Exits[i].Geometry, model.Source)
	}
}

// armOut returns the arm by which a movement leaves.
func (l *Layout) armOut(m *Movement) (a arm) {
	if m.To != None {
		a = l.starts[m.To]
	} else if m.Exit != None {
		a = l.starts[len(l.Network.Links)+m.Exit]
	}
	// On a two-way road, right-hand traffic leaves clockwise of where it arrives.
	const apart = 1e-6
	a.place += apart * l.kerbSide()
	return a
}

// kerbSide is 1 where traffic keeps right, and otherwise −1.
func (l *Layout) kerbSide() float64 {
	if l.Network.DriveOnLeft {
		return -1
	}
	return 1
}

// arm reads a road from a junction outwards. One with no geometry runs straight to its far end.
func (l *Layout) arm(at model.IntersectionID, outward orb.LineString, far model.IntersectionID) arm {
	centre := l.point(at)
	if len(outward) == 0 && far != model.Source {
		outward = orb.LineString{centre, l.point(far)}
	}
	if len(outward) == 0 {
		return arm{}
	}
	point := geom.Along(outward, armLength)
	return arm{heading: geom.Bearing(outward[0], point), place: geom.Bearing(centre, point), known: point != outward[0]}
}

func (l *Layout) point(id model.IntersectionID) orb.Point {
	x := &l.Network.Intersections[l.Index.Intersection(id)]
	return orb.Point{x.Lon, x.Lat}
}

// measure sets the kinds and the paths of a link's movements, and returns how
// far each bends away from the kerb, in degrees.
func (l *Layout) measure(link int) []float64 {
	in := l.ends[link]
	first, end := l.MovementsOf(link)
	bends := make([]float64, end-first)
	for k := range bends {
		m := &l.Movements[first+k]
		var bend float64
		if out := l.armOut(m); in.known && out.known {
			bend, m.Path = geom.Turn(in.heading, out.heading), Path{geom.Turn(0, in.place), geom.Turn(0, out.place)}
		}
		if m.Kind == "" {
			m.Kind = KindOf(bend)
		}
		if bends[k] = -bend * l.kerbSide(); m.Kind == model.UTurn {
			bends[k] = 360 - math.Abs(bend)
		}
	}
	return bends
}
