package sparse_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/osmnet/osmnet/internal/linalg/ordering"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/linalg/sparse/graphtest"
)

// flowBalance returns I − βᵀ for random turn ratios β along most edges of g,
// which pass on 99% of each flow.
func flowBalance(rng *rand.Rand, g sparse.Graph) *sparse.General {
	turns := slices.DeleteFunc(graphtest.Arcs(g), func([2]int) bool { return rng.IntN(4) == 0 })
	weight, total := make([]float64, len(turns)), make([]float64, g.Size())
	for k, turn := range turns {
		weight[k] = 0.1 + rng.Float64()
		total[turn[0]] += weight[k]
	}
	return sparse.NewGeneral(g.Size(), len(turns)+g.Size(), func(k int) (int, int, float64) {
		if k >= len(turns) {
			return k - len(turns), k - len(turns), 1
		}
		from, to := turns[k][0], turns[k][1]
		return to, from, -0.99 * weight[k] / total[from]
	})
}

func TestGeneralSolveMatchesGonum(t *testing.T) {
	for name, g := range graphtest.Samples() {
		t.Run(name, func(t *testing.T) {
			rng, n := newRand(10), g.Size()
			a, full, b := flowBalance(rng, g), mat.NewDense(n, n, nil), make([]float64, n)
			for i := range n {
				b[i] = rng.Float64()
				full.Set(i, i, a.Diagonal[i])
				for k := a.Start[i]; k < a.Start[i+1]; k++ {
					full.Set(i, int(a.Index[k]), a.Value[k])
				}
			}
			var want mat.VecDense
			if err := want.SolveVec(full, mat.NewVecDense(n, b)); err != nil {
				t.Fatal(err)
			}
			order, _ := ordering.MinimumDegree(a.Graph)
			got, err := solveLU(t.Context(), a, order, b, 1)
			if err != nil || !floats.EqualApprox(got, want.RawVector().Data, 1e-12) {
				t.Errorf("the solution is not gonum's; error %v", err)
			}
			if again, err := solveLU(t.Context(), a, order, b, 5); err != nil || !slices.Equal(again, got) {
				t.Errorf("the solution differs with 5 threads; error %v", err)
			}
		})
	}
}

// Refinement would hide a slightly wrong factor, so this goes without it.
func TestLUAloneSolvesAtAnyThreadCount(t *testing.T) {
	for _, g := range []sparse.Graph{graphtest.Links(graphtest.Grid(40)), graphtest.Random(900, 4000, 1)} {
		a := flowBalance(newRand(12), ordered(g))
		ones, b := slices.Repeat([]float64{1}, a.Size()), slices.Clone(a.Diagonal)
		for i := range b {
			b[i] += floats.Sum(a.Value[a.Start[i]:a.Start[i+1]])
		}
		want, err := a.SolveUnrefined(t.Context(), b, 1)
		if err != nil || !floats.EqualApprox(want, ones, 1e-12) {
			t.Errorf("the solution is not all ones; error %v", err)
		}
		if got, err := a.SolveUnrefined(t.Context(), b, 6); err != nil || !slices.Equal(got, want) {
			t.Errorf("the solution differs with 6 threads; error %v", err)
		}
	}
}

func TestGeneralSolveNamesTheSingularRow(t *testing.T) {
	// Rows 0 and 2 pass all their flow to each other.
	rows, cols, values := []int{0, 1, 2, 0, 2}, []int{0, 1, 2, 2, 0}, []float64{1, 1, 1, -1, -1}
	a := sparse.NewGeneral(3, 5, func(k int) (int, int, float64) { return rows[k], cols[k], values[k] })
	_, err := solveLU(t.Context(), a, []int32{1, 2, 0}, []float64{1, 1, 1}, 1)
	if singular, ok := errors.AsType[*sparse.SingularError](err); !ok || singular.Row != 0 {
		t.Errorf("got %v, want a singular row 0", err)
	}
}

func TestGeneralSolveOfNothing(t *testing.T) {
	a := sparse.NewGeneral(0, 0, nil)
	order, _ := ordering.MinimumDegree(a.Graph)
	if x, err := solveLU(t.Context(), a, order, nil, 0); err != nil || len(x) != 0 {
		t.Errorf("got %v, %v", x, err)
	}
}

func TestGeneralSolveStopsWhenCancelled(t *testing.T) {
	a := flowBalance(newRand(11), graphtest.Grid(10))
	order, _ := ordering.MinimumDegree(a.Graph)
	_, err := solveLU(graphtest.CancelAfter(t.Context(), 1), a, order, make([]float64, a.Size()), 1)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func solveLU(ctx context.Context, a *sparse.General, order []int32, b []float64, threads int) ([]float64, error) {
	factor, err := a.Factorize(ctx, order, threads)
	if err != nil {
		return nil, err
	}
	return factor.Solve(b), nil
}
