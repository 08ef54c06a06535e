package scenario_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

func buildMap(t *testing.T, name string, o scenario.Options) (*model.Network, *scenario.Summary) {
	t.Helper()
	box := osmimport.Box{West: -0.003, South: -0.003, East: 0.003, North: 0.003}
	return build(t, readGraph(t, filepath.Join("testdata", "maps", name+".osm"), box), o)
}

// Each map says in a comment what is right. The facts are as in [TestJunctions].
func TestMaps(t *testing.T) {
	const crossroads = "signal 1: 101 103 | 102 104"
	twoRoads := []string{"signal 5: 101 | 105", "signal 6: 102 | 106", "route 101: 101 105", "route 102: 102 106"}
	for name, want := range map[string][]string{
		"wye-is-no-dual-carriageway": {"signal 2: 101 | 104"},
		"left-hand-dual-side":        {"left", "signal 1 2: 101 102 | 103 105"},
		"mini-roundabout-left":       {"left", "signs 101: give_way"},
		"driving-side-tag":           {"left", crossroads},
		"stop-east-west":             {"signs 101: stop", "signs 102: none", "signs 103: stop", "signs 104: none"},
		"all-way-stop":               {"signs 101: stop", "signs 102: stop", "signs 103: stop", "signs 104: stop", "signs 105: none", "signs 106: none"},
		"turn-lanes-left-only":       {"signal 1: 101 | 102 104 | 103", "turns 103: 104"},
		"turn-lanes-no-left":         {crossroads, "turns 103: 101 102", "lanes 103: 2, [0 1] to 101 102"},
		"lanes-from-turn-lanes":      {crossroads, "lanes 103: 4, [0] to 102, [1 2] to 101, [3] to 104"},
		"bus-lane":                   {"signal 1: 101 | 102 | 103 | 104", "lanes 102: 2", "lanes 103: 2", "lanes 104: 2"},
		"dual-carriageway-tip":       {"signal 2: 103 | 104", "turns 101: 103", "route 103: 102 104"},
		"slip-road-hairpin":          {"signal 1: 101 106 | 102 105", "turns 104: 105 107", "turns 107: 103", "turns 105: 101 102 104 106"},
		"bollard":                    twoRoads,
		"private-gate":               twoRoads,
		"parallel-carriageways":      {"signal 1 2: 101 102 | 103 105"},
		"split-by-median":            {"signal 1 2: 101 102 | 103 105"},
		"crossings-on-every-arm":     {crossroads},
		"only-into-service":          {"signal 1: 102 104 | 103", "turns 103:", "turns 102: 104", "turns 104: 102"},
		"service-road-signal":        {"signal 1: 101 102 | walk"},
		"level-crossing-lights": {
			crossroads, "skipped 2: lights of a level crossing", "skipped 4: lights of a level crossing", "skipped 5: lights of a level crossing",
		},
	} {
		t.Run(name, func(t *testing.T) {
			o := scenario.CityOptions()
			n, summary := buildMap(t, name, o)
			checkNetwork(t, n, o)
			wantFacts(t, n, summary, want)
		})
	}
}

func TestThroughTrafficShunsDestinationOnlyStreets(t *testing.T) {
	n, _ := buildMap(t, "destination-only", scenario.CityOptions())
	open := approach(t, n, 104, 4).Flow
	for _, l := range []*model.Link{approach(t, n, 103, 1), approach(t, n, 103, 2), approach(t, n, 105, 5), approach(t, n, 105, 6)} {
		if l.Flow > open/4 {
			t.Errorf("way %d carries %.1f veh/h, and the open lane %.1f", l.Ways[0], l.Flow, open)
		}
	}
}

func TestSignsDecideWhoGivesWay(t *testing.T) {
	n, _ := buildMap(t, "stop-east-west", scenario.CityOptions())
	l := layoutOf(t, n)
	for _, m := range l.Movements {
		if stops := lastWay(l, m.From)%2 == 1; m.Kind == model.Through && stops != (len(m.YieldsTo) > 0) {
			t.Errorf("going straight from way %d gives way to %v", lastWay(l, m.From), m.YieldsTo)
		}
	}
}

func TestThePaperPresetReadsNoDetail(t *testing.T) {
	paths, _ := filepath.Glob("testdata/maps/*.osm")
	for _, path := range paths {
		n, s := buildMap(t, strings.TrimSuffix(filepath.Base(path), ".osm"), scenario.PaperOptions())
		if n.DriveOnLeft || s.Signs+s.Barred+s.MarkedLinks+s.Blind > 0 {
			t.Errorf("%s: %+v", path, s)
		}
	}
}

func TestWhatDecidesTheDrivingSide(t *testing.T) {
	const london, paris, atSea = 51.5, 48.9, 0.0
	for _, tt := range []struct {
		name     string
		latitude float64
		// tagged is how many of the edges keep their tags.
		tagged   int
		wantLeft bool
		wantBy   string
	}{
		{"driving-side-tag", paris, 8, true, "tags"},
		{"driving-side-tag", paris, 2, false, "Earth"},
		{"driving-side-tag", atSea, 2, true, "tags"},
		{"driving-side-tag", atSea, 0, false, "default"},
		{"driving-side-tag", london, 0, true, "Earth"},
		{"left-hand-dual-side", paris, 0, false, "Earth"},
		{"left-hand-dual-side", atSea, 0, true, "dual carriageways"},
		{"split-by-median", atSea, 0, false, "dual carriageways"},
	} {
		g := readGraph(t, "testdata/maps/"+tt.name+".osm", nil)
		for i := range g.Nodes {
			g.Nodes[i].Point[1] += tt.latitude
		}
		for i := range g.Edges {
			g.Edges[i].Spans[0].KeepsLeft = i < tt.tagged
		}
		o := scenario.PaperOptions()
		o.DrivingSide = scenario.SideAuto
		if n, s := build(t, g, o); n.DriveOnLeft != tt.wantLeft || !strings.Contains(s.SideEvidence, tt.wantBy) {
			t.Errorf("%+v: left is %v, by %s", tt, n.DriveOnLeft, s.SideEvidence)
		}
	}
}
