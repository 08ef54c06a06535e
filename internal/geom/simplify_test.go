package geom

import (
	"testing"

	"github.com/paulmach/orb"
)

// Taken whole, the longest zigzag would not be done in the time of a test.
func TestSimplifyKeepsEveryBendOfALongLine(t *testing.T) {
	for _, count := range []int{2, 256, 257, 511, 300_000} {
		zigzag := make(orb.LineString, count)
		for i := range zigzag {
			zigzag[i] = orb.Point{float64(i), float64(i % 2)}
		}
		if got := Simplify(zigzag.Clone(), 0.1); !got.Equal(zigzag) {
			t.Errorf("%d of %d points are left", len(got), count)
		}
		got := Simplify(zigzag.Clone(), 2)
		if len(got) > 2+count/255 || got[0] != zigzag[0] || got[len(got)-1] != zigzag[count-1] {
			t.Errorf("%d of %d points are left, from %v to %v", len(got), count, got[0], got[len(got)-1])
		}
	}
}
