package main

import (
	"io"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/internal/testing/testenv"
)

// standIns give each tutorial's commands what its reader downloads or brings.
var standIns = map[string]func(*testing.T, *exec.Cmd){
	"tutorial-paper.md": func(t *testing.T, command *exec.Cmd) {
		server := httptest.NewServer(&overpassMock{queries: make([]string, 3)}) // past the query that fails
		t.Cleanup(server.Close)
		command.Env = append(command.Environ(), "OSMNET_OVERPASS_URL="+server.URL)
	},
	"tutorial-city.md": func(t *testing.T, command *exec.Cmd) {
		if err := atomicfile.Write(filepath.Join(command.Dir, "norcal-latest.osm.pbf"), writeSmallBerkeley); err != nil {
			t.Fatal(err)
		}
	},
	"tutorial-import.md": func(t *testing.T, command *exec.Cmd) {
		for _, folder := range []string{"netimport/internal/sumo/testdata", "cmd/osmnet/testdata/tutorial"} {
			if err := os.CopyFS(command.Dir, os.DirFS(filepath.Join(testenv.Root(), folder))); err != nil {
				t.Fatal(err)
			}
		}
	},
}

// writeSmallBerkeley writes a map with a place of that name, and four signals where four streets cross.
func writeSmallBerkeley(w io.Writer) error {
	const side, spacing = 4, 0.002
	corner := orb.Point{-122.272, 37.868}
	id := func(column, row int) osm.NodeID { return osm.NodeID(1 + column + side*row) }
	file := synth.NewPBFWriter(w, corner.Bound().Pad(side*spacing))
	for row := range side {
		for column := range side {
			node := &osm.Node{ID: id(column, row), Lon: corner.Lon() + spacing*float64(column), Lat: corner.Lat() + spacing*float64(row)}
			if 0 < min(column, row) && max(column, row) < side-1 {
				node.Tags = osm.Tags{{Key: "highway", Value: "traffic_signals"}}
			}
			file.Node(node)
		}
	}
	file.Node(&osm.Node{ID: id(0, side), Lon: corner.Lon(), Lat: corner.Lat(), Tags: osm.Tags{{Key: "place", Value: "city"}, {Key: "name", Value: "Berkeley"}}})
	for street := 1; street < side-1; street++ {
		var east, north osm.WayNodes
		for i := range side {
			east, north = append(east, osm.WayNode{ID: id(i, street)}), append(north, osm.WayNode{ID: id(street, i)})
		}
		for i, nodes := range []osm.WayNodes{east, north} {
			file.Way(&osm.Way{ID: osm.WayID(2*street + i), Nodes: nodes, Tags: osm.Tags{{Key: "highway", Value: "secondary"}}})
		}
	}
	return file.Close()
}
