package synth_test

import (
	"bytes"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func pbf(t *testing.T, m *synth.Map) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	must(t, m.WritePBF(&file))
	return &file
}

func graphOf(t *testing.T, m *synth.Map) *osmimport.Graph {
	t.Helper()
	read, err := osmimport.Read(t.Context(), []string{"-"}, osmimport.Options{Stdin: pbf(t, m)})
	must(t, err)
	g, err := read.Graph(nil)
	must(t, err)
	return g
}

func TestOsmiumReadsWhatWasWritten(t *testing.T) {
	osmium := testenv.Program(t, "osmium", "osmium-tool")
	var file bytes.Buffer
	p := synth.NewPBFWriter(&file, orb.Bound{})
	const nodes = 8002 // more than a block
	for i := range nodes - 1 {
		p.Node(&osm.Node{ID: osm.NodeID(i + 1), Lon: 1, Lat: 1})
	}
	p.Node(&osm.Node{ID: 1 << 40, Lon: -122.2730001, Lat: 37.872, Tags: osm.Tags{{Key: "a", Value: "b"}, {Key: "b", Value: ""}}})
	p.Way(&osm.Way{ID: 5, Nodes: osm.WayNodes{{ID: 1 << 40}, {ID: 2}}, Tags: osm.Tags{{Key: "highway", Value: "road"}}})
	p.Relation(&osm.Relation{ID: 6, Members: osm.Members{{Type: osm.TypeWay, Ref: 5, Role: "from"}, {Type: osm.TypeNode, Ref: 2, Role: "via"}}})
	must(t, p.Close())

	command := exec.CommandContext(t.Context(), osmium, "cat", "-F", "pbf", "-f", "opl,add_metadata=false")
	command.Stdin = &file
	text, err := command.Output()
	must(t, err)
	const want = "n8001 T x1 y1\nn1099511627776 Ta=b,b= x-122.2730001 y37.872\nw5 Thighway=road Nn1099511627776,n2\nr6 T Mw5@from,n2@via\n"
	if !strings.HasSuffix(string(text), want) || bytes.Count(text, []byte("\n")) != nodes+2 {
		t.Errorf("osmium's text ends with\n%s\nwant\n%s", text[len(text)-len(want):], want)
	}
}

func TestMapsAreSoundUnderBothPresets(t *testing.T) {
	for name, m := range map[string]*synth.Map{"town": synth.Town(), "grid": synth.Grid(100, 1), "region": synth.Region(7000, 1)} {
		g := graphOf(t, m)
		for _, o := range []scenario.Options{scenario.PaperOptions(), scenario.CityOptions()} {
			_, s, err := scenario.Build(t.Context(), g, o)
			must(t, err)
			if s.Parts != 1 || s.Trapped+s.Circling+s.Blind > 0 || s.Entries == 0 || s.Signals == 0 || s.Unreached > s.Links/20 {
				t.Errorf("%s: %+v", name, s)
			}
			if name == "town" && s.Unreached+len(s.Warnings) > 0 {
				t.Errorf("the town has %d unreached links and the warnings %q", s.Unreached, s.Warnings)
			}
		}
	}
}

// The ranges are those of the real cities in docs/generated-maps.md.
func TestRegionHasTheJunctionsOfACity(t *testing.T) {
	const size = 12000
	g := graphOf(t, synth.Region(size, 2))
	arms := make([]int, len(g.Nodes))
	for _, e := range g.Edges {
		if e.From != osmimport.Outside {
			arms[e.From]++
		}
		if e.To != osmimport.Outside && e.Reverse == osmimport.NoEdge {
			arms[e.To]++
		}
	}
	percent := make(map[int]float64)
	for _, count := range arms {
		percent[count] += 100 / float64(len(arms))
	}
	for count, span := range map[int][2]float64{1: {5, 30}, 2: {0, 1}, 3: {41, 75}, 4: {8, 46}} {
		if percent[count] < span[0] || percent[count] > span[1] {
			t.Errorf("%.1f%% of the intersections have %d arms, want %v", percent[count], count, span)
		}
	}
	if math.Abs(float64(len(g.Nodes))/size-1) > 0.03 {
		t.Errorf("%d intersections, want about %d", len(g.Nodes), size)
	}
}

func TestAnySmallSizeGivesAMap(t *testing.T) {
	for size := 1; size < 100; size += 7 {
		if g := graphOf(t, synth.Region(size, uint64(size))); len(g.Nodes) > 2*size+10 {
			t.Errorf("%d intersections for the size %d", len(g.Nodes), size)
		}
	}
	if g := graphOf(t, synth.Grid(50, 1)); len(g.Nodes) != 49 {
		t.Errorf("the grid has %d intersections, want 7 × 7", len(g.Nodes))
	}
}

func TestTheSeedDecidesTheBytes(t *testing.T) {
	for _, generate := range []func(int, uint64) *synth.Map{synth.Region, synth.Grid} {
		first, again, other := pbf(t, generate(500, 1)), pbf(t, generate(500, 1)), pbf(t, generate(500, 2))
		if first.String() != again.String() || first.String() == other.String() {
			t.Error("the map does not follow the seed")
		}
	}
}
