package sumofile

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/model"
)

// Lengths are in metres. Angles are in radians, anticlockwise from east.
const (
	metresPerDegree = orb.EarthRadius * math.Pi / 180
	laneWidth       = 3.2 // SUMO's default
	// sightDistance is how much of a road decides its direction at a junction.
	sightDistance = 15
	// samePlace is the distance under which two points are drawn as one.
	samePlace = 0.05
)

// A plane is an equirectangular projection around the first intersection.
type plane struct {
	origin orb.Point
	// side is 1 where traffic keeps right and −1 where it keeps left. Times an
	// angle, it makes a turn across oncoming traffic positive.
	side float64
}

func newPlane(n *model.Network) plane {
	p := plane{side: 1}
	if n.DriveOnLeft {
		p.side = -1
	}
	if len(n.Intersections) > 0 {
		p.origin = orb.Point{n.Intersections[0].Lon, n.Intersections[0].Lat}
	}
	return p
}

// proj describes the plane in the terms of the PROJ library, by which SUMO converts back.
func (p plane) proj() string {
	return fmt.Sprintf("+proj=eqc +lon_0=%.7f +lat_0=%.7f +lat_ts=%.7[2]f +R=%.0f +units=m", p.origin.Lon(), p.origin.Lat(), orb.EarthRadius)
}

func (p plane) point(at orb.Point) orb.Point {
	east := math.Remainder(at.Lon()-p.origin.Lon(), 360) * math.Cos(p.origin.Lat()*math.Pi/180)
	return orb.Point{east * metresPerDegree, (at.Lat() - p.origin.Lat()) * metresPerDegree}
}

// places projects the intersections, or sets them in a row if all are in one place.
func (p plane) places(nodes []model.Intersection) []orb.Point {
	const spacing = 200
	places := make([]orb.Point, len(nodes))
	for i, node := range nodes {
		places[i] = p.point(orb.Point{node.Lon, node.Lat})
	}
	if !slices.ContainsFunc(places, func(at orb.Point) bool { return at != places[0] }) {
		for i := range places {
			places[i][0] = spacing * float64(i)
		}
	}
	return places
}

// line projects a geometry. It returns nil for one that has no length.
func (p plane) line(geometry orb.LineString) orb.LineString {
	var line orb.LineString
	for _, at := range geometry {
		if at = p.point(at); len(line) == 0 || planar.Distance(line[len(line)-1], at) > samePlace {
			line = append(line, at)
		}
	}
	if len(line) < 2 {
		return nil
	}
	return line
}

// directShape is a straight line, or a small loop if the ends are in one place.
func directShape(from, to orb.Point) orb.LineString {
	const loopSide = 40
	if planar.Distance(from, to) > samePlace {
		return orb.LineString{from, to}
	}
	return orb.LineString{from, advance(from, math.Pi/6, loopSide), advance(from, math.Pi/3, loopSide), to}
}

func heading(from, to orb.Point) float64 { return math.Atan2(to[1]-from[1], to[0]-from[0]) }

// bend returns the angle from one heading to another, in [−π, π].
func bend(from, to float64) float64 { return math.Remainder(to-from, 2*math.Pi) }

func advance(from orb.Point, heading, distance float64) orb.Point {
	sin, cos := math.Sincos(heading)
	return orb.Point{from[0] + distance*cos, from[1] + distance*sin}
}

func startHeading(line orb.LineString) float64 {
	return heading(line[0], pointAt(line, min(sightDistance, planar.Length(line)/3)))
}

func endHeading(line orb.LineString) float64 {
	length := planar.Length(line)
	return heading(pointAt(line, length-min(sightDistance, length/3)), line[len(line)-1])
}

// pointAt returns the point at a distance along a line.
func pointAt(line orb.LineString, distance float64) orb.Point {
	for i := 1; i < len(line); i++ {
		step := planar.Distance(line[i-1], line[i])
		if distance <= step {
			return advance(line[i-1], heading(line[i-1], line[i]), distance)
		}
		distance -= step
	}
	return line[len(line)-1]
}

// section returns the part of a line between two distances along it.
func section(line orb.LineString, start, end float64) orb.LineString {
	part := orb.LineString{pointAt(line, start)}
	var along float64
	for i := 1; i < len(line); i++ {
		if along += planar.Distance(line[i-1], line[i]); along > start+samePlace && along < end-samePlace {
			part = append(part, line[i])
		}
	}
	return append(part, pointAt(line, end))
}

// beside returns a line that runs at a distance to the right of the given one.
func beside(line orb.LineString, distance float64) orb.LineString {
	moved := make(orb.LineString, len(line))
	for i, at := range line {
		along := heading(line[max(i-1, 0)], line[min(i+1, len(line)-1)])
		moved[i] = advance(at, along-math.Pi/2, distance)
	}
	return moved
}
