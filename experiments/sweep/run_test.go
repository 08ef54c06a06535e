package sweep

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// TestMain lets the test program play the other processes of a sweep.
func TestMain(m *testing.M) {
	switch append(os.Args, "")[1] {
	case "worker":
		if Serve(os.Stdin, os.Stdout) != nil {
			os.Exit(1)
		}
	case "crash":
		panic("out of luck")
	case "sweep":
		sweepUntilKilled(os.Args[2])
	default:
		m.Run()
	}
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

const gridSweep = `
regions: [{file: grid.osm.pbf, center: [-140, 35]}]
intersections: [12, 30]
cycle: [60, 90]
seeds: [1, 2]
`

// newFolder returns a folder with the map of gridSweep.
func newFolder(t *testing.T) string {
	dir := t.TempDir()
	must(t, atomicfile.Write(filepath.Join(dir, "grid.osm.pbf"), synth.Grid(64, 1).WritePBF))
	return dir
}

func expand(dir, text string) []Case {
	spec, err := parseSpec([]byte(text), dir)
	if err != nil {
		panic(err)
	}
	cases, err := spec.Cases()
	if err != nil {
		panic(err)
	}
	return cases
}

func run(t *testing.T, cases []Case, o Options) []Row {
	t.Helper()
	rows, err := Run(t.Context(), cases, o)
	must(t, err)
	return rows
}

func countReused(rows []Row) int {
	return len(slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return !r.Reused }))
}

func checkSameResults(t *testing.T, want, got []Row) {
	t.Helper()
	for i := range want {
		if diff := cmp.Diff(want[i].Result, got[i].Result, cmpopts.IgnoreFields(Result{}, "Seconds", "Memory", "Jobs")); diff != "" {
			t.Errorf("%s (-want +got):\n%s", want[i].Name, diff)
		}
	}
}

func TestRowsAreThoseOfSingleRuns(t *testing.T) {
	dir := newFolder(t)
	cases := expand(dir, gridSweep+"preset: [paper, city]\noptions: {signals: all}")
	for _, row := range run(t, cases, Options{Dir: dir, Jobs: 3, WorkerArgs: []string{"worker"}}) {
		roads, err := osmimport.Read(t.Context(), []string{row.File}, osmimport.Options{Region: row.Area})
		must(t, err)
		graph, err := roads.Graph(nil)
		must(t, err)
		network, _, err := scenario.Build(t.Context(), graph, row.Scenario)
		must(t, err)
		want, err := osmnet.Solve(t.Context(), network, row.Settings)
		must(t, err)
		if row.Status != OK || row.Lower != want.Lower || row.Upper != want.Upper || row.Omega != want.Omega ||
			row.N != len(want.Offsets) || row.Links != len(network.Links) || row.Memory <= 0 {
			t.Errorf("%s: got %+v, want the bounds %v and %v", row.Name, row.Result, want.Lower, want.Upper)
		}
	}
}

// sweepUntilKilled prints a line for each finished case, and hangs after three.
func sweepUntilKilled(dir string) {
	_, _ = Run(context.Background(), expand(dir, gridSweep), Options{Dir: dir, Jobs: 2, WorkerArgs: []string{"worker"}, Progress: func(p Progress) {
		fmt.Println(p.Done)
		if p.Done == 3 {
			time.Sleep(time.Minute)
		}
	}})
}

func TestResumesAfterAKill(t *testing.T) {
	dir := newFolder(t)
	self, err := os.Executable()
	must(t, err)
	victim := exec.CommandContext(t.Context(), self, "sweep", dir)
	out, err := victim.StdoutPipe()
	must(t, err)
	must(t, victim.Start())
	for lines := bufio.NewScanner(out); lines.Scan() && lines.Text() != "3"; {
		continue
	}
	must(t, victim.Process.Kill())
	_ = victim.Wait()

	cases := expand(dir, gridSweep)
	resumed := run(t, cases, Options{Dir: dir})
	if reused := countReused(resumed); reused < 3 || reused > 4 {
		t.Errorf("%d cases were reused, want the 3 or 4 that had finished", reused)
	}
	checkSameResults(t, run(t, cases, Options{Dir: t.TempDir()}), resumed)
}

