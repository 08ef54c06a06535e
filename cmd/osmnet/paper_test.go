package main

import (
	"fmt"
	"io"
	"maps"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/osmimport"
)

// The mock's world is a grid of streets round Los Angeles, with a way for each block.
const gridSide, gridSpacing = 80, 0.002

func gridPoint(node int) orb.Point {
	// The sine keeps crossings from lying at equal distances from the centre.
	along := func(i int) float64 { return gridSpacing * (float64(i-gridSide/2) + math.Sin(float64(node))/5) }
	return orb.Point{-118.25 + along(node%gridSide), 34.047 + along(node/gridSide)}
}

// writeGrid answers as Overpass does: the ways that meet a box, whole, after their nodes.
func writeGrid(w io.Writer, box orb.Bound) {
	nodes := map[int]bool{}
	var ways strings.Builder
	for way := range 2 * gridSide * gridSide {
		from := way / 2
		to := from + []int{1, gridSide}[way%2]
		if to >= gridSide*gridSide || way%2 == 0 && to%gridSide == 0 || !box.Intersects(gridPoint(from).Bound().Extend(gridPoint(to))) {
			continue
		}
		nodes[from], nodes[to] = true, true
		fmt.Fprintf(&ways, `<way id="%d"><nd ref="%d"/><nd ref="%d"/><tag k="highway" v="residential"/><tag k="name" v="A &amp; B"/></way>`, way+1, from+1, to+1)
	}
	fmt.Fprint(w, `<?xml version="1.0" encoding="UTF-8"?><osm version="0.6"><note>A licence.</note><meta osm_base="2026-01-01T00:00:00Z"/>`)
	for _, node := range slices.Sorted(maps.Keys(nodes)) {
		fmt.Fprintf(w, `<node id="%d" lat="%.7f" lon="%.7f"/>`, node+1, gridPoint(node).Lat(), gridPoint(node).Lon())
	}
	fmt.Fprint(w, ways.String(), "</osm>")
}

var datedQuery = regexp.MustCompile(`^\[out:xml\]\[timeout:\d+\]\[date:"2019-11-01T00:00:00Z"\];\nway\[.*\](\(.*\))->`)

// An overpassMock serves the grid, and fails its third query half-way.
type overpassMock struct {
	slot    sync.Mutex
	queries []string
}

func (m *overpassMock) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	m.slot.Lock()
	defer m.slot.Unlock()
	match := datedQuery.FindStringSubmatch(r.FormValue("data"))
	var box orb.Bound
	if match == nil {
		http.Error(w, "not a query for the paper's date", http.StatusBadRequest)
	} else if _, err := fmt.Sscanf(match[1], "(%f,%f,%f,%f)", &box.Min[1], &box.Min[0], &box.Max[1], &box.Max[0]); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
	} else if m.queries = append(m.queries, match[1]); len(m.queries) == 3 {
		fmt.Fprint(w, `<osm version="0.6"><remark> runtime error: Query timed out </remark></osm>`)
	} else {
		writeGrid(w, box)
	}
}

// The server is on loopback: no test reaches a real Overpass server.
func TestPaperFetchResumesAndGivesTheWholeCity(t *testing.T) {
	mock := new(overpassMock)
	server := httptest.NewServer(mock)
	defer server.Close()
	out := t.TempDir()
	run := func() (string, error) {
		text, err := exec.CommandContext(t.Context(), "osmnet", "paper", "--fetch", "--endpoint", server.URL, "--cases", "LA-1", "-o", out).CombinedOutput()
		return string(text), err
	}
	if text, err := run(); err == nil || !strings.Contains(text, "Query timed out") {
		t.Fatalf("error %v, want the server's remark in:\n%s", err, text)
	}
	for range 2 {
		if text, err := run(); err != nil || !strings.Contains(text, " 733 (733) ") || strings.Contains(text, "‡") {
			t.Fatalf("error %v, want a genuine row of LA-1 in:\n%s", err, text)
		}
	}
	server.Close()
	if tiles := slices.Compact(slices.Sorted(slices.Values(mock.queries))); len(mock.queries) != len(tiles)+1 || len(tiles) > 20 {
		t.Errorf("asked for %v, want a few tiles, and only the failed one twice", mock.queries)
	}

	fetched, _ := filepath.Glob(filepath.Join(out, "maps", "*"))
	var world strings.Builder
	writeGrid(&world, orb.Point{}.Bound().Pad(180))
	whole := filepath.Join(out, "whole.osm")
	if err := os.WriteFile(whole, []byte(world.String()), 0o666); err != nil || len(fetched) != 1 {
		t.Fatalf("error %v; the maps are %v, want one", err, fetched)
	}
	largestCase := func(path string) []osmimport.Edge {
		m, err := osmimport.Read(t.Context(), []string{path}, osmimport.Options{})
		if err != nil {
			t.Fatal(err)
		}
		g, err := m.Graph(osmimport.Around{Center: orb.Point{-118.25, 34.047}, Intersections: 4239})
		if err != nil {
			t.Fatal(err)
		}
		return g.Edges
	}
	if !reflect.DeepEqual(largestCase(whole), largestCase(fetched[0])) {
		t.Error("LA-4 differs between the merged tiles and the server's whole map")
	}
}
