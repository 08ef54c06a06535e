package lowrank

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/osmnet/osmnet/solve"
	"github.com/osmnet/osmnet/solve/internal/problem"
	"github.com/osmnet/osmnet/solve/internal/schedule"
)

// frustratedGrid has couplings of random size, with phases that cannot all be met.
func frustratedGrid(side int) solve.Matrix {
	rng := rand.New(rand.NewPCG(1, 1))
	m := solve.Matrix{Size: side * side}
	for i := range m.Size {
		m.Entries = append(m.Entries, solve.Entry{Row: i, Col: i, Value: 8})
		for _, j := range []int{i - 1, i - side} {
			if j >= 0 && (j == i-side || i%side != 0) {
				m.Entries = append(m.Entries, solve.Entry{Row: i, Col: j, Value: cmplx.Rect(2*rng.Float64(), 2*rng.NormFloat64())})
			}
		}
	}
	return m
}

// planted returns I − P + diag(1), where P projects on the columns of a random
// factor V with unit rows. X = VVᴴ has the value n, which the duals 1 prove.
func planted(n, rank int) solve.Matrix {
	rng := rand.New(rand.NewPCG(2, 2))
	columns := make([][]complex128, rank)
	for k := range columns {
		columns[k] = make([]complex128, n)
	}
	for i := range n {
		row := make([]complex128, rank)
		for k := range row {
			row[k] = complex(rng.NormFloat64(), rng.NormFloat64())
		}
		for k, v := range row {
			columns[k][i] = v / complex(cmplxs.Norm(row, 2), 0)
		}
	}
	for k, column := range columns {
		for _, earlier := range columns[:k] {
			cmplxs.AddScaled(column, -cmplxs.Dot(earlier, column), earlier)
		}
		cmplxs.ScaleReal(1/cmplxs.Norm(column, 2), column)
	}
	m := solve.Matrix{Size: n}
	for i := range n {
		for j := range i + 1 {
			var v complex128
			for _, column := range columns {
				v -= column[i] * cmplx.Conj(column[j])
			}
			if i == j {
				v = complex(2+real(v), 0)
			}
			m.Entries = append(m.Entries, solve.Entry{Row: i, Col: j, Value: v})
		}
	}
	return m
}

// minimize also checks all that a result claims, from the matrix alone.
func minimize(ctx context.Context, t *testing.T, m solve.Matrix, settings solve.Settings, want solve.Status) *solve.Result {
	t.Helper()
	r, err := Minimize(ctx, m, settings)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != want {
		t.Errorf("the status is %s at a gap of %g, want %s", r.Status, r.Gap, want)
	}
	if err := solve.CheckBound(m, r.Dual); err != nil {
		t.Error(err)
	}
	for i, x := range r.X {
		if !(math.Abs(cmplx.Abs(x)-1) < 1e-14) {
			t.Fatalf("x[%d] is %v", i, x)
		}
	}
	if value := m.Value(r.X); !(math.Abs(value-r.Value) <= 1e-11*math.Abs(value)) {
		t.Errorf("x has the value %v, not %v", value, r.Value)
	}
	if !(r.Bound <= r.Relaxed && r.Bound <= r.Value && r.Value <= r.BestRounding) {
		t.Errorf("bound %v, relaxed %v, value %v and rounding %v are out of order", r.Bound, r.Relaxed, r.Value, r.BestRounding)
	}
	return r
}

// Around a ring of unit couplings with a total twist φ, it is best to share the
// twist evenly, for the value −2n·cos(φ/n), and the relaxation is exact.
func TestTwistedRing(t *testing.T) {
	for _, n := range []int{3, 4, 25, 1000} {
		for _, scale := range []float64{1e-200, 1, 1e200} {
			const twist = 2.5
			m := solve.Matrix{Size: n, Entries: []solve.Entry{{Row: n - 1, Col: 0, Value: cmplx.Rect(-scale, twist)}}}
			for i := 1; i < n; i++ {
				m.Entries = append(m.Entries, solve.Entry{Row: i, Col: i - 1, Value: complex(-scale, 0)})
			}
			r := minimize(t.Context(), t, m, solve.Settings{Tol: 1e-9}, solve.Certified)
			want := -2 * float64(n) * math.Cos(twist/float64(n)) * scale
			if r.Bound > want || math.Abs(r.Bound/want-1) > 1e-9 || math.Abs(r.Value/want-1) > 1e-9 {
				t.Errorf("n = %d: bound %v and value %v, want %v", n, r.Bound, r.Value, want)
			}
		}
	}
}