func TestInterruptedCasesAreNotStored(t *testing.T) {
	dir := newFolder(t)
	cases := expand(dir, gridSweep)
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Run(ctx, cases, Options{Dir: dir, Jobs: 2, Progress: func(p Progress) {
		if p.Done == 2 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got the error %v, want a cancellation", err)
	}
	checkSameResults(t, run(t, cases, Options{Dir: t.TempDir()}), run(t, cases, Options{Dir: dir}))
}

func TestOnlyUnchangedCasesAreReused(t *testing.T) {
	dir := newFolder(t)
	write := func(name, text string) { must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666)) }
	triangle := func(east float64) string {
		return fmt.Sprintf(`{"type":"Polygon","coordinates":[[[-140.003,34.997],[%v,34.997],[-140,35.003]]]}`, east)
	}
	write("area.json", triangle(-139.997))
	write("signals.csv", "lon,lat,signal\n")
	text := "regions: [{file: grid.osm.pbf, polygon: area.json, signals-csv: signals.csv}]\n"
	step := func(what string, wantReused int, change func()) {
		t.Helper()
		change()
		rows := run(t, expand(dir, text), Options{Dir: dir})
		if rows[0].Status != OK || countReused(rows) != wantReused {
			t.Errorf("after %s: reused is %v, with %+v", what, rows[0].Reused, rows[0].Result)
		}
	}
	step("the first run", 0, func() {})
	step("no change", 1, func() {})
	step("a new name", 1, func() { text = strings.Replace(text, "{", "{name: x, ", 1) })
	step("a new polygon", 0, func() { write("area.json", triangle(-139.996)) })
	step("new measured data", 0, func() { write("signals.csv", "lon,lat,signal\n\n") })
	step("other roads", 0, func() { text = strings.Replace(text, "{", "{roads: +service, ", 1) })
	step("a new map", 0, func() { must(t, atomicfile.Write(filepath.Join(dir, "grid.osm.pbf"), synth.Grid(64, 2).WritePBF)) })
	for _, line := range []string{"cycle: 80", "demand: 99", "options: {speed: 9}", "seeds: 2", "rounds: 9", "tol: 1e-3", "time-limit: 1h"} {
		step(line, 0, func() { text += line + "\n" })
	}
	step("damage to the store", 0, func() {
		rows, err := Load(expand(dir, text), Options{Dir: dir})
		must(t, err)
		must(t, os.Truncate(store(dir).path(rows[0].key), 40))
	})
	if c := &expand(dir, text)[0]; caseKey(c, "one program", "map") == caseKey(c, "another", "map") {
		t.Error("another program has the same key")
	}
}

func TestFailuresAreRows(t *testing.T) {
	dir := newFolder(t)
	must(t, os.WriteFile(filepath.Join(dir, "page.pbf"), []byte("<html>"), 0o666))
	cases := expand(dir, `
regions:
  - {file: absent.pbf}
  - {file: page.pbf}
  - {name: huge, file: grid.osm.pbf, center: [-140, 35], intersections: 9999}
  - {name: slow, file: grid.osm.pbf}
  - {name: good, file: grid.osm.pbf}
`)
	cases[3].Settings.TimeLimit = time.Nanosecond
	for i, row := range run(t, cases, Options{Dir: dir}) {
		status := []Status{Failed, Failed, Failed, Timeout, OK}[i]
		reason := []string{"absent.pbf", "page.pbf", "only 64 intersections", "time limit", ""}[i]
		if row.Status != status || !strings.Contains(row.Reason, reason) || row.Lower > row.Upper {
			t.Errorf("%s: got %+v, want %s for %q", row.Name, row.Result, status, reason)
		}
	}
	for redo, want := range map[Redo]int{RedoNone: 3, RedoFailed: 1, RedoAll: 0} {
		if got := countReused(run(t, cases, Options{Dir: dir, Redo: redo})); got != want {
			t.Errorf("redo %d reused %d cases, want %d", redo, got, want)
		}
	}
}

