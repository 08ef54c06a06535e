package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/osmnet/osmnet/internal/linalg/ordering"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// ErrNotProven is the error of [CheckBound] for duals that prove nothing.
var ErrNotProven = errors.New("the duals do not prove the bound")

// checkSlack is the share of a row's size by which its dual may be too large.
// It admits a singular M − diag(dual), and an M that another processor has
// rounded differently.
const checkSlack = 1e-13

// CheckBound checks, by one sparse Cholesky factorisation, that M − diag(dual)
// is positive semidefinite. Then no x with entries of modulus 1 has xᴴMx below
// the sum of dual. If it is not, the error wraps [ErrNotProven].
func CheckBound(m Matrix, dual []float64) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if len(dual) != m.Size {
		return fmt.Errorf("%w: there are %d of them for a matrix of size %d", ErrNotProven, len(dual), m.Size)
	}
	h := sparse.NewHermitian(m.Size, len(m.Entries), func(k int) (int, int, complex128) {
		return m.Entries[k].Row, m.Entries[k].Col, m.Entries[k].Value
	})
	for i, diagonal := range h.Diagonal {
		size := math.Abs(diagonal)
		for _, v := range h.Value[h.Start[i]:h.Start[i+1]] {
			size += cmplx.Abs(v)
		}
		// The smallest number lets a row of zeros pass.
		h.Diagonal[i] = diagonal - dual[i] + checkSlack*size + math.SmallestNonzeroFloat64
	}
	ctx := context.Background()
	order, fill, err := ordering.Choose(ctx, h.Graph, 0)
	if err != nil {
		return err
	}
	if err := fill.CheckMemory(); err != nil {
		return err
	}
	h = h.Permute(order)
	if err := sparse.NewCholesky(sparse.Analyze(h.Graph), 0).Factorize(ctx, h.Value, h.Diagonal); err != nil {
		return fmt.Errorf("%w: M − diag(dual) is not positive semidefinite", ErrNotProven)
	}
	return nil
}
