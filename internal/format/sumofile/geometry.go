package sumofile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/internal/geom"
)

// Lengths are in metres. Angles are in radians, anticlockwise from east.
const (
	laneWidth = 3.2 // SUMO's default
	// sightDistance is how much of a road decides its direction at a junction.
	sightDistance = 15
	// samePlace is the distance under which two points are drawn as one.
	samePlace = 0.05
)

// projection describes the plane in the terms of the PROJ library, by which
// SUMO converts back. To SUMO, "!" means that there is nothing to convert to.
func (s *Scenario) projection() string {
	if s.isLocal() {
		return "!"
	}
	origin := s.plane.Origin
	return fmt.Sprintf("+proj=eqc +lon_0=%.7f +lat_0=%.7f +lat_ts=%.7[2]f +R=%.0f +units=m", origin.Lon(), origin.Lat(), orb.EarthRadius)
}

func (s *Scenario) isLocal() bool {
	return s.network.Imported != nil && s.network.Imported.LocalCoordinates
}

// placeIntersections chooses the plane and projects them, or sets them in a
// row if all are in one place.
func (s *Scenario) placeIntersections() []orb.Point {
	const spacing = 200
	places := make(orb.LineString, len(s.network.Intersections))
	for i, x := range s.network.Intersections {
		places[i] = orb.Point{x.Lon, x.Lat}
	}
	if s.plane = geom.PlaneAt(orb.Point{}); len(places) > 0 && !s.isLocal() {
		s.plane = geom.PlaneAt(places[0])
	}
	places = s.plane.Line(places)
	if !slices.ContainsFunc(places, func(at orb.Point) bool { return at != places[0] }) {
		for i := range places {
			places[i][0] += spacing * float64(i)
		}
	}
	return places
}

// line projects a geometry. It returns nil for one that has no length.
func (s *Scenario) line(geometry orb.LineString) orb.LineString {
	var line orb.LineString
	for _, at := range geometry {
		if at = s.plane.Project(at); len(line) == 0 || planar.Distance(line[len(line)-1], at) > samePlace {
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

// drawn returns the part of the edge's shape that lies between the outlines of its junctions.
func (e *edge) drawn() orb.LineString {
	length := planar.Length(e.shape)
	return section(e.shape, min(e.from.radius(), length/3), length-min(e.to.radius(), length/3))
}

func (j *junction) radius() float64 {
	if len(j.connections) == 0 {
		return 0
	}
	lanes := 0
	for _, c := range j.connections {
		lanes = max(lanes, len(c.from.lanes), len(c.to.lanes))
	}
	return laneWidth * float64(lanes+1)
}

// outline returns the corners of the edges that meet at a junction, in order around it.
func (s *Scenario) outline(j *junction) []orb.Point {
	var corners []orb.Point
	for k, e := range slices.Concat(j.in, j.out) {
		drawn, end := e.drawn(), 0
		if k < len(j.in) {
			end = len(drawn) - 1
		}
		corners = append(corners, drawn[end], beside(drawn, s.side*laneWidth*float64(len(e.lanes)))[end])
	}
	if len(corners) == 0 {
		return []orb.Point{j.at}
	}
	slices.SortStableFunc(corners, func(a, b orb.Point) int { return cmp.Compare(heading(j.at, a), heading(j.at, b)) })
	return corners
}