func TestACrashIsARowAndIsTriedAgain(t *testing.T) {
	dir := newFolder(t)
	cases := expand(dir, gridSweep)[:1]
	if row := run(t, cases, Options{Dir: dir, WorkerArgs: []string{"crash"}})[0]; row.Status != Failed || !strings.Contains(row.Reason, "out of luck") {
		t.Errorf("got %+v, want the panic as the reason", row.Result)
	}
	if row := run(t, cases, Options{Dir: dir})[0]; row.Status != OK {
		t.Errorf("the next run gave %+v", row.Result)
	}
}

func TestAWorkerMeasuresEachCaseAfresh(t *testing.T) {
	dir := newFolder(t)
	must(t, atomicfile.Write(filepath.Join(dir, "grid.osm.pbf"), synth.Grid(1000, 1).WritePBF))
	cases := expand(dir, "regions: [{file: grid.osm.pbf, center: [-140, 35]}]\nintersections: [900, 9]")
	rows := run(t, cases, Options{Dir: dir, Jobs: 1, WorkerArgs: []string{"worker"}})
	if large, small := rows[0].Memory, rows[1].Memory; small <= 0 || large < 4*small {
		t.Errorf("a small case took %d bytes after a large one took %d", small, large)
	}
}

func TestEachGivenGraphHasItsOwnResult(t *testing.T) {
	dir := newFolder(t)
	roads, err := osmimport.Read(t.Context(), []string{filepath.Join(dir, "grid.osm.pbf")}, osmimport.Options{})
	must(t, err)
	var cases []Case
	for i, size := range []int{12, 30, 30} {
		graph, err := roads.Graph(osmimport.Around{Center: [2]float64{-140, 35}, Intersections: size})
		must(t, err)
		cases = append(cases, Case{Name: fmt.Sprint(i), Graph: graph, Scenario: scenario.PaperOptions()})
	}
	for i := range cases[2].Graph.Edges {
		edge := &cases[2].Graph.Edges[i]
		edge.Length, edge.Spans = 2*edge.Length, slices.Clone(edge.Spans)
		for j := range edge.Spans {
			edge.Spans[j].Length *= 2
		}
	}
	together := run(t, cases, Options{Dir: dir})
	if together[0].N == together[1].N || together[1].Upper == together[2].Upper {
		t.Errorf("two graphs have one result: %+v, %+v, %+v", together[0].Result, together[1].Result, together[2].Result)
	}
	stored := run(t, cases, Options{Dir: dir})
	if checkSameResults(t, together, stored); countReused(stored) != len(cases) {
		t.Errorf("%d cases were reused", countReused(stored))
	}
}

func TestAShortageOfMemoryIsTriedAgain(t *testing.T) {
	if err := (sparse.Fill{Nonzeros: 1 << 50}).CheckMemory(); !isTransient(err) {
		t.Errorf("%v is taken to last", err)
	}
	dir := newFolder(t)
	cases := expand(dir, gridSweep+"method: chordal")[:1]
	cases[0].Settings.MemoryLimit = 1
	for range 2 {
		if row := run(t, cases, Options{Dir: dir, WorkerArgs: []string{"worker"}})[0]; row.Status != Failed || row.Reused {
			t.Errorf("reused is %v, with %+v", row.Reused, row.Result)
		}
	}
}

func TestLoadingStopsWhenCancelled(t *testing.T) {
	dir := newFolder(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := load(ctx, expand(dir, gridSweep), Options{Dir: dir}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
