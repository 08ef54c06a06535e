package chordal_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/solve"
	"github.com/osmnet/osmnet/solve/chordal"
)

func minimize(ctx context.Context, t *testing.T, m solve.Matrix, settings solve.Settings) *solve.Result {
	t.Helper()
	r, err := chordal.Minimize(ctx, m, settings)
	if err != nil {
		t.Fatal(err)
	}
	checkClaims(t, m, r)
	return r
}

// ring returns a cycle whose couplings cannot all be met: they leave the angle twist over.
func ring(size int, twist, weight float64) solve.Matrix {
	m := solve.Matrix{Size: size, Entries: []solve.Entry{{Row: size - 1, Value: cmplx.Rect(-weight, twist)}}}
	for v := 1; v < size; v++ {
		m.Entries = append(m.Entries, solve.Entry{Row: v, Col: v - 1, Value: complex(-weight, 0)})
	}
	return m
}

func TestKnownOptima(t *testing.T) {
	var complete []edge
	for i := range 12 {
		for j := range i {
			complete = append(complete, edge{i, j})
		}
	}
	for name, c := range map[string]struct {
		m    solve.Matrix
		want float64
	}{
		// A ring shares its twist evenly among its edges.
		"ring":            {ring(40, 3, 1), -80 * math.Cos(3.0/40)},
		"tiny weights":    {ring(5, 2, 1e-200), -1e-199 * math.Cos(2.0/5)},
		"huge weights":    {ring(5, 2, 1e200), -1e201 * math.Cos(2.0/5)},
		"bipartite graph": {couplings(grid(6), ones), -2 * 60},
		// xᴴMx = |Σx|² − n, and any X whose entries sum to zero is optimal.
		"complete graph": {couplings(complete, ones), -12},
		"tree":           {couplings([]edge{{0, 1}, {1, 2}, {1, 3}}, ones), -6},
		"diagonal":       {solve.Matrix{Size: 3, Entries: []solve.Entry{{Value: 2}, {Row: 2, Col: 2, Value: -7}}}, -5},
		"zero":           {solve.Matrix{Size: 2}, 0},
		"optimum of 0":   {withRowSums(couplings(grid(6), ones), 1), 0},
	} {
		t.Run(name, func(t *testing.T) {
			r := minimize(t.Context(), t, c.m, solve.Settings{})
			tolerance := solve.DefaultTol * math.Abs(c.want)
			if c.want == 0 {
				tolerance = 1e-7
			}
			if r.Status != solve.Certified || r.Bound > c.want || r.Bound < c.want-tolerance || r.Value > c.want+tolerance {
				t.Errorf("%s with the bound %v and the value %v; want both near %v", r.Status, r.Bound, r.Value, c.want)
			}
		})
	}
}

func TestToleranceIsMetInFewSteps(t *testing.T) {
	for tol, mostSteps := range map[float64]int{1e-2: 8, 1e-5: 14, 1e-9: 22} {
		r := minimize(t.Context(), t, frustratedGrid(10), solve.Settings{Tol: tol})
		if gap := (r.Relaxed - r.Bound) / r.Relaxed; r.Status != solve.Certified || gap > tol || r.Iterations > mostSteps {
			t.Errorf("tolerance %g: %s with a gap of %g after %d steps", tol, r.Status, gap, r.Iterations)
		}
	}
}

func TestAToleranceBeyondThePrecisionStalls(t *testing.T) {
	r := minimize(t.Context(), t, frustratedGrid(8), solve.Settings{Tol: 1e-17})
	if r.Status != solve.Stalled || r.Gap > 1e-9 {
		t.Errorf("%s at a gap of %g", r.Status, r.Gap)
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	m := frustratedGrid(18)
	one := minimize(t.Context(), t, m, solve.Settings{Threads: 1, Tol: 1e-2})
	if diff := cmp.Diff(one, minimize(t.Context(), t, m, solve.Settings{Threads: math.MaxInt, Tol: 1e-2})); diff != "" {
		t.Error(diff)
	}
}

func TestAnEndedContextLeavesTheBestSoFar(t *testing.T) {
	m := frustratedGrid(10)
	lastBound := math.Inf(-1)
	for _, steps := range []int{0, 3, 6} {
		ctx, cancel := context.WithCancel(t.Context())
		r := minimize(ctx, t, m, solve.Settings{Progress: func(p solve.Progress) {
			if p.Iteration == steps {
				cancel()
			}
		}})
		cancel()
		if r.Status != solve.Interrupted || r.Iterations != steps || r.Bound <= lastBound {
			t.Errorf("cancelled after %d steps: %s after %d, with the bound %v against %v earlier", steps, r.Status, r.Iterations, r.Bound, lastBound)
		}
		lastBound = r.Bound
	}
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	if r := minimize(ctx, t, m, solve.Settings{}); r.Status != solve.TimeLimit {
		t.Errorf("past the deadline: %s", r.Status)
	}
}

func TestRefusesWhatNoMachineHolds(t *testing.T) {
	for _, size := range []int{1500, 6000} {
		m := couplings(randomGraph(rand.New(rand.NewPCG(1, 1)), size, 5*size), ones)
		_, err := chordal.Minimize(t.Context(), m, solve.Settings{})
		if !errors.Is(err, chordal.ErrTooLarge) || !strings.Contains(err.Error(), "low-rank method") {
			t.Errorf("%d vertices: got %v", size, err)
		}
	}
}

func TestTheMemoryEstimateIsNearWhatIsTaken(t *testing.T) {
	m := frustratedGrid(30)
	// An ended context takes all the memory, and does no step.
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	run := func(limit int64) error {
		_, err := chordal.Minimize(ctx, m, solve.Settings{MemoryLimit: limit, Threads: 1})
		return err
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := run(0)
	runtime.ReadMemStats(&after)
	taken := int64(after.TotalAlloc - before.TotalAlloc)
	if err := errors.Join(err, run(taken*11/10)); err != nil {
		t.Errorf("it takes %d bytes, but: %v", taken, err)
	}
	if err := run(taken * 9 / 10); !errors.Is(err, chordal.ErrTooLarge) {
		t.Errorf("it takes %d bytes, but a lower limit gave %v", taken, err)
	}
}

func TestInvalidArguments(t *testing.T) {
	if _, err := chordal.Minimize(t.Context(), solve.Matrix{Size: 1, Entries: []solve.Entry{{Value: 1i}}}, solve.Settings{}); err == nil {
		t.Error("accepted an imaginary diagonal")
	}
}
