package osmimport

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// A Circle is the region within a radius, in metres, of a centre.
type Circle struct {
	Center orb.Point
	Radius float64
}

// String returns the flags that select the region.
func (c Circle) String() string {
	return fmt.Sprintf("--center %s --radius %s", joinDegrees(c.Center[0], c.Center[1]), joinDegrees(c.Radius))
}

// Validate refuses a centre that is not on Earth, and a radius that no map of streets has.
func (c Circle) Validate() error {
	const least, most = 10, 1_000_000
	if !(least <= c.Radius && c.Radius <= most) {
		return fmt.Errorf("a radius of %g is out of range; give it in metres, from %d to %d", c.Radius, least, most)
	}
	return validatePoint(c.Center)
}

// Bound returns the smallest box round the circle.
func (c Circle) Bound() Box { return c.bound().box() }

// angle is the radius in radians of arc.
func (c Circle) angle() float64 { return c.Radius / metresPerDegree * math.Pi / 180 }

func (c Circle) contains(at element.Coord) bool {
	return geo.DistanceHaversine(c.Center, at.Point())/orb.EarthRadius <= c.angle()
}

func (c Circle) bound() window {
	up := func(radians float64) int64 { return units(radians*180/math.Pi) + 1 }
	east := halfTurn // round a pole
	if sine := math.Sin(c.angle()) / math.Cos(c.Center[1]*math.Pi/180); sine < 1 {
		east = up(math.Asin(sine))
	}
	lat := units(c.Center[1])
	return window{units(c.Center[0]), 0, lat, lat}.padded(east, up(c.angle()))
}

func (Circle) region() {}
