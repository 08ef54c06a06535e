package scene

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/geom"
)

// completeGeometry makes every edge run from node to node. Geometry may be
// absent, and at a merged junction it ends at one of the merged nodes.
func (sc *Scene) completeGeometry() {
	for i := range sc.Edges {
		e := &sc.Edges[i]
		e.mapped = slices.Compact(slices.Clone(e.Geometry))
		line := make(orb.LineString, 0, len(e.mapped)+2)
		if e.From != None {
			line = append(line, sc.Nodes[e.From].Point())
		}
		line = append(line, e.mapped...)
		if e.To != None {
			line = append(line, sc.Nodes[e.To].Point())
		}
		e.Geometry = slices.Compact(line)
		if len(e.Geometry) == 1 && e.Kind == Link {
			e.Geometry = append(e.Geometry, e.Geometry[0])
		}
	}
}

// addStubs gives a short line, so many metres long, to each entry and exit that
// has no geometry. At a dead end, the two share it.
func (sc *Scene) addStubs(metres float64) {
	for i := range sc.Edges {
		switch e := &sc.Edges[i]; {
		case len(e.Geometry) > 1:
		case e.Kind == Entry:
			e.Geometry = orb.LineString{sc.freeSide(&sc.Nodes[e.To], metres), e.Geometry[0]}
		default:
			e.Geometry = orb.LineString{e.Geometry[0], sc.wayOut(i, metres)}
		}
	}
}

// wayOut returns the outer end of an exit: that of an entry's stub at the same
// node, unless the entry's traffic goes on to this exit.
func (sc *Scene) wayOut(exit int, metres float64) orb.Point {
	node := &sc.Nodes[sc.Edges[exit].From]
	for _, i := range node.In {
		in := &sc.Edges[i]
		if in.Kind == Entry && !in.IsMapped() && !slices.ContainsFunc(in.Turns, func(t Turn) bool { return t.To == exit }) {
			return in.Geometry[0]
		}
	}
	return sc.freeSide(node, metres)
}

// freeSide returns a point so far from the node, in the widest gap between its roads.
func (sc *Scene) freeSide(n *Node, metres float64) orb.Point {
	var arms []float64
	for _, i := range n.In {
		if e := &sc.Edges[i]; len(e.Geometry) > 1 {
			arms = append(arms, math.Mod(e.EndBearing()+180, 360))
		}
	}
	for _, i := range n.Out {
		if e := &sc.Edges[i]; len(e.Geometry) > 1 {
			arms = append(arms, e.StartBearing())
		}
	}
	slices.Sort(arms)
	free, widest := 270.0, 0.0
	for i, arm := range arms {
		next := arms[0] + 360
		if i+1 < len(arms) {
			next = arms[i+1]
		}
		if next-arm > widest {
			free, widest = (arm+next)/2, next-arm
		}
	}
	east, north := math.Sincos(free * math.Pi / 180)
	return geom.PlaneAt(n.Point()).Unproject(orb.Point{metres * east, metres * north})
}

// StartBearing returns the direction in which the edge sets out, in degrees
// clockwise from north, in [0, 360).
func (e *Edge) StartBearing() float64 { return math.Mod(geom.Start(e.road())+360, 360) }

// EndBearing returns the direction of travel at the stop line.
func (e *Edge) EndBearing() float64 { return math.Mod(geom.End(e.road())+360, 360) }

// road returns the geometry without what joins it to the middles of merged junctions.
func (e *Edge) road() orb.LineString {
	if len(e.mapped) > 1 {
		return e.mapped
	}
	return e.Geometry
}

// IsMapped reports whether the network tells which way the edge runs, by its
// geometry or by the positions of its ends.
func (e *Edge) IsMapped() bool {
	return len(e.mapped) > 1 || e.Kind == Link && e.Geometry[0] != e.Geometry[1]
}

// Heading returns the direction of travel at the stop line as a word, such as "northbound".
func (e *Edge) Heading() string {
	words := [...]string{"north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"}
	return words[int(math.Round(e.EndBearing()/45))%len(words)] + "bound"
}

// Bend returns the angle of a turn in degrees, from -180 (left) to 180 (right).
func Bend(from, to *Edge) float64 { return geom.Turn(from.EndBearing(), to.StartBearing()) }
