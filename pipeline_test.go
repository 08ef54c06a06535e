package osmnet_test

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
	"github.com/osmnet/osmnet/solve"
)

func built(t *testing.T, m *osmimport.Map, region osmimport.Region, o scenario.Options) *model.Network {
	t.Helper()
	g, err := m.Graph(region)
	must(t, err)
	n, _, err := scenario.Build(t.Context(), g, o)
	must(t, err)
	return n
}

func generated(t *testing.T, generated *synth.Map, o scenario.Options) *model.Network {
	t.Helper()
	var file bytes.Buffer
	must(t, generated.WritePBF(&file))
	m, err := osmimport.Read(t.Context(), []string{"-"}, osmimport.Options{Stdin: &file})
	must(t, err)
	return built(t, m, nil, o)
}

func TestSameBytesAtAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for method, size := range map[osmnet.Method]int{osmnet.LowRank: 2500, osmnet.Chordal: 100} {
		var want []byte
		for _, threads := range []int{1, 2, 5} {
			runtime.GOMAXPROCS(threads)
			n := generated(t, synth.Region(size, 1), scenario.PaperOptions())
			s := solveChecked(t.Context(), t, n, osmnet.Settings{Method: method, Threads: threads, Seed: 7})
			s.Seconds = 0
			var files bytes.Buffer
			must(t, n.Write(&files))
			must(t, s.Write(&files))
			if want == nil {
				want = files.Bytes()
			} else if !bytes.Equal(files.Bytes(), want) {
				t.Errorf("%s: %d threads give other files than one", method, threads)
			}
		}
	}
}

func TestCycleSearchKeepsTheLeastDelay(t *testing.T) {
	n := generated(t, synth.Town(), scenario.CityOptions())
	s := solveChecked(t.Context(), t, n, osmnet.Settings{Cycles: []float64{10, 120, 60, 90}})
	var tried []float64
	for _, trial := range s.Delay.Cycles {
		tried = append(tried, trial.Cycle)
		alone := solveChecked(t.Context(), t, n, osmnet.Settings{Cycles: []float64{trial.Cycle}})
		if alone.Delay.After != trial.Delay || (trial.Cycle == s.Timing.Cycle) != (trial.Delay <= s.Delay.After) {
			t.Errorf("%+v: alone it gives %v, and %v s was kept with %v", trial, alone.Delay.After, s.Timing.Cycle, s.Delay.After)
		}
	}
	if !slices.Equal(tried, []float64{120, 60, 90}) {
		t.Errorf("tried %v, want all but the cycle that is too short", tried)
	}
	if _, err := osmnet.Solve(t.Context(), n, osmnet.Settings{Cycles: []float64{10}}); err == nil {
		t.Error("a cycle that cannot hold the phases was accepted")
	}
}

func TestRefiningLowersTheDelayAndKeepsTheBound(t *testing.T) {
	n := generated(t, synth.Town(), scenario.CityOptions())
	plain := solveChecked(t.Context(), t, n, osmnet.Settings{})
	refined := solveChecked(t.Context(), t, n, osmnet.Settings{Refine: true})
	if refined.Lower != plain.Lower || refined.Upper <= plain.Upper || refined.Delay.After >= refined.Delay.Before {
		t.Errorf("bounds [%v, %v] became [%v, %v], with the delay %+v", plain.Lower, plain.Upper, refined.Lower, refined.Upper, refined.Delay)
	}
	hurried := solveChecked(t.Context(), t, n, osmnet.Settings{Refine: true, Cycles: []float64{60, 90}, TimeLimit: 1})
	if hurried.Status != string(solve.TimeLimit) || len(hurried.Delay.Cycles) != 1 {
		t.Errorf("out of time, the status is %s after %v", hurried.Status, hurried.Delay.Cycles)
	}
}

// medianPoint lies among the roads, which the middle of an extract may not.
func medianPoint(g *osmimport.Graph) (p orb.Point) {
	for axis := range p {
		values := make([]float64, len(g.Nodes))
		for i, node := range g.Nodes {
			values[i] = node.Point[axis]
		}
		slices.Sort(values)
		p[axis] = values[len(values)/2]
	}
	return p
}

// checkEach runs the checker on pairs of files in one interpreter, which
// saves loading SciPy for each.
const checkEach = `import runpy, sys
tool, *files = sys.argv[1:]
for pair in zip(files[::2], files[1::2]):
    print(pair[0], end=" ", flush=True)
    sys.argv = [tool, *pair]
    runpy.run_path(tool, run_name="__main__")`

func TestIndependentCheckerAcceptsEverySharedCity(t *testing.T) {
	arguments := []string{"-c", checkEach, testenv.Shared(t, "tools/check-solution")}
	testenv.PythonModule(t, "scipy", "python3-scipy")
	cities, err := filepath.Glob(filepath.Join(testenv.Shared(t, "osm"), "*.osm.pbf"))
	must(t, err)
	dir := t.TempDir()
	for _, city := range cities {
		m, err := osmimport.Read(t.Context(), []string{city}, osmimport.Options{})
		must(t, err)
		whole, err := m.Graph(nil)
		must(t, err)
		region := osmimport.Around{Center: medianPoint(whole), Intersections: min(500, len(whole.Nodes)/2)}
		n := built(t, m, region, scenario.PaperOptions())
		s := solveChecked(t.Context(), t, n, osmnet.Settings{})
		if s.Status != string(solve.Certified) || s.Gap > solve.DefaultTol || s.Ratio < 0.98 {
			t.Errorf("%s: status %s, gap %v, ratio %v", city, s.Status, s.Gap, s.Ratio)
		}
		stem := filepath.Join(dir, filepath.Base(city))
		must(t, atomicfile.Write(stem+".network", n.Write))
		must(t, atomicfile.Write(stem+".solution", s.Write))
		arguments = append(arguments, stem+".network", stem+".solution")
	}
	output, err := exec.CommandContext(t.Context(), testenv.Python, arguments...).CombinedOutput()
	if err != nil || len(cities) == 0 || strings.Count(string(output), " ok ") != len(cities) {
		t.Errorf("%d cities: %v\n%s", len(cities), err, output)
	}
}
