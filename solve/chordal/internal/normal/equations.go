// Package normal solves the normal equations of the interior-point method.
//
// The unknown is a Hermitian matrix Δ with a zero diagonal, on the pattern of a
// clique tree. With Δⱼ its block on clique j, and Pⱼ the matrix that picks that
// block, the equations are the entries off the diagonal of
//
//	Σ Pⱼᵀ (AⱼΔⱼBⱼ + BⱼΔⱼAⱼ) Pⱼ = 2 Σ Pⱼᵀ Rⱼ Pⱼ
//
// for positive definite Aⱼ and Bⱼ. Two entries of Δ meet only if they share a
// clique, so a multifrontal Cholesky factorisation along the tree has no fill.
// This is the sparsity that the paper's Lemma 10 and Theorem 11 rest on.
package normal

import (
	"context"
	"errors"
	"slices"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve/chordal/internal/block"
	"gonum.org/v1/gonum/blas"
)

// ErrIndefinite reports that rounding errors outweighed a pivot.
var ErrIndefinite = errors.New("the normal equations are not positive definite to working precision")

// Equations hold a factorisation. They are not safe for concurrent use, and
// their results do not depend on the number of threads.
type Equations struct {
	plan     *plan
	threads  int
	stacks   [][]float64 // one for each worker
	topStack []float64
}

// Factor forms and factorises the equations for the blocks a and b, with their
// diagonal raised by the factor 1 + damping. It returns [ErrIndefinite] or the
// context's error if it did not finish.
func (e *Equations) Factor(ctx context.Context, a, b []block.Matrix, damping float64) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	eliminateAll := func(fronts []*front, stack []float64, threads int) {
		for _, f := range fronts {
			f.placeUpdate(stack)
			work := elimination{f, a[f.clique], b[f.clique], damping, threads}
			if err := work.run(ctx); err != nil {
				cancel(err)
				return
			}
		}
	}
	parallel.For(e.threads, len(e.plan.subtrees), func(worker, i int) {
		eliminateAll(e.plan.subtrees[i], e.stacks[worker], 1)
	})
	eliminateAll(e.plan.top, e.topStack, e.threads)
	return context.Cause(ctx)
}

// Solve replaces the Hermitian blocks Rⱼ by the blocks Δⱼ of the solution.
// Blocks of the solution agree exactly where their cliques overlap.
func (e *Equations) Solve(blocks []block.Matrix) {
	p := e.plan
	up := func(fronts []*front) {
		for _, f := range fronts {
			f.forward(blocks[f.clique])
		}
	}
	down := func(fronts []*front) {
		for _, f := range slices.Backward(fronts) {
			f.backward(blocks[f.clique])
		}
	}
	parallel.For(e.threads, len(p.subtrees), func(_, i int) { up(p.subtrees[i]) })
	up(p.top)
	down(p.top)
	parallel.For(e.threads, len(p.subtrees), func(_, i int) { down(p.subtrees[i]) })
}

// forward does f's part of the forward substitution, after its children's.
func (f *front) forward(rhs block.Matrix) {
	v := f.vector[:0]
	for a := range f.size {
		for _, z := range rhs.Row(a)[a+1:] {
			v = append(v, 2*real(z), 2*imag(z))
		}
	}
	for _, child := range f.children {
		scatterAdd(v, 0, child.inParent, child.vector[child.pivots:])
	}
	for _, s := range f.factor {
		own, rest := v[s.first:s.first+s.rows], v[s.first+s.rows:]
		kernels.Dtrsv(blas.Upper, blas.Trans, blas.NonUnit, s.rows, s.data, s.width, own, 1)
		kernels.Dgemv(blas.Trans, s.rows, len(rest), -1, s.data[s.rows:], s.width, own, 1, 1, rest, 1)
	}
}

// backward does f's part of the back-substitution, after its parent's.
func (f *front) backward(solution block.Matrix) {
	v := f.vector
	for k, entry := range f.inParent {
		v[f.pivots+2*k], v[f.pivots+2*k+1] = f.parent.vector[2*entry], f.parent.vector[2*entry+1]
	}
	for _, s := range slices.Backward(f.factor) {
		own, rest := v[s.first:s.first+s.rows], v[s.first+s.rows:]
		kernels.Dgemv(blas.NoTrans, s.rows, len(rest), -1, s.data[s.rows:], s.width, rest, 1, 1, own, 1)
		kernels.Dtrsv(blas.Upper, blas.NoTrans, blas.NonUnit, s.rows, s.data, s.width, own, 1)
	}
	for a := range f.size {
		solution.Row(a)[a] = 0
		for b := a + 1; b < f.size; b++ {
			solution.Row(a)[b], solution.Row(b)[a] = complex(v[0], v[1]), complex(v[0], -v[1])
			v = v[2:]
		}
	}
}
