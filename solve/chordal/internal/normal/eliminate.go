package normal

import (
	"context"

	"github.com/osmnet/osmnet/internal/linalg/dense"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve/chordal/internal/block"
	"gonum.org/v1/gonum/blas"
)

var kernels dense.Implementation

// solveColumns is the number of columns that a thread takes at once in a triangular solve.
const solveColumns = 256

// An elimination is the partial Cholesky factorisation of one front.
type elimination struct {
	*front
	a, b    block.Matrix
	damping float64
	threads int
}

// run leaves the front's rows of the factor, and its update for the parent.
func (e elimination) run(ctx context.Context) error {
	e.eachStrip(ctx, e.factor, e.assemble)
	for k, pivot := range e.factor {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !e.factorStrip(pivot) {
			return ErrIndefinite
		}
		e.eachStrip(ctx, e.factor[k+1:], func(s strip) { s.subtract(pivot) })
	}
	// Each strip of the update is finished while it is still in the cache.
	e.eachStrip(ctx, e.update, func(s strip) {
		e.assemble(s)
		for _, pivot := range e.factor {
			s.subtract(pivot)
		}
	})
	return ctx.Err()
}

// eachStrip shares strips among the threads, until the context ends.
func (e elimination) eachStrip(ctx context.Context, strips []strip, do func(strip)) {
	parallel.For(e.threads, len(strips), func(_, i int) {
		if ctx.Err() == nil {
			do(strips[i])
		}
	})
}

// factorStrip turns a strip that lacks no update into rows of the factor.
func (e elimination) factorStrip(s strip) bool {
	if !kernels.Dpotrf(blas.Upper, s.rows, s.data, s.width) {
		return false
	}
	parallel.For(e.threads, (s.width-s.rows+solveColumns-1)/solveColumns, func(_, i int) {
		from := s.rows + i*solveColumns
		kernels.Dtrsm(blas.Left, blas.Upper, blas.Trans, blas.NonUnit, s.rows, min(solveColumns, s.width-from),
			1, s.data, s.width, s.data[from:], s.width)
	})
	return true
}

// subtract takes from s its part of UᵀU, for the earlier rows U of the factor.
func (s strip) subtract(u strip) {
	above := u.data[s.first-u.first:]
	kernels.Dsyrk(blas.Upper, blas.Trans, s.rows, u.rows, -1, above, u.width, 1, s.data, s.width)
	if s.width > s.rows {
		kernels.Dgemm(blas.Trans, blas.NoTrans, s.rows, s.width-s.rows, u.rows,
			-1, above, u.width, above[s.rows:], u.width, 1, s.data[s.rows:], s.width)
	}
}
