package sparse

import (
	"context"
	"math"
	"slices"
)

// maxRefinements bounds the steps of iterative refinement. One usually suffices.
const maxRefinements = 5

// General is a real square matrix in compressed rows. Its pattern is made
// symmetric by storing zeros.
type General struct {
	Graph
	// Value[k] stands in the column Index[k].
	Value    []float64
	Diagonal []float64
}

// NewGeneral returns the sum of the triplets entry(0) to entry(count-1), in
// linear time.
func NewGeneral(size, count int, entry func(k int) (row, col int, value float64)) *General {
	g, values, diagonal := compress(size, count, func(k int) (int, int, float64, float64) {
		row, col, value := entry(k)
		return row, col, value, 0
	})
	return &General{Graph: g, Value: values, Diagonal: diagonal}
}

// Solve returns the x with a·x = b, by LU factorisation in the given order and
// iterative refinement. It does not pivot, which is stable for nonsingular
// M-matrices and diagonally dominant ones. Its error is the context's or a
// *SingularError. Zero threads means GOMAXPROCS.
func (a *General) Solve(ctx context.Context, order []int32, b []float64, threads int) ([]float64, error) {
	f, err := factorizeLU(ctx, a, order, threads)
	if err != nil {
		return nil, err
	}
	x, residual := make([]float64, len(b)), slices.Clone(b)
	previous := math.Inf(1)
	for range 1 + maxRefinements {
		step := gather(residual, order)
		f.solve(step)
		for k, v := range order {
			x[v] += step[k]
		}
		norm := a.residual(residual, x, b)
		if !(norm > 0 && norm < previous/2) {
			break
		}
		previous = norm
	}
	return x, nil
}

// residual sets r to b − a·x and returns its largest magnitude.
func (a *General) residual(r, x, b []float64) float64 {
	var norm float64
	for i := range r {
		r[i] = b[i] - a.Diagonal[i]*x[i]
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			r[i] -= a.Value[k] * x[a.Index[k]]
		}
		norm = max(norm, math.Abs(r[i]))
	}
	return norm
}
