package signal

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/model"
)

// radial returns a junction of two-way roads that leave it at the given
// bearings. The traffic of each approach takes the exits listed for it.
func radial(bearings []float64, exits [][]int) *model.Network {
	n := &model.Network{Cycle: 90, Intersections: []model.Intersection{{ID: 1}}}
	for i, bearing := range bearings {
		sin, cos := math.Sincos(bearing * math.Pi / 180)
		far := orb.Point{sin / 1000, cos / 1000}
		n.Links = append(n.Links, model.Link{ID: model.LinkID(i), From: model.Source, To: 1, Road: model.Road{Geometry: orb.LineString{far, {}}}})
		n.Exits = append(n.Exits, model.Exit{From: 1, Road: model.Road{Geometry: orb.LineString{{}, far}}})
	}
	for from, taken := range exits {
		for _, exit := range taken {
			n.Exits[exit].Turns = append(n.Exits[exit].Turns, model.ExitTurn{From: model.LinkID(from), Ratio: 1 / float64(len(taken))})
		}
	}
	return n
}

func TestClash(t *testing.T) {
	const north, east, south, west = 0, 1, 2, 3
	for name, tt := range map[string]struct {
		fromNorth, fromSouth []int
		driveOnLeft, want    bool
	}{
		"straight on":                    {[]int{south}, []int{north}, false, false},
		"a left turn gives way":          {[]int{south, east}, []int{north}, false, false},
		"a bay for left turns":           {[]int{east}, []int{north}, false, true},
		"left turns pass each other":     {[]int{east}, []int{west}, false, false},
		"a bay for right turns":          {[]int{west}, []int{north}, false, false},
		"on the left, left turns":        {[]int{east}, []int{north}, true, false},
		"on the left, right turns":       {[]int{west}, []int{north}, true, true},
		"two turns into the same street": {[]int{east}, []int{east}, false, true},
	} {
		n := radial([]float64{0, 90, 180, 270}, [][]int{tt.fromNorth, {west}, tt.fromSouth, {east}})
		n.DriveOnLeft = tt.driveOnLeft
		l, err := NewLayout(n)
		if err != nil {
			t.Fatal(err)
		}
		if l.Clash(north, south) != tt.want || l.Clash(south, north) != tt.want || !l.Clash(north, east) {
			t.Errorf("%s: north clashes with south: %v, and with east: %v", name, l.Clash(north, south), l.Clash(north, east))
		}
	}
}

func TestRoadsThatMeetAtANarrowAngleClash(t *testing.T) {
	for name, n := range map[string]*model.Network{
		"merge": radial([]float64{165, 195, 0}, [][]int{{2}, {2}, {0, 1}}),
		"cross": radial([]float64{165, 195, 345, 15}, [][]int{{2, 3}, {2, 3}, {0, 1}, {0, 1}}),
	} {
		l, err := NewLayout(n)
		if err != nil {
			t.Fatal(err)
		}
		if !l.Clash(0, 1) {
			t.Errorf("two roads that %s share a green", name)
		}
	}
}
