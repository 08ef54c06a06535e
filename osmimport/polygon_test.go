package osmimport_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/osmimport/internal/outline"
)

// The same shape in each form: a square with a hole, an island in the hole, and a part far off.
var outlines = map[string]string{
	"MultiPolygon": `{"type":"MultiPolygon","coordinates":[
		[[[0,0],[6,0],[6,6],[0,6],[0,0]],[[1,1],[5,1],[5,5],[1,5],[1,1]]],
		[[[2.5,2.5,99],[3.5,2.5,99],[3,3.5,99]]], [[[10,0],[11,0],[11,1],[10,1]]]]}`,
	"FeatureCollection": "\ufeff" + `{"type":"FeatureCollection","features":[
		{"type":"Feature","geometry":{"type":"Point","coordinates":[3,3]}}, {"type":"Feature","geometry":null},
		{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[2.5,2.5],[3.5,2.5],[3,3.5]]]}},
		{"type":"Feature","geometry":{"type":"GeometryCollection","geometries":[
			{"type":"Polygon","coordinates":[[[0,0],[0,6],[6,6],[6,0]],[[1,1],[5,1],[5,5],[1,5]]]},
			{"type":"Polygon","coordinates":[[[10,0],[11,0],[11,1],[10,1]]]}]}}]}`,
	"poly": strings.ReplaceAll("town|1| 0 0| 0.6E+01 0|\t6\t6| 0 6|END|!2|1 1|5 1|5 5|1 5|END||island|2.5 2.5|3.5 2.5|3 3.5|END|4|10 0|11 0|11 1|10 1|END|END|", "|", "\r\n"),
}

func TestPolygonFiles(t *testing.T) {
	// Dead ends at: the rim, the hole, the island, the hole's edge, the far part, between the parts.
	paths := save(t, sketch(`n1 500,500; n2 2000,2000; n3 3000,3000; n4 1000,3000; n5 10500,500; n6 8000,500; w1 1,2; w2 3,4; w3 5,6`))
	for name, text := range outlines {
		polygon, err := osmimport.ReadPolygon(save(t, text)[0])
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		g := graphOf(t, polygon, paths...)
		if got := edgeNames(g); got != ".>1 .>5 1>. 3>4 4>3 5>." || g.Region != "--polygon map0" || g.Box != box(0, 0, 11000, 6000) {
			t.Errorf("%s: edges %s in %s, %v", name, got, g.Region, g.Box)
		}
	}
}

func TestBadPolygonFiles(t *testing.T) {
	geoJSON := func(ring string) string { return `{"type":"Polygon","coordinates":[[` + ring + `]]}` }
	for want, text := range map[string]string{
		"is empty":                 " \n",
		"XML or HTML":              "<kml/>",
		"binary":                   "\x00\x00\x27\x0a\x00\x00",
		"line 2: not valid JSON":   "{\n,",
		"must start with {":        "// a comment\n" + geoJSON(""),
		"no Polygon":               `{"type":"LineString","coordinates":[[0,0],[1,1]]}`,
		"not rings of":             geoJSON("[0,0],[1],[1,1]"),
		"fewer than three":         geoJSON("[0,0],[1,1],[0,0]"),
		"no area":                  geoJSON("[0,0],[1,0],[2,0]"),
		"latitude,longitude order": geoJSON("[37,-122],[38,-122],[38,-121]"),
		"EPSG:4326":                geoJSON("[500000,4100000],[501000,4100000],[500000,4101000]"),
		"round the Earth":          geoJSON("[0,80],[120,81],[-120,80]"),
		"limit of 30000 sections":  "a\n" + strings.Repeat("1\nEND\n", 30_001),
		"too many of its holes":    "a\n" + strings.Repeat("1\n0 0\n1 0\n1 1\nEND\n", 900) + strings.Repeat("!1\n0 0\n1 0\n1 1\nEND\n", 900) + "END\n",
		"last END is missing":      "a\n1\n0 0\n1 0\n1 1\nEND\n",
		`line 4: "1,5 0"`:          "a\n1\n0 0\n1,5 0\n1 1\nEND\nEND\n",
		"after the last END":       "a\n1\n0 0\n1 0\n1 1\nEND\nEND\n2\n",
	} {
		path := save(t, text)[0]
		_, err := osmimport.ReadPolygon(path)
		wantError(t, err, want)
		wantError(t, err, path)
	}
}

func TestPolygonAgreesWithOrb(t *testing.T) {
	town := synth.Grid(2000, 1)
	paths := savePBF(t, town)
	all := graphOf(t, nil, paths...).Nodes
	random := rand.New(rand.NewPCG(1, 0))
	star := func(points int, size float64) (ring orb.Ring) {
		for i := range points {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(points))
			radius := size * (town.Bound().Top() - synth.CenterLat) * (1 + random.Float64())
			ring = append(ring, orb.Round(orb.Point{synth.CenterLon + radius*cos, synth.CenterLat + radius*sin}, 1e7).(orb.Point))
		}
		return append(ring, ring[0])
	}
	for _, points := range []int{5, 40, 700} {
		shape := orb.Polygon{star(points, 0.5), star(points, 0.15)}
		polygon, err := osmimport.NewPolygon(orb.MultiPolygon{shape})
		if err != nil {
			t.Fatal(err)
		}
		var want []osmimport.Node
		for _, n := range all {
			if planar.PolygonContains(shape, n.Point) {
				want = append(want, n)
			}
		}
		if got := graphOf(t, polygon, paths...).Nodes; fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("a star of %d points holds %d nodes, and by orb %d", points, len(got), len(want))
		}
	}
}

func TestPolygonInPartsAcrossThe180thMeridian(t *testing.T) {
	polygon, err := osmimport.NewPolygon(orb.MultiPolygon{
		{{{-180, 0}, {-179, 0}, {-179, 1}, {-180, 1}}}, {{{179, 0}, {180, 0}, {180, 1}, {179, 1}}},
	})
	if err != nil || polygon.Bound() != box(179000, 0, -179000, 1000) {
		t.Errorf("bound %v, error %v", polygon.Bound(), err)
	}
}

func FuzzPolygon(f *testing.F) {
	for _, text := range outlines {
		f.Add(strings.TrimPrefix(text, "\ufeff"))
	}
	m, err := osmimport.Read(f.Context(), save(f, sketch("n1 500,500; n2 3000,3000; w1 1,2")), osmimport.Options{})
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		shape, err := outline.Parse([]byte(text))
		if err != nil {
			return
		}
		polygon, err := osmimport.NewPolygon(shape)
		if err != nil {
			return
		}
		if g, err := m.Graph(polygon); err == nil && !g.Box.Contains(g.Nodes[0].Point) {
			t.Errorf("%v is in the polygon but not in its box %v", g.Nodes[0].Point, g.Box)
		}
	})
}
