package sparse_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/linalg/sparse/graphtest"
)

func factorize(tb testing.TB, h *sparse.Hermitian, threads int) *sparse.Cholesky {
	tb.Helper()
	c := sparse.NewCholesky(sparse.Analyze(h.Graph), threads)
	if err := c.Factorize(tb.Context(), h.Value, h.Diagonal); err != nil {
		tb.Fatal(err)
	}
	return c
}

// embed returns h with each entry a+bi written as the real block [a −b; b a].
// The Cholesky factor of that is h's, written likewise.
func embed(h *sparse.Hermitian) *mat.SymDense {
	m := mat.NewSymDense(2*h.Size(), nil)
	for i, d := range h.Diagonal {
		m.SetSym(2*i, 2*i, d)
		m.SetSym(2*i+1, 2*i+1, d)
		for k := h.Start[i]; k < h.Start[i+1]; k++ {
			j, v := int(h.Index[k]), h.Value[k]
			m.SetSym(2*i, 2*j, real(v))
			m.SetSym(2*i+1, 2*j+1, real(v))
			m.SetSym(2*i+1, 2*j, imag(v))
		}
	}
	return m
}

func TestCholeskyMatchesGonum(t *testing.T) {
	for name, g := range graphtest.Samples() {
		t.Run(name, func(t *testing.T) {
			h := positiveDefinite(newRand(2), ordered(g))
			var peer mat.Cholesky
			if !peer.Factorize(embed(h)) {
				t.Fatal("gonum finds the matrix indefinite")
			}
			u, c := peer.RawU(), factorize(t, h, 2)
			for j := range h.Size() {
				got, want := make([]complex128, h.Size()), make([]complex128, h.Size())
				rows, values := c.Column(j, nil)
				for k, i := range rows {
					got[i] = values[k]
				}
				for i := range want {
					want[i] = complex(u.At(2*j, 2*i), u.At(2*j, 2*i+1))
				}
				if d := distance(got, want); !(d < 1e-11) {
					t.Fatalf("column %d is off by %g", j, d)
				}
			}
		})
	}
}

func TestCholeskyMultipliesBackInAnyOrder(t *testing.T) {
	for name, g := range graphtest.Samples() {
		for _, g := range []sparse.Graph{g, ordered(g)} {
			h := positiveDefinite(newRand(3), g)
			c, x := factorize(t, h, 3), randomComplex(newRand(4), h.Size())
			got := make([]complex128, h.Size())
			for j := range got {
				rows, column := c.Column(j, nil)
				var along complex128
				for k, i := range rows {
					along += cmplx.Conj(column[k]) * x[i]
				}
				for k, i := range rows {
					got[i] += column[k] * along
				}
			}
			if d := distance(got, multiply(h, x)); !(d < 1e-11) {
				t.Errorf("%s: L·Lᴴ·x is off by %g", name, d)
			}
		}
	}
}

func TestCheckMemory(t *testing.T) {
	if err := (sparse.Fill{Nonzeros: 1 << 22}).CheckMemory(); err != nil {
		t.Errorf("80 MiB do not fit: %v", err)
	}
	if err := (sparse.Fill{Nonzeros: math.MaxInt}).CheckMemory(); err == nil {
		t.Error("the largest factor fits")
	}
}

func TestCholeskyIsTheSameAtAnyThreadCount(t *testing.T) {
	for _, g := range []sparse.Graph{graphtest.Grid(90), graphtest.Random(900, 4000, 5)} {
		h := positiveDefinite(newRand(5), ordered(g))
		want := factorize(t, h, 1)
		for _, threads := range []int{2, 7} {
			got := factorize(t, h, threads)
			for j := range h.Size() {
				_, a := got.Column(j, nil)
				if _, b := want.Column(j, nil); !slices.Equal(a, b) {
					t.Fatalf("column %d differs with %d threads", j, threads)
				}
			}
		}
	}
}

func TestCholeskyFindsNegativeCurvatureAndRecovers(t *testing.T) {
	for name, g := range graphtest.Samples() {
		rng := newRand(6)
		h := positiveDefinite(rng, ordered(g))
		c, good := factorize(t, h, 4), factorize(t, h, 1)
		for range 6 {
			// Lowering a diagonal entry lowers its pivot alike: make that −0.01.
			j := rng.IntN(h.Size())
			_, column := good.Column(j, nil)
			bad := *h
			bad.Diagonal = slices.Clone(h.Diagonal)
			bad.Diagonal[j+rng.IntN(h.Size()-j)] = -1
			bad.Diagonal[j] = h.Diagonal[j] - real(column[0]*column[0]) - 0.01
			err := c.Factorize(t.Context(), bad.Value, bad.Diagonal)
			if !errors.Is(err, sparse.ErrNotPositiveDefinite) || c.FailedColumn() != j {
				t.Fatalf("%s: got %v at column %d, want a failure at %d", name, err, c.FailedColumn(), j)
			}
			x := randomComplex(rng, h.Size())
			c.NegativeCurvature(x)
			var curvature complex128
			for i, y := range multiply(&bad, x) {
				curvature += cmplx.Conj(x[i]) * y
			}
			if !(cmplx.Abs(curvature+0.01) < 1e-9) {
				t.Errorf("%s: the curvature at column %d is %v, want -0.01", name, j, curvature)
			}
		}
		if err := c.Factorize(t.Context(), h.Value, h.Diagonal); err != nil || c.FailedColumn() != sparse.None {
			t.Errorf("%s: after failures, got %v at column %d", name, err, c.FailedColumn())
		}
	}
}

func TestCholeskyRejectsWhatIsNotFinite(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for _, onDiagonal := range []bool{true, false} {
			h := positiveDefinite(newRand(7), ordered(graphtest.Grid(12)))
			if onDiagonal {
				h.Diagonal[50] = bad
			} else {
				h.Value[0] = complex(1, bad)
			}
			c := sparse.NewCholesky(sparse.Analyze(h.Graph), 1)
			if err := c.Factorize(t.Context(), h.Value, h.Diagonal); !errors.Is(err, sparse.ErrNotPositiveDefinite) {
				t.Errorf("with %v (on the diagonal: %v), got %v", bad, onDiagonal, err)
			}
		}
	}
}

func TestCholeskyAllocatesNothing(t *testing.T) {
	h := positiveDefinite(newRand(8), ordered(graphtest.Grid(40)))
	c, ctx := factorize(t, h, 1), t.Context()
	allocations := testing.AllocsPerRun(3, func() {
		if err := c.Factorize(ctx, h.Value, h.Diagonal); err != nil {
			t.Error(err)
		}
	})
	if allocations != 0 {
		t.Errorf("got %v allocations", allocations)
	}
}

func TestCholeskyStopsWhenCancelled(t *testing.T) {
	h := positiveDefinite(newRand(9), ordered(graphtest.Grid(90)))
	for _, threads := range []int{1, 4} {
		c := factorize(t, h, threads)
		for looks := range int32(4) {
			ctx := graphtest.CancelAfter(t.Context(), looks)
			if err := c.Factorize(ctx, h.Value, h.Diagonal); !errors.Is(err, context.Canceled) {
				t.Errorf("cancelled after %d looks with %d threads, got %v", looks, threads, err)
			}
		}
	}
}
