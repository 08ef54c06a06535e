package sparse

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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

// Solve returns the x with a·x = b, by iterative refinement.
func (f *LU) Solve(b []float64) []float64 {
	x, step, residual := make([]float64, len(b)), make([]float64, len(b)), slices.Clone(b)
	previous := math.Inf(1)
	for range 1 + maxRefinements {
		f.Apply(step, residual)
		floats.Add(x, step)
		norm := f.matrix.residual(residual, x, b)
		if !(norm > 0 && norm < previous/2) {
			break
		}
		previous = norm
	}
	return x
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
