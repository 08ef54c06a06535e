package sparse

import (
	"context"
	"slices"
)

// FailedColumn returns the column at which the last Factorize found that the
// matrix is not positive definite, or None.
func (c *Cholesky) FailedColumn() int { return c.failed }

// SolveUnrefined solves by one LU factorisation in the matrix's own order.
func (a *General) SolveUnrefined(ctx context.Context, b []float64, threads int) ([]float64, error) {
	order := make([]int32, a.Size())
	for k := range order {
		order[k] = int32(k)
	}
	f, err := a.Factorize(ctx, order, threads)
	if err != nil {
		return nil, err
	}
	x := slices.Clone(b)
	f.solve(x)
	return x, nil
}
