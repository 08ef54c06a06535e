package geojson

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/paulmach/orb"
	orbjson "github.com/paulmach/orb/geojson"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
)

func collection(t *testing.T, n *model.Network, s *model.Solution) *orbjson.FeatureCollection {
	t.Helper()
	var b strings.Builder
	if err := Write(&b, n, s); err != nil {
		t.Fatal(err)
	}
	c, err := orbjson.UnmarshalFeatureCollection([]byte(b.String()))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestAvenue(t *testing.T) {
	c := collection(t, fixture.Avenue(0), fixture.GreenWave())
	if len(c.Features) != 3+6+4+2 || c.ExtraMembers["attribution"] != fixture.Attribution {
		t.Fatalf("%d features, with %v", len(c.Features), c.ExtraMembers)
	}
	road := func(p orbjson.Properties) orbjson.Properties {
		p["name"], p["class"], p["lanes"], p["osm_ways"] = "Long Avenue", "residential", 1.0, "100"
		p["length_m"], p["travel_time_s"], p["flow_vph"] = 225.0, 15.0, 600.0
		return p
	}
	nearly := cmp.Comparer(func(a, b float64) bool { return math.Abs(a-b) < 1e-9 })
	for i, want := range map[int]orbjson.Properties{
		0: {"kind": "intersection", "name": "Long Avenue & Street 1", "node_id": 10.0, "signal": true, "offset": 0.0, "offset_s": 0.0},
		1: {"kind": "intersection", "name": "Long Avenue & Street 2", "node_id": 20.0, "signal": true, "offset": 0.25, "offset_s": 15.0},
		4: road(orbjson.Properties{
			"kind": "link", "link_id": 1.0, "from": 10.0, "to": 20.0, "green_split": 12.5 / 60,
			"queue_veh": 0.0, "zero_offset_queue_veh": 10 * math.Sqrt2 / (2 * math.Pi),
		}),
		12: road(orbjson.Properties{"kind": "exit", "from": 30.0}),
		14: {"kind": "dropped", "reason": "stray signal"},
	} {
		if diff := cmp.Diff(want, c.Features[i].Properties, nearly); diff != "" {
			t.Errorf("feature %d: %s", i, diff)
		}
	}
}

func TestAnImportedNetworkKeepsItsIDsOffsetsAndMetres(t *testing.T) {
	c := collection(t, fixture.Imported(), nil)
	want := orbjson.Properties{
		"kind": "intersection", "name": "Long Avenue & Street 2", "node_id": 20.0, "ref": "J1", "signal_ref": "C1",
		"signal": true, "cycle_s": 30.0, "offset": 2.0 / 3, "offset_s": 20.0,
	}
	if diff := cmp.Diff(want, c.Features[1].Properties); diff != "" {
		t.Error(diff)
	}
	if line := (orb.LineString{{0, 0}, {222.639, 0}}); !orb.Equal(c.Features[4].Geometry, line) || c.ExtraMembers["crs"] == nil {
		t.Errorf("link 1 runs along %v, with %v", c.Features[4].Geometry, c.ExtraMembers)
	}
}

func TestNoOffsetsWithoutASolution(t *testing.T) {
	for _, f := range collection(t, fixture.Avenue(0), nil).Features {
		if f.Properties["offset"] != nil || f.Properties["queue_veh"] != nil {
			t.Errorf("properties %v", f.Properties)
		}
	}
}

func TestLinesAreCutAtThe180thMeridian(t *testing.T) {
	for _, c := range []struct {
		line orb.LineString
		want orb.Geometry
	}{
		{orb.LineString{{179, 0}, {-177, 4}}, orb.MultiLineString{{{179, 0}, {180, 1}}, {{-180, 1}, {-177, 4}}}},
		{orb.LineString{{-179, 0}, {179, 2}, {178, 2}}, orb.MultiLineString{{{-179, 0}, {-180, 1}}, {{180, 1}, {179, 2}, {178, 2}}}},
		{orb.LineString{{180, 0}, {-179, 2}}, orb.LineString{{-180, 0}, {-179, 2}}},
		{orb.LineString{{1, 2}}, orb.Point{1, 2}},
	} {
		if got := line(&scene.Scene{}, c.line).Coordinates; !orb.Equal(got, c.want) {
			t.Errorf("%v becomes %v, want %v", c.line, got, c.want)
		}
	}
}

func TestLoadsInGeoPandas(t *testing.T) {
	testenv.PythonModule(t, "geopandas", "python3-geopandas")
	cases := fixture.Cases(t)
	var paths []string
	for _, c := range cases {
		paths = append(paths, c.Save(t, ".geojson", Write))
	}
	loaded := fixture.Python[[]struct {
		CRS          int
		Kinds        map[string]int
		Widest, Cost float64
		Names        []string
	}](t, "testdata/load.py", paths...)
	for i, c := range cases {
		got, n := loaded[i], c.Network
		counts := []int{got.Kinds["intersection"], got.Kinds["link"] + got.Kinds["entry"], got.Kinds["exit"], got.Kinds["dropped"]}
		if want := []int{len(n.Intersections), len(n.Links), len(n.Exits), len(n.Dropped)}; !slices.Equal(counts, want) {
			t.Errorf("%s: counts %v, want %v", c.Name, counts, want)
		}
		if got.CRS != 4326 || got.Widest > 0.1 {
			t.Errorf("%s: EPSG:%d, and a feature %g° wide", c.Name, got.CRS, got.Widest)
		}
		if c.Solution != nil && math.Abs(got.Cost-c.Solution.Upper) > 1e-6 {
			t.Errorf("%s: the queues cost %g, want %g", c.Name, got.Cost, c.Solution.Upper)
		}
		for _, link := range n.Links {
			if link.Name != "" && !slices.Contains(got.Names, link.Name) {
				t.Errorf("%s: the name %q is lost", c.Name, link.Name)
			}
		}
	}
}
