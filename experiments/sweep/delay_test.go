package sweep

import (
	"bytes"
	"encoding/gob"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport"
)

// newFolderWithNetworks adds to [newFolder] a SUMO scenario, and returns its network.
func newFolderWithNetworks(t *testing.T) (string, *model.Network) {
	dir := newFolder(t)
	for _, name := range []string{"street.sumocfg", "street.net.xml", "street.rou.xml"} {
		text, err := os.ReadFile(filepath.Join("..", "..", "netimport", "internal", "sumo", "testdata", name))
		must(t, err)
		must(t, os.WriteFile(filepath.Join(dir, name), text, 0o666))
	}
	n, _, err := netimport.Read(t.Context(), filepath.Join(dir, "street.sumocfg"), netimport.Options{})
	must(t, err)
	must(t, atomicfile.Write(filepath.Join(dir, "saved.json"), n.Write))
	return dir, n
}

func TestDelaysAreThoseOfSingleRuns(t *testing.T) {
	dir, _ := newFolderWithNetworks(t)
	rows := run(t, expand(dir, `
regions:
  - {file: street.sumocfg}
  - {file: saved.json}
  - {name: routed, file: street.net.xml, routes: street.rou.xml}
  - {file: grid.osm.pbf, center: [-140, 35], intersections: 6}
preset: city
options: {signals: all}
load: [0.4, 0.6]
cycle: 70
optimize: [offsets, refine, retime]
`), Options{Dir: dir, Keep: true, WorkerArgs: []string{"worker"}})
	if len(rows) != 3*3+2*3 {
		t.Fatalf("got %d cases; only the map should take the loads", len(rows))
	}
	_, err := Write(dir, rows)
	must(t, err)
	results := readResults(t, dir)
	for i, row := range rows {
		cell := func(name string) string { return results[1+i][slices.Index(results[0], name)] }
		n, err := model.ReadNetwork(store(dir).keptPath(folderName(row.Name), "network.json"))
		must(t, err)
		settings, baseline := osmnet.Settings{Seed: 1, Refine: cell("optimize") == "refine"}, "zero"
		if row.Region != "grid" {
			settings.Cycles, baseline = []float64{70}, "existing"
		} else if load := n.Provenance.Options["load"]; load != cell("load") || load == "" {
			t.Errorf("%s was built for the load %q", row.Name, load)
		}
		solution, err := osmnet.Solve(t.Context(), n, settings)
		if cell("optimize") == "retime" {
			solution, err = osmnet.Retime(t.Context(), n, osmnet.RetimeSettings{Settings: osmnet.Settings{Seed: 1, Cycles: []float64{70}}})
		}
		must(t, err)
		before, err := osmnet.Evaluate(t.Context(), n, nil, osmnet.Settings{})
		must(t, err)
		after, err := osmnet.Evaluate(t.Context(), n, solution, osmnet.Settings{})
		must(t, err)
		for name, want := range map[string]float64{
			"n": float64(len(solution.Offsets)), "upper": solution.Upper, "plan_cycle": 70, "baseline_delay_s": before.Delay, "delay_s": after.Delay,
			"delay_saved_s": before.Delay - after.Delay, "delay_saved_pct": 100 * (1 - after.Delay/before.Delay),
		} {
			if got, err := strconv.ParseFloat(cell(name), 64); err != nil || math.Abs(got-want) > 1e-6 {
				t.Errorf("%s has %s %q, want %v", row.Name, name, cell(name), want)
			}
		}
		if cell("baseline") != baseline {
			t.Errorf("%s has the baseline %q, want %q", row.Name, cell("baseline"), baseline)
		}
	}
}

func TestAWorkerGetsTheWholeNetwork(t *testing.T) {
	_, n := newFolderWithNetworks(t)
	if !slices.ContainsFunc(n.Intersections, func(x model.Intersection) bool { return x.Offset != nil && *x.Offset == 0 }) {
		t.Fatal("the scenario has no offset of zero to lose")
	}
	var wire bytes.Buffer
	var got job
	must(t, gob.NewEncoder(&wire).Encode(newJob(n, &Case{Network: n})))
	must(t, gob.NewDecoder(&wire).Decode(&got))
	if diff := cmp.Diff(n, got.network(), cmpopts.EquateEmpty(), cmpopts.IgnoreFields(model.Network{}, "Dropped")); diff != "" {
		t.Errorf("(-sent +received):\n%s", diff)
	}
}

func TestAScenarioIsReusedUntilAnyOfItsFilesChanges(t *testing.T) {
	dir, _ := newFolderWithNetworks(t)
	results := Options{Dir: t.TempDir()}
	step := func(what, lists string, want bool) {
		t.Helper()
		if row := run(t, expand(dir, "regions: [{file: street.sumocfg}]\n"+lists), results)[0]; row.Status != OK || row.Reused != want {
			t.Errorf("after %s: reused is %v, with %+v", what, row.Reused, row.Result)
		}
	}
	step("the first run", "", false)
	dir, _ = newFolderWithNetworks(t)
	step("a move", "", true)
	step("asking to retime", "optimize: retime", false)
	const routes = `<routes><flow id="f" from="wa" to="wa" begin="0" end="3600" number="99"/></routes>`
	must(t, os.WriteFile(filepath.Join(dir, "street.rou.xml"), []byte(routes), 0o666))
	step("new routes", "", false)
}
