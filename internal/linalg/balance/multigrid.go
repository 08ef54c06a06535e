package balance

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/internal/linalg/ordering"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

const (
	// directSize is the number of unknowns up to which a factorisation is about as quick.
	directSize = 60_000
	// coarsestSize is smaller, as that factor is applied hundreds of times.
	coarsestSize = 5000
	// tolerance is the error that is left, as a share of the largest unknown. A small
	// residual would not do: it hides the error in a loop that barely leaks.
	tolerance = 1e-11
	// maxResidual guards against a drift of the residual that the steps keep.
	maxResidual = 1e-10
	// Road networks take 15 to 40 steps.
	maxSteps = 150
)

// solve returns the x with a·x = b.
func (a *matrix) solve(ctx context.Context, b []float64) ([]float64, error) {
	if a.size() > directSize {
		if x, ok := a.iterate(ctx, b, coarsestSize); ok {
			return x, nil
		}
	}
	// This is right for any system, at a cost that grows faster.
	factor, err := factorize(ctx, a)
	if err != nil {
		return nil, err
	}
	return factor.Solve(b), nil
}

func factorize(ctx context.Context, a *matrix) (*sparse.LU, error) {
	g := a.general()
	order, _, err := ordering.Choose(ctx, g.Graph, 0)
	if err != nil {
		return nil, err
	}
	return g.Factorize(ctx, order, 0)
}

// iterate takes steps, and reports whether they converged.
func (a *matrix) iterate(ctx context.Context, b []float64, coarsest int) ([]float64, bool) {
	const directions = 3
	shape := a.localShape()
	top, err := newLevel(ctx, a.timesDiagonal(shape), coarsest, directions)
	if err != nil {
		return nil, false
	}
	x, residual := make([]float64, a.size()), slices.Clone(b)
	for k := 0; k < maxSteps && ctx.Err() == nil; k++ {
		if largestTimes(shape, top.step(x, residual)) <= tolerance*largestTimes(shape, x) {
			floats.Mul(x, shape)
			a.multiply(residual, x)
			floats.Sub(residual, b)
			return x, largest(residual) <= maxResidual*largest(x)
		}
	}
	return nil, false
}

// localShape returns positive weights that vary between neighbours as a solution
// does. In units of them, the errors that sweeps leave are nearly constant.
func (a *matrix) localShape() []float64 {
	// A source that was not faint would lean the weights the way that the sweeps go.
	// Coarse levels take that for a drift, and the steps triple.
	const sweeps, faint = 4, 1e-4
	shape, source := slices.Repeat([]float64{1}, a.size()), slices.Repeat([]float64{faint}, a.size())
	for range sweeps {
		a.sweepUp(shape, source)
		a.sweepDown(shape, source)
	}
	return shape
}

// largest returns the largest magnitude.
func largest(v []float64) float64 { return floats.Norm(v, math.Inf(1)) }

// largestTimes returns the largest magnitude of a product, or NaN if there is one.
func largestTimes(weights, v []float64) float64 {
	// Without their signs, the bits have the same order, and are quicker to compare.
	var bits uint64
	for i, x := range v {
		bits = max(bits, math.Float64bits(math.Abs(weights[i]*x)))
	}
	return math.Float64frombits(bits)
}
