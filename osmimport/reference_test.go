package osmimport_test

import (
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/osmimport"
)

// The figures come from a separate implementation of the same rules.
func TestReferenceCounts(t *testing.T) {
	for _, c := range []struct {
		file, box             string
		nodes, links, entries int
	}{
		{"berkeley-2017", "-122.2854,37.8602,-122.2606,37.8798", 409, 1174, 71},
		{"berkeley-2017", "-122.3025,37.8487,-122.2435,37.8953", 2063, 5810, 108},
		{"la-mosaic", "-118.2681,34.032,-118.2319,34.062", 736, 2011, 109},
		{"nyc-mosaic", "-74.0189,40.7231,-73.9611,40.7669", 1435, 2885, 60},
		{"milan", "9.1114,45.4089,9.2686,45.5191", 12355, 25113, 196},
	} {
		box, err := osmimport.ParseBox(c.box)
		if err != nil {
			t.Fatal(err)
		}
		m, err := osmimport.Read(t.Context(), []string{testenv.Shared(t, "osm/"+c.file+".osm.pbf")}, osmimport.Options{Region: box})
		if err != nil {
			t.Fatal(err)
		}
		g, err := m.Graph(nil)
		if err != nil {
			t.Fatal(err)
		}
		links, entries := 0, 0
		for _, e := range g.Edges {
			if e.To != osmimport.Outside {
				links++
			}
			if e.From == osmimport.Outside {
				entries++
			}
		}
		for _, pair := range [][2]int{{len(g.Nodes), c.nodes}, {links, c.links}, {entries, c.entries}} {
			if math.Abs(float64(pair[0]-pair[1])) > 0.02*float64(pair[1]) {
				t.Errorf("%s %s: counted %d, want %d within 2%%", c.file, c.box, pair[0], pair[1])
			}
		}
	}
}

func TestRealTownInEveryEncoding(t *testing.T) {
	dir := testenv.Shared(t, "osm/format/generated")
	for _, region := range []osmimport.Region{nil, osmimport.Box{West: -122.31, South: 37.895, East: -122.3, North: 37.905}} {
		want := graphOf(t, region, filepath.Join(dir, "albany-zlib.osm.pbf"))
		for _, name := range []string{"-locways.osm.pbf", "-lz4.osm.pbf", "-nodense.osm.pbf", "-raw.osm.pbf", ".overpass.json"} {
			t.Run(name, func(t *testing.T) { sameGraph(t, want, graphOf(t, region, filepath.Join(dir, "albany"+name))) })
		}
	}
}

func TestRealCityAsOsmiumWritesIt(t *testing.T) {
	osmium, city := testenv.Program(t, "osmium", "osmium-tool"), testenv.Shared(t, "osm/portland.osm.pbf")
	region := must(osmimport.Describe(t.Context(), city, osmimport.Options{})).Suggestion
	want := graphOf(t, region, city)
	if err := consistent(want); err != nil || len(want.Restrictions) == 0 {
		t.Errorf("%d restrictions, and error %v", len(want.Restrictions), err)
	}
	for _, command := range []string{"cat -f osm", "add-locations-to-ways --ignore-missing-nodes -f pbf", "add-locations-to-ways --ignore-missing-nodes -f osm"} {
		converted := must(exec.CommandContext(t.Context(), osmium, append(strings.Fields(command), city)...).Output())
		t.Run(command, func(t *testing.T) { sameGraph(t, want, graphOf(t, region, save(t, string(converted))...)) })
	}
}
