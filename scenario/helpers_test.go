package scenario_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

func readGraph(tb testing.TB, path string, region osmimport.Region) *osmimport.Graph {
	tb.Helper()
	m, err := osmimport.Read(tb.Context(), []string{path}, osmimport.Options{Region: region})
	if err != nil {
		tb.Fatal(err)
	}
	g, err := m.Graph(nil)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func sharedGraph(tb testing.TB, city string, region osmimport.Region) *osmimport.Graph {
	tb.Helper()
	return readGraph(tb, testenv.Shared(tb, "osm/"+city+".osm.pbf"), region)
}

func build(tb testing.TB, g *osmimport.Graph, o scenario.Options) (*model.Network, *scenario.Summary) {
	tb.Helper()
	n, summary, err := scenario.Build(tb.Context(), g, o)
	if err != nil {
		tb.Fatal(err)
	}
	return n, summary
}

// approach returns the link that comes to an intersection on a way.
func approach(t *testing.T, n *model.Network, way int64, to model.IntersectionID) *model.Link {
	t.Helper()
	for i := range n.Links {
		if l := &n.Links[i]; l.To == to && l.Ways[len(l.Ways)-1] == way {
			return l
		}
	}
	t.Fatalf("no link comes to intersection %d on way %d", to, way)
	return nil
}

// ratiosFrom returns the turn ratios of a link, exits included, by the way that each leads to.
func ratiosFrom(n *model.Network, from *model.Link) map[int64]float64 {
	ratios, index := map[int64]float64{}, model.NewIndex(n)
	for _, t := range n.Turns {
		if t.From == from.ID {
			ratios[n.Links[index.Link(t.To)].Ways[0]] = t.Ratio
		}
	}
	for _, exit := range n.Exits {
		for _, t := range exit.Turns {
			if t.From == from.ID {
				ratios[exit.Ways[0]] = t.Ratio
			}
		}
	}
	return ratios
}

// wantNear compares to a share of 2e-3, since a map has centimetres and the
// radius of the Earth has several conventions.
func wantNear[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(2e-3, 1e-9)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func townGraph(t *testing.T) *osmimport.Graph {
	t.Helper()
	path := filepath.Join(t.TempDir(), "town.osm.pbf")
	if err := atomicfile.Write(path, synth.Town().WritePBF); err != nil {
		t.Fatal(err)
	}
	return readGraph(t, path, nil)
}
