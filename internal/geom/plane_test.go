package geom

import (
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/planar"
)

func TestPlaneAgreesWithTheSphere(t *testing.T) {
	for _, origin := range []orb.Point{{179.99, -17}, {-179.99, 60}, {0, 0}} {
		p := PlaneAt(origin)
		for _, at := range []orb.Point{{3000, 4000}, {-3000, -4000}} {
			place := p.Unproject(at)
			if d := geo.DistanceHaversine(origin, place); math.Abs(d-5000) > 5 || math.Abs(place.Lon()) > 180 {
				t.Errorf("%v is %g m from %v, want 5000", place, d, origin)
			}
			if back := p.Project(place); planar.Distance(back, at) > 1e-6 {
				t.Errorf("%v comes back as %v", at, back)
			}
		}
	}
}
