package graphml

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/internal/testing/testenv"
)

type element struct {
	ID     string `xml:"id,attr"`
	Name   string `xml:"attr.name,attr"`
	Source string `xml:"source,attr"`
	Target string `xml:"target,attr"`
	Data   []struct {
		Key   string `xml:"key,attr"`
		Value string `xml:",chardata"`
	} `xml:"data"`
}

type document struct {
	Keys  []element `xml:"key"`
	Nodes []element `xml:"graph>node"`
	Edges []element `xml:"graph>edge"`
}

func (d *document) attributes(e element) map[string]string {
	values := make(map[string]string)
	for _, data := range e.Data {
		values[d.Keys[slices.IndexFunc(d.Keys, func(key element) bool { return key.ID == data.Key })].Name] = data.Value
	}
	return values
}

func TestAvenue(t *testing.T) {
	var b strings.Builder
	n := fixture.Renamed()
	n.Exits[3].Ways = []int64{100, 7}
	if err := Write(&b, n, fixture.GreenWave()); err != nil {
		t.Fatal(err)
	}
	var d document
	if err := xml.Unmarshal([]byte(b.String()), &d); err != nil {
		t.Fatal(err)
	}
	signal := map[string]string{
		"x": "0.002", "y": "0", "street_count": "4", "highway": "traffic_signals",
		"signal": "True", "boundary": "False", "offset": "0.25", "offset_s": "15",
	}
	exit := map[string]string{
		"kind": "exit", "link_id": "9", "osmid": "[100, 7]", "name": "Long Avenue", "highway": "residential", "oneway": "True",
		"link_lanes": "1", "length": "225", "travel_time": "15", "speed_kph": "54", "flow_vph": "600",
		"queue_veh": "0", "zero_offset_queue_veh": "0", "geometry": "LINESTRING (0.004 0, 0.006 0)",
	}
	if diff := cmp.Diff(signal, d.attributes(d.Nodes[1])) + cmp.Diff(exit, d.attributes(d.Edges[9])); diff != "" {
		t.Error(diff)
	}
	if entry := d.Edges[0]; entry.Source != "-1" || entry.Target != "10" || d.attributes(entry)["name"] != fixture.Names[0] {
		t.Errorf("first edge %+v", entry)
	}
}

func TestLoadsInOSMnxAndNetworkX(t *testing.T) {
	testenv.PythonModule(t, "osmnx", "python3-osmnx")
	cases := fixture.Cases(t)
	var paths []string
	for _, c := range cases {
		paths = append(paths, c.Save(t, ".graphml", Write))
	}
	// Names fails to decode if OSMnx has made a list of one.
	loaded := fixture.Python[[]struct {
		NetworkX, Edges, Rows, Intersections, Keys int
		Length, Cost                               float64
		Names                                      []string
		Route                                      []int
	}](t, "testdata/load.py", paths...)
	for i, c := range cases {
		got, n := loaded[i], c.Network
		edges := len(n.Links) + len(n.Exits)
		if got.NetworkX != edges || got.Edges != edges || got.Rows != edges || got.Intersections != len(n.Intersections) {
			t.Errorf("%s: %+v, want %d edges and %d intersections", c.Name, got, edges, len(n.Intersections))
		}
		if c.Solution != nil && math.Abs(got.Cost-c.Solution.Upper) > 1e-6 {
			t.Errorf("%s: the queues cost %g, want %g", c.Name, got.Cost, c.Solution.Upper)
		}
		switch c.Name {
		case "solved":
			if got.Length != 2250 || got.Keys != 0 || !slices.Equal(got.Route, []int{10, 20, 30}) {
				t.Errorf("solved: %+v", got)
			}
		case "loop":
			if got.Keys != 1 {
				t.Errorf("parallel edges have keys up to %d, want 1", got.Keys)
			}
		case "renamed":
			for _, name := range []string{fixture.Names[0], fixture.Names[1], "[1, 2] ", fixture.Names[3], "-two\nlines\uFFFD"} {
				if !slices.Contains(got.Names, name) {
					t.Errorf("no %q among %q", name, got.Names)
				}
			}
		}
	}
}
