package balance

import (
	"iter"
	"slices"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/machine/parallel"
)

// A matrix holds the equations diagonal[i]·x[i] − Σ value[k]·x[index[k]] = b[i],
// for k from start[i] up to start[i+1]. No value is negative, and those of a column
// sum to no more than its diagonal entry: what they lack of it leaks away.
type matrix struct {
	diagonal     []float64
	start, index []int32
	value        []float64
}

// newMatrix sorts turns into rows, keeping their order.
func newMatrix(size int, turns iter.Seq[Turn]) *matrix {
	start := make([]int32, size+2)
	for t := range turns {
		start[t.To+2]++
	}
	for i := range size {
		start[i+2] += start[i+1]
	}
	count := start[size+1]
	a := &matrix{slices.Repeat([]float64{1}, size), start[:size+1], make([]int32, count), make([]float64, count)}
	for t := range turns {
		at := &start[t.To+1]
		a.index[*at], a.value[*at] = int32(t.From), t.Ratio
		*at++
	}
	return a
}

func (a *matrix) size() int { return len(a.diagonal) }

func (a *matrix) row(i int) (feeders []int32, values []float64) {
	first, end := a.start[i], a.start[i+1]
	return a.index[first:end], a.value[first:end]
}

// inflow returns the sum in row i.
func (a *matrix) inflow(i int, x []float64) (sum float64) {
	feeders, values := a.row(i)
	for k, j := range feeders {
		sum += values[k] * x[j]
	}
	return sum
}

// multiply sets product to a·x.
func (a *matrix) multiply(product, x []float64) {
	const rows = 1 << 14
	parallel.For(0, (a.size()+rows-1)/rows, func(_, task int) {
		for i := task * rows; i < min((task+1)*rows, a.size()); i++ {
			product[i] = a.diagonal[i]*x[i] - a.inflow(i, x)
		}
	})
}

// sweepUp and sweepDown are Gauss–Seidel sweeps, by ascending and descending rows.
func (a *matrix) sweepUp(x, b []float64) {
	for i, d := range a.diagonal {
		x[i] = (b[i] + a.inflow(i, x)) / d
	}
}

func (a *matrix) sweepDown(x, b []float64) {
	for i := a.size() - 1; i >= 0; i-- {
		x[i] = (b[i] + a.inflow(i, x)) / a.diagonal[i]
	}
}

// timesDiagonal returns a with each column times its weight, and with
// what an unknown feeds itself moved to the diagonal.
func (a *matrix) timesDiagonal(weights []float64) *matrix {
	scaled := &matrix{make([]float64, a.size()), a.start, a.index, make([]float64, len(a.value))}
	for i, d := range a.diagonal {
		for k := a.start[i]; k < a.start[i+1]; k++ {
			if j := a.index[k]; int(j) == i {
				d -= a.value[k]
			} else {
				scaled.value[k] = a.value[k] * weights[j]
			}
		}
		scaled.diagonal[i] = d * weights[i]
	}
	return scaled
}

func (a *matrix) general() *sparse.General {
	rows := make([]int32, len(a.index))
	for i := range int32(a.size()) {
		for k := a.start[i]; k < a.start[i+1]; k++ {
			rows[k] = i
		}
	}
	return sparse.NewGeneral(a.size(), a.size()+len(rows), func(k int) (int, int, float64) {
		if k < a.size() {
			return k, k, a.diagonal[k]
		}
		k -= a.size()
		return int(rows[k]), int(a.index[k]), -a.value[k]
	})
}
