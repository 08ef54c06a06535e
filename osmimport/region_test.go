package osmimport_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/osmimport"
)

func TestParseBox(t *testing.T) {
	berkeley := osmimport.Box{West: -122.3, South: 37.8, East: -122.2, North: 37.9}
	fiji := osmimport.Box{West: 179.5, South: -17, East: -179.5, North: -16}
	for text, want := range map[string]osmimport.Box{
		"-122.3,37.8,-122.2,37.9":          berkeley,
		" -122.3, 37.8, -122.2, 37.9 ":     berkeley,
		"-122.3 37.8 -122.2 37.9":          berkeley,
		"[[-122.3, 37.8], [-122.2, 37.9]]": berkeley,
		"(−122.3;37.8;−122.2;37.9)":        berkeley,
		"179.5,-17,-179.5,-16":             fiji,
		"179.5,-17,180.5,-16":              fiji,
		"-180.5,-17,-179.5,-16":            fiji,
		"-180,-90,180,90":                  {West: -180, South: -90, East: 180, North: 90},
	} {
		if got, err := osmimport.ParseBox(text); err != nil || got != want {
			t.Errorf("%q gave %v and error %v, want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"":                        "not four numbers",
		"1,2,3":                   "not four numbers",
		"9,1 45,4 9,2 45,5":       "decimal points",
		"1,2,NaN,4":               "not four numbers",
		"37.8,-122.3,37.9,-122.2": "latitude,longitude order; put longitude first: -122.3,37.8,-122.2,37.9",
		"-122.2,37.8,-122.3,37.9": "reversed; give west,south,east,north: -122.3,37.8,-122.2,37.9",
		"-122.3,37.9,-122.2,37.8": "reversed",
		"0.1,51,-0.1,52":          "reversed",
		"1,2,1,3":                 "no area",
		"500000,4e6,501000,5e6":   "not on Earth",
	} {
		_, err := osmimport.ParseBox(text)
		wantError(t, err, want)
	}
}

func TestEmptyRegionsSayWhy(t *testing.T) {
	paths := save(t, sketch("n1 9000,45000; n2 9010,45000; n3 9020,45000; n4 9020,45020; w1 1,2,3,4"))
	for want, region := range map[string]osmimport.Region{
		"latitude,longitude order for " + paths[0] + "; put longitude first: 8,44,10,46": box(44000, 8000, 46000, 10000),
		"which covers 9,45,9.02,45.02":       box(0, 0, 1, 1),
		"45.011 holds no intersection":       box(9001, 45010, 9002, 45011),
		"9.015,45.001 holds no intersection": box(9005, 44999, 9015, 45001),
		// The road crosses this one between two of its nodes.
		"9.004,45.001 holds no intersection": box(9002, 44999, 9004, 45001),
		"first: 9.01,45.01":                  osmimport.Around{Center: orb.Point{45.01, 9.01}, Intersections: 1},
		"the centre 1,1 is outside":          osmimport.Around{Center: orb.Point{1, 1}, Intersections: 1},
		"ask for 1 or more":                  osmimport.Around{Center: orb.Point{9, 45}},
	} {
		for _, o := range []osmimport.Options{{}, {Region: region}} {
			_, err := tryGraph(t, paths, o, region)
			wantError(t, err, want)
		}
	}
	_, err := tryGraph(t, paths, osmimport.Options{Region: box(8999, 44999, 9001, 45001)}, box(8999, 44999, 9030, 45001))
	wantError(t, err, "beyond the part of the map that was read")
}

// In whatever order a box is typed, it gives the right network or is refused, and
// any box that is suggested is the right one.
func TestBoxInEveryOrder(t *testing.T) {
	suggestion := regexp.MustCompile(`: ([-\d.,]+)$`)
	// Places are in thousandths of a degree.
	for _, place := range [][2]int{{24940, 60170}, {55270, 25200}, {-8610, 41150}, {-54620, -20460}, {-122270, 37870}, {151200, -33870}, {29900, 31200}} {
		x, y := place[0], place[1]
		paths := save(t, sketch(fmt.Sprintf("n1 %d,%d; n2 %d,%d; n3 %d,%d; w1 1,2; w2 2,3 oneway=yes", x-20, y-20, x, y, x+20, y+20)))
		right := box(float64(x-8), float64(y-5), float64(x+7), float64(y+6))
		edges := strings.Split(right.Coordinates(), ",")
		for code := range 256 {
			order := []string{edges[code&3], edges[code>>2&3], edges[code>>4&3], edges[code>>6]}
			if len(slices.Compact(slices.Sorted(slices.Values(order)))) < 4 {
				continue
			}
			typed, err := osmimport.ParseBox(strings.Join(order, ","))
			withMap := err == nil
			if withMap {
				_, err = tryGraph(t, paths, osmimport.Options{Region: typed}, nil)
			}
			if (err == nil) != slices.Equal(order, edges) {
				t.Errorf("%v for %v: error %v", order, right, err)
			} else if err != nil {
				if got := suggestion.FindStringSubmatch(err.Error()); got == nil && withMap || got != nil && got[1] != right.Coordinates() {
					t.Errorf("%v, but the box is %s", err, right.Coordinates())
				}
			}
		}
		for _, wide := range []osmimport.Box{{West: -180, South: -90, East: 180, North: 90}, box(float64(x-9000), float64(y-8000), float64(x+7000), float64(y+6000))} {
			graphOf(t, wide, paths...)
		}
	}
}

func savePBF(tb testing.TB, m *synth.Map) []string {
	tb.Helper()
	var pbf bytes.Buffer
	if err := m.WritePBF(&pbf); err != nil {
		tb.Fatal(err)
	}
	return save(tb, pbf.String())
}

var synthCenter = orb.Point{synth.CenterLon, synth.CenterLat}

func TestGrownBoxes(t *testing.T) {
	paths := savePBF(t, synth.Region(3000, 1))
	for _, n := range []int{1, 7, 300, 2000} {
		for _, aspect := range []float64{1, 0.25, 3} {
			g := graphOf(t, osmimport.Around{Center: synthCenter, Intersections: n, Aspect: aspect}, paths...)
			// Positions are random, so ties are rare.
			if len(g.Nodes) < n || len(g.Nodes) > n+1 {
				t.Errorf("a box for %d intersections holds %d", n, len(g.Nodes))
			}
			b := g.Box
			width := geo.Distance(orb.Point{b.West, synth.CenterLat}, orb.Point{b.East, synth.CenterLat})
			height := geo.Distance(orb.Point{b.West, b.South}, orb.Point{b.West, b.North})
			if n >= 300 && math.Abs(width/height/aspect-1) > 0.03 {
				t.Errorf("%v is %g m by %g m, want the ratio %g", b, width, height, aspect)
			}
			typed, err := osmimport.ParseBox(b.Coordinates())
			if err != nil {
				t.Fatal(err)
			}
			sameGraph(t, g, graphOf(t, typed, paths...))
		}
	}
}

func TestTooSmallMap(t *testing.T) {
	paths := savePBF(t, synth.Town())
	all := len(graphOf(t, nil, paths...).Nodes)
	around := osmimport.Around{Center: synthCenter, Intersections: all + 1}
	for _, o := range []osmimport.Options{{}, {Region: around}} {
		_, err := tryGraph(t, paths, o, around)
		small, ok := errors.AsType[*osmimport.TooSmallError](err)
		if !ok || small.Have != all || len(graphOf(t, small.Largest, paths...).Nodes) != all {
			t.Errorf("error %#v, want one whose box holds all %d intersections", err, all)
		}
	}
}

func TestConcurrentCuts(t *testing.T) {
	m, err := osmimport.Read(t.Context(), savePBF(t, synth.Town()), osmimport.Options{})
	if err != nil {
		t.Fatal(err)
	}
	graphs := make([]*osmimport.Graph, 4)
	var group sync.WaitGroup
	for i := range graphs {
		group.Go(func() { graphs[i], _ = m.Graph(osmimport.Around{Center: synthCenter, Intersections: 30}) })
	}
	group.Wait()
	for _, g := range graphs[1:] {
		sameGraph(t, graphs[0], g)
	}
}

func FuzzParseBox(f *testing.F) {
	f.Add("[-122.3, 37.8, -122.2, 37.9]")
	f.Add("179.5 -17 180.5 -16")
	f.Fuzz(func(t *testing.T, text string) {
		b, err := osmimport.ParseBox(text)
		if err != nil {
			return
		}
		if again, err := osmimport.ParseBox(b.Coordinates()); err != nil || again != b {
			t.Errorf("%v reads back as %v with error %v", b, again, err)
		}
	})
}
