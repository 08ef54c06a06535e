package geom

import (
	"math"

	"github.com/paulmach/orb"
)

// A Plane is a flat map around a point, with metres east and north of it as
// coordinates. It has no seam at the 180th meridian, and its scale is true to
// about 1% across a city.
type Plane struct {
	Origin orb.Point
	// Scale holds the metres in a degree of longitude and of latitude.
	Scale orb.Point
}

// PlaneAt returns the plane around a longitude and latitude.
func PlaneAt(origin orb.Point) Plane {
	return Plane{origin, orb.Point{metresPerDegree * math.Cos(origin.Lat()*math.Pi/180), metresPerDegree}}
}

// Project turns a longitude and latitude into metres.
func (p Plane) Project(at orb.Point) orb.Point {
	return orb.Point{
		math.Remainder(at.Lon()-p.Origin.Lon(), 360) * p.Scale.X(),
		(at.Lat() - p.Origin.Lat()) * p.Scale.Y(),
	}
}

// Unproject is the inverse of Project.
func (p Plane) Unproject(at orb.Point) orb.Point {
	return orb.Point{
		math.Remainder(p.Origin.Lon()+at.X()/p.Scale.X(), 360),
		max(-90, min(90, p.Origin.Lat()+at.Y()/p.Scale.Y())),
	}
}

// Line returns a projected copy of a line.
func (p Plane) Line(line orb.LineString) orb.LineString {
	projected := make(orb.LineString, len(line))
	for i, at := range line {
		projected[i] = p.Project(at)
	}
	return projected
}
