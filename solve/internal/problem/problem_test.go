package problem

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/solve"
)

func newProblem(t *testing.T, m solve.Matrix) *Problem {
	t.Helper()
	p, err := New(m, solve.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func complete(n int) solve.Matrix {
	m := solve.Matrix{Size: n}
	for i := range n {
		for j := range i {
			m.Entries = append(m.Entries, solve.Entry{Row: i, Col: j, Value: 1})
		}
	}
	return m
}

func TestATreeIsSolvedExactly(t *testing.T) {
	// A path 0-1-2 that only a zero closes into a ring, and a lone vertex.
	m := solve.Matrix{Size: 4, Entries: []solve.Entry{
		{Row: 1, Col: 0, Value: 3 + 4i}, {Row: 2, Col: 1, Value: -2}, {Row: 2, Col: 0}, {Row: 3, Col: 3, Value: 20},
	}}
	p := newProblem(t, m)
	bound, dual := NewProver(p).Bound()
	const want = 20 - 2*5 - 2*2
	if p.Size() != 0 || p.Omega() != 2 || math.Abs(m.Value(p.Expand(nil))-want) > 1e-12 || bound > want || bound < want-1e-12 {
		t.Errorf("core %d, ω %d, value %v, bound %v; want 0, 2 and %v", p.Size(), p.Omega(), m.Value(p.Expand(nil)), bound, want)
	}
	if err := solve.CheckBound(m, dual); err != nil {
		t.Error(err)
	}
}

func TestTheCoreStandsForTheMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		m := solve.Matrix{Size: 1 + rng.IntN(30)}
		for i := range m.Size {
			m.Entries = append(m.Entries, solve.Entry{Row: i, Col: i, Value: complex(rng.NormFloat64(), 0)})
			for range rng.IntN(3) * min(i, 1) {
				m.Entries = append(m.Entries, solve.Entry{Row: i, Col: rng.IntN(i), Value: cmplx.Rect(9*rng.Float64(), 7*rng.Float64())})
			}
		}
		p := newProblem(t, m)
		x := make([]complex128, p.Size())
		for i := range x {
			x[i] = cmplx.Rect(1, 7*rng.Float64())
		}
		if got, want := p.Original(p.Value(x)), m.Value(p.Expand(x)); math.Abs(got-want) > 1e-10 {
			t.Fatalf("the core gives %v, the matrix %v", got, want)
		}
		prover := NewProver(p)
		prover.Tighten(t.Context(), make([]float64, p.Size()))
		_, dual := prover.Bound()
		if err := solve.CheckBound(m, dual); err != nil {
			t.Fatal(err)
		}
	}
}

// A complete graph of ones has the least eigenvalue −1, and the optimum −n.
func TestProverOnACompleteGraph(t *testing.T) {
	const n = 6
	p := newProblem(t, complete(n))
	prover := NewProver(p)
	optimal := slices.Repeat([]float64{-1 / p.scale}, n)
	relaxed := floats.Sum(optimal)
	if bound, _ := prover.Bound(); math.Abs(bound+n*(n-1)) > 1e-9 || prover.Certifies(relaxed) {
		t.Errorf("diagonal dominance gives %v, want %v", bound, -n*(n-1))
	}
	if prover.Try(t.Context(), optimal, -1e-9) {
		t.Error("duals above the optimum passed")
	}
	if !prover.Try(t.Context(), optimal, prover.Shift(optimal, relaxed)) || !prover.Certifies(relaxed) {
		t.Errorf("the optimal duals leave a gap of %g", prover.Gap(relaxed))
	}
	if !prover.Try(t.Context(), optimal, 1) || !prover.Certifies(relaxed) {
		t.Error("a worse bound replaced a better one")
	}
	prover.Tighten(t.Context(), optimal)
	if bound, _ := prover.Bound(); bound > -n || bound < -n-1e-11 {
		t.Errorf("the tightest bound is %v, want just under %v", bound, -n)
	}
}

// Separate triangles of ones have the optimal duals −1. In one, the duals are
// tilted by ±tilt: that keeps their sum, and gives it an eigenvalue of about
// −0.6·tilt.
func TestTryUnevenlySpendsTheShiftWhereItIsNeeded(t *testing.T) {
	const triangles = 2000
	m := solve.Matrix{Size: 3 * triangles}
	for first := 0; first < m.Size; first += 3 {
		for _, e := range complete(3).Entries {
			m.Entries = append(m.Entries, solve.Entry{Row: first + e.Row, Col: first + e.Col, Value: 1})
		}
	}
	p := newProblem(t, m)
	for tilt, want := range map[float64]bool{1e-4: true, 1e-1: false} {
		y := slices.Repeat([]float64{-1 / p.scale}, m.Size)
		relaxed := floats.Sum(y)
		y[0] += tilt / p.scale
		y[p.Core.Neighbors(0)[0]] -= tilt / p.scale
		prover := NewProver(p)
		shift := prover.Shift(y, relaxed)
		if prover.Try(t.Context(), y, shift) {
			t.Fatalf("an even shift covers a tilt of %g", tilt)
		}
		if got := prover.TryUnevenly(t.Context(), y, shift); got != want || prover.Certifies(relaxed) != want {
			t.Errorf("at a tilt of %g, TryUnevenly reports %v and leaves a gap of %g", tilt, got, prover.Gap(relaxed))
		}
		_, dual := prover.Bound()
		if err := solve.CheckBound(m, dual); err != nil {
			t.Error(err)
		}
	}
}

// In a dense factor, entry (i, j) takes min(i, j) + 3 steps, counting from zero.
func TestRoundingMarginsByHand(t *testing.T) {
	got := roundingMargins(newProblem(t, complete(3)).Symbolic)
	if want := []float64{(3 + 3 + 3) * roundoff, (3 + 4 + 4) * roundoff, (3 + 4 + 5) * roundoff}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	for _, settings := range []solve.Settings{{Tol: -1}, {Tol: math.NaN()}, {Tol: 1}, {Rounds: -1}} {
		if _, err := New(complete(3), settings); err == nil {
			t.Errorf("%+v passed", settings)
		}
	}
	huge := solve.Matrix{Size: 2, Entries: []solve.Entry{{Row: 1, Col: 0, Value: math.MaxFloat64}}}
	if _, err := New(huge, solve.Settings{}); err == nil {
		t.Error("a matrix whose value overflows passed")
	}
}