func TestRaisesTheRankToAPlantedOptimum(t *testing.T) {
	for _, c := range []struct{ n, rank int }{{150, 10}, {420, 20}} {
		t.Run(fmt.Sprint("rank ", c.rank), func(t *testing.T) {
			r := minimize(t.Context(), t, planted(c.n, c.rank), solve.Settings{Rounds: 8}, solve.Certified)
			if want := float64(c.n); r.Bound > want || r.Bound < want*(1-solve.DefaultTol) {
				t.Errorf("the bound is %v, want just under %v", r.Bound, want)
			}
			if r.Rank < c.rank {
				t.Errorf("the rank is %d, under the optimum's", r.Rank)
			}
		})
	}
}

func TestMeetsEachTolerance(t *testing.T) {
	m := frustratedGrid(12)
	best := minimize(t.Context(), t, m, solve.Settings{Tol: 1e-10}, solve.Certified).Bound
	for _, tol := range []float64{1e-2, 1e-5, 1e-8} {
		if r := minimize(t.Context(), t, m, solve.Settings{Tol: tol}, solve.Certified); r.Gap > tol || best-r.Bound > tol*best {
			t.Errorf("at %g the gap is %g and the bound %v, against %v", tol, r.Gap, r.Bound, best)
		}
	}
	if r := minimize(t.Context(), t, m, solve.Settings{Tol: 1e-17}, solve.Stalled); r.Gap > 1e-10 {
		t.Errorf("a tolerance out of reach left a gap of %g", r.Gap)
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	m := frustratedGrid(50)
	if testing.Short() {
		m = frustratedGrid(22) // still enough for several tasks
	}
	want := minimize(t.Context(), t, m, solve.Settings{Threads: 1, Seed: 3}, solve.Certified)
	for _, threads := range []int{2, 5, math.MaxInt} {
		if got := minimize(t.Context(), t, m, solve.Settings{Threads: threads, Seed: 3}, solve.Certified); !reflect.DeepEqual(got, want) {
			t.Errorf("%d threads give the value %v, and one gives %v", threads, got.Value, want.Value)
		}
	}
}

func TestStoppingAtAnyStageLeavesAValidResult(t *testing.T) {
	m := frustratedGrid(20)
	reports := 0
	minimize(t.Context(), t, m, solve.Settings{Progress: func(solve.Progress) { reports++ }}, solve.Certified)
	for stop := range reports {
		ctx, cancel := context.WithCancel(t.Context())
		left := stop
		minimize(ctx, t, m, solve.Settings{Progress: func(solve.Progress) {
			if left--; left < 0 {
				cancel()
			}
		}}, solve.Interrupted)
		cancel()
	}
	late, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	minimize(late, t, m, solve.Settings{}, solve.TimeLimit)
}

func TestAStepDescendsAndAllocatesNothing(t *testing.T) {
	d, _ := startedDescent(t, frustratedGrid(50))
	before := d.at.Value
	if allocations := testing.AllocsPerRun(20, func() { d.step() }); allocations > 0 {
		t.Errorf("a step allocates %v times", allocations)
	}
	if !(d.at.Value < before) {
		t.Errorf("the value went from %v to %v", before, d.at.Value)
	}
}

func startedDescent(tb testing.TB, m solve.Matrix) (*descent, *preconditioner) {
	p, err := problem.New(m, solve.Settings{})
	if err != nil {
		tb.Fatal(err)
	}
	prover, passes := problem.NewProver(p), schedule.New(p.Symbolic, 0)
	tb.Cleanup(passes.Close)
	factor := newPreconditioner(tb.Context(), prover)
	d := newDescent(p, passes, factor)
	d.start(rand.New(rand.NewPCG(1, 1)), factor, prover.Weights)
	return d, factor
}
