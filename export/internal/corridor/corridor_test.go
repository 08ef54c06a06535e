package corridor

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

func roadsOf(t *testing.T, n *model.Network) *Roads {
	t.Helper()
	sc, err := scene.NewDrawable(n, nil)
	if err != nil {
		t.Fatal(err)
	}
	s, err := study.New(sc)
	if err != nil {
		t.Fatal(err)
	}
	return NewRoads(s)
}

func TestStreetsGoOn(t *testing.T) {
	const none = scene.None
	renamed := fixture.Avenue(0)
	renamed.Links[2].Name = "Short Avenue"
	// The second link sets off backwards, and so ends against the way it began.
	hairpin := fixture.Avenue(0)
	road := hairpin.Links[1].Geometry
	first, last := road[0], road[len(road)-1]
	hairpin.Links[1].Geometry = orb.LineString{first, {2*first[0] - last[0], 2*first[1] - last[1]}, last}
	for name, c := range map[string]struct {
		network *model.Network
		want    []int
	}{
		"by name":             {fixture.Avenue(0), []int{1, 2, 9, 6, 7, 8, none, none, none, none}},
		"under a new name":    {renamed, []int{1, 2, 9, 6, 7, 8, none, none, none, none}},
		"not round a hairpin": {hairpin, []int{none, none, 9, 6, 7, 8, none, none, none, none}},
		"with the traffic":    {fixture.Bare(), []int{1, 2, none, none, none, none}},
		"straight on":         {testnet.Crossing(), []int{6, 7, 4, 5, none, none, none, none}},
	} {
		if got := roadsOf(t, c.network).Next; !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

// polyline returns a one-way street with a signal at each of some points, in blocks of 222 m.
func polyline(points ...orb.Point) *model.Network {
	n, from := &model.Network{Cycle: 60}, model.Source
	for i, at := range points {
		id, link := model.IntersectionID(i), model.LinkID(i)
		n.Intersections = append(n.Intersections, model.Intersection{ID: id, Lon: 0.002 * at.X(), Lat: 0.002 * at.Y(), Signal: true})
		n.Links = append(n.Links, model.Link{ID: link, From: from, To: id, Length: 222, TravelTime: 15, Flow: 600, Road: model.Road{Name: "Ring Road"}})
		if from = id; i > 0 {
			n.Turns = append(n.Turns, model.Turn{From: link - 1, To: link, Ratio: 1})
		}
	}
	return n
}

func TestAStreetDoesNotDoubleBack(t *testing.T) {
	var got [][]int
	for _, street := range roadsOf(t, polyline(orb.Point{0, 0}, orb.Point{2, 0}, orb.Point{4, 0}, orb.Point{4, 1}, orb.Point{2, 1}, orb.Point{0, 1})).Streets(10) {
		got = append(got, street.Edges)
	}
	if want := "[[2 3 4 5] [0 1 2]]"; fmt.Sprint(got) != want {
		t.Errorf("streets %v, want %s", got, want)
	}
}

// The avenue's signals are 15 s apart, and green for 25 s from their offsets.
func TestBandsByHand(t *testing.T) {
	halve := func(x *model.Intersection) { x.Cycle, x.Phases[0].Green, x.Phases[1].Green = 30, 10, 10 }
	drift := func(x *model.Intersection) { x.Cycle, x.Phases[1].Green = 70, 35 }
	for name, c := range map[string]struct {
		offsets [3]float64
		last    func(*model.Intersection)
		want    string
		link    float64
	}{
		"a perfect wave": {[3]float64{0, 15, 30}, nil, "25 s from 0 through 3; ", 25},
		// Cars may leave from 0 to 25, from 5 to 30, and from -8 to 17 s.
		"the overlap of three": {[3]float64{0, 20, 22}, nil, "12 s from 5 through 3; ", 16},
		// They may leave from 50 to 75, from 55 to 80, and from 50 to 75 s.
		"across the end of the cycle": {[3]float64{50, 10, 20}, nil, "20 s from 55 through 3; ", 20},
		"broken in two":               {[3]float64{0, 0, 0}, nil, "10 s from 0 through 2; 10 s from 0 through 2; ", 10},
		"against the wave":            {[3]float64{0, 45, 30}, nil, "", 0},
		// The last lets those through that leave from 20 to 30, from 50 to 60 s, and so on.
		"a half cycle":     {[3]float64{0, 15, 20}, halve, "5 s from 20 through 3; ", 15},
		"a drifting cycle": {[3]float64{0, 15, 30}, drift, "25 s from 0 through 2; ", 12.5},
	} {
		n := fixture.Avenue(0)
		for i := range n.Intersections {
			n.Intersections[i].Offset = &c.offsets[i]
		}
		if c.last != nil {
			c.last(&n.Intersections[2])
		}
		r := roadsOf(t, n)
		stops, got := r.Along(r.Route(0, 2, 0)).Directions[0].Stops, ""
		for _, b := range Bands(r.Last(), stops) {
			got += fmt.Sprintf("%g s from %g through %d; ", b.Length, math.Mod(b.Start, b.Period), len(b.Stops))
		}
		if link := MeanLinkBand(r.Last(), stops); got != c.want || link != c.link {
			t.Errorf("%s: %q and %g s a link, want %q and %g", name, got, link, c.want, c.link)
		}
	}
}

func TestTheWayBackMayHaveItsOwnCarriageway(t *testing.T) {
	for apart, want := range map[float64]string{0.05: "Eastbound [0 222 444]; Westbound [444 222 0]; ", 1: "Eastbound [0 222 444]; "} {
		r, got := roadsOf(t, polyline(orb.Point{0, 0}, orb.Point{1, 0}, orb.Point{2, 0}, orb.Point{2, apart}, orb.Point{1, apart}, orb.Point{0, apart})), ""
		for _, d := range r.Along(r.Route(0, 2, 0)).Directions {
			var places []float64
			for _, stop := range d.Stops {
				places = append(places, stop.At)
			}
			got += fmt.Sprint(d.Name, " ", places, "; ")
		}
		if got != want {
			t.Errorf("%g blocks apart: %q, want %q", apart, got, want)
		}
	}
}

func TestAStreetShowsTheGreensOfItsOwnMovement(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	n.Intersections[0].Phases[1].Permitted = nil
	r := roadsOf(t, n)
	if got, want := r.Last().Shown(r.movement(0, r.Next[0])).Greens, []study.Span{{Length: 51}}; !slices.Equal(got, want) {
		t.Errorf("greens %v, want %v", got, want)
	}
}
