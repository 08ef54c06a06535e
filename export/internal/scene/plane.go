package scene

import (
	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/geom"
)

// LocalSystem describes, as well-known text, the coordinates of a scene that is Local.
const LocalSystem = `LOCAL_CS["local",UNIT["metre",1]]`

// Coordinates returns a point as exports write it: its longitude and latitude,
// or metres east and north in a scene that is Local.
func (sc *Scene) Coordinates(at orb.Point) orb.Point {
	const millimetres = 1000
	if !sc.Local {
		return at
	}
	return orb.Round(geom.PlaneAt(orb.Point{}).Project(at), millimetres).(orb.Point)
}

// Line returns the [Scene.Coordinates] of a line.
func (sc *Scene) Line(line orb.LineString) orb.LineString {
	written := make(orb.LineString, len(line))
	for i, at := range line {
		written[i] = sc.Coordinates(at)
	}
	return written
}

// Plane returns the plane around the middle of the intersections.
func (sc *Scene) Plane() geom.Plane {
	first := geom.PlaneAt(sc.Nodes[0].Point())
	var extent orb.Bound
	for i := range sc.Network.Intersections {
		extent = extent.Extend(first.Project(sc.Nodes[i].Point()))
	}
	return geom.PlaneAt(first.Unproject(extent.Center()))
}

// Extent returns the box, on a plane through the network, that holds its
// intersections and the roads between them. Entries and exits, which can run
// far out of the region, widen it only a little.
func (sc *Scene) Extent(p geom.Plane) orb.Bound {
	var inner, all orb.Bound
	for i := range sc.Network.Intersections {
		inner = inner.Extend(p.Project(sc.Nodes[i].Point()))
	}
	for i := range sc.Edges {
		bound := p.Line(sc.Edges[i].Geometry).Bound()
		all = all.Union(bound)
		if sc.Edges[i].Kind == Link {
			inner = inner.Union(bound)
		}
	}
	all = all.Union(inner)
	most := inner.Pad(max(typicalBlock, 0.05*max(inner.Right()-inner.Left(), inner.Top()-inner.Bottom())))
	return orb.Bound{
		Min: orb.Point{max(all.Left(), most.Left()), max(all.Bottom(), most.Bottom())},
		Max: orb.Point{min(all.Right(), most.Right()), min(all.Top(), most.Top())},
	}.Pad(typicalBlock / 4)
}
