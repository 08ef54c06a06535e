// Package geom measures roads and lays them flat. Bearings are in degrees
// clockwise from north, and a turn to the right is a positive angle.
package geom

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

const metresPerDegree = orb.EarthRadius * math.Pi / 180

// Offset returns how many metres east and north of a the nearby point b lies.
func Offset(a, b orb.Point) (east, north float64) {
	lon := b.Lon() - a.Lon()
	if math.Abs(lon) > 180 {
		lon = math.Remainder(lon, 360)
	}
	return lon * math.Cos((a.Lat()+b.Lat())*math.Pi/360) * metresPerDegree, (b.Lat() - a.Lat()) * metresPerDegree
}

// Distance returns the metres between two nearby points.
func Distance(a, b orb.Point) float64 { return math.Hypot(Offset(a, b)) }

// Bearing returns the direction from a to b, in [−180, 180].
func Bearing(a, b orb.Point) float64 { return math.Atan2(Offset(a, b)) * 180 / math.Pi }

// Start returns the bearing at which a line sets out, or 0 if it has no length.
func Start(line orb.LineString) float64 {
	for _, p := range line {
		if p != line[0] {
			return Bearing(line[0], p)
		}
	}
	return 0
}

// End returns the bearing at which a line arrives, or 0 if it has no length.
func End(line orb.LineString) float64 {
	for _, p := range slices.Backward(line) {
		if last := line[len(line)-1]; p != last {
			return Bearing(p, last)
		}
	}
	return 0
}

// Along returns the point so many metres along a line, or its end if it is shorter.
func Along(line orb.LineString, metres float64) orb.Point {
	point := line[0]
	for _, next := range line[1:] {
		step := Distance(point, next)
		if step > metres {
			share := metres / step
			return orb.Point{point[0] + share*math.Remainder(next[0]-point[0], 360), point[1] + share*(next[1]-point[1])}
		}
		metres, point = metres-step, next
	}
	return point
}

// Turn returns the change from one bearing to another, in [−180, 180].
func Turn(from, to float64) float64 {
	angle := to - from
	return angle - 360*math.Round(angle/360)
}

// Bend returns the size of the [Turn], whichever way it goes.
func Bend(from, to float64) float64 { return math.Abs(Turn(from, to)) }

// Crossing returns the angle between the axes of two bearings, in [0, 90].
func Crossing(a, b float64) float64 { return 90 - math.Abs(90-Bend(a, b)) }
