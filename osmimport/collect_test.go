package osmimport

import (
	"context"
	"io"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// streets writes a row of separate streets, a tenth of a degree apart, and opens it.
func streets(t *testing.T, count int, waysFirst bool) *inputs {
	t.Helper()
	path := filepath.Join(t.TempDir(), "streets")
	err := atomicfile.Write(path, func(w io.Writer) error {
		p := synth.NewPBFWriter(w, orb.Bound{})
		for _, ways := range []bool{waysFirst, !waysFirst} {
			for i := range count {
				a, b := osm.NodeID(2*i+1), osm.NodeID(2*i+2)
				if ways {
					p.Way(&osm.Way{ID: osm.WayID(a), Nodes: osm.WayNodes{{ID: a}, {ID: b}}, Tags: osm.Tags{{Key: "highway", Value: "road"}}})
				} else {
					p.Node(&osm.Node{ID: a, Lon: float64(i) / 10})
					p.Node(&osm.Node{ID: b, Lon: float64(i) / 10, Lat: 0.001})
				}
			}
		}
		return p.Close()
	})
	if err != nil {
		t.Fatal(err)
	}
	in, err := openInputs(t.Context(), []string{path}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(in.close)
	return in
}

func TestOnlyTheRegionIsKept(t *testing.T) {
	for waysFirst, wantPasses := range map[bool]int{false: 1, true: 2} {
		in, passes := streets(t, 1000, waysFirst), 0
		c := newCollector(Box{0.95, -1, 1.05, 1}.window(), in.classes, false)
		err := c.collect(t.Context(), func(ctx context.Context, r element.Request) error {
			passes++
			return in.scan(ctx, r)
		})
		if err != nil || len(c.nodes) != 2 || len(c.ways) != 1 || passes != wantPasses {
			t.Errorf("ways first %t: kept %d nodes and %d ways in %d passes, with error %v", waysFirst, len(c.nodes), len(c.ways), passes, err)
		}
		m, err := in.readAround(t.Context(), Around{Center: orb.Point{1, 0}, Intersections: 6})
		if err != nil || len(m.vertices) < 6 || len(m.vertices) > 20 {
			t.Errorf("ways first %t: a centre kept %d nodes, with error %v", waysFirst, len(m.vertices), err)
		}
	}
}

func TestNodesOverTheBudgetAreFetchedLater(t *testing.T) {
	in := streets(t, 10, false)
	var graphs [2]*Graph
	for i, budget := range []int{3, 100} {
		c := newCollector(world, in.classes, false)
		c.nodeBudget = budget
		err := c.collect(t.Context(), in.scan)
		if err == nil {
			graphs[i], err = c.assemble().Graph(nil)
		}
		if err != nil || c.overflowed != (budget == 3) {
			t.Fatalf("budget %d: overflowed %t, with error %v", budget, c.overflowed, err)
		}
	}
	if !reflect.DeepEqual(graphs[0], graphs[1]) {
		t.Errorf("got %v, want %v", graphs[0], graphs[1])
	}
}
