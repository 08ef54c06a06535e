package sparse

import (
	"context"
	"fmt"
	"math"

	"github.com/osmnet/osmnet/internal/linalg/dense"
)

// A SingularError reports a pivot that is zero or not finite.
type SingularError struct {
	// Row is the pivot's row, in the matrix's own numbering.
	Row int
}

func (e *SingularError) Error() string {
	return fmt.Sprintf("the matrix is singular at row %d", e.Row)
}

// LU is a factorisation L·U, in which U has a unit diagonal. L and Uᵀ have the
// pattern of a Cholesky factor, and the same layout.
type LU struct {
	*layout
	lower, upper []float64
	matrix       *General
	order        []int32
}

// Factorize computes the factors in the given order. It does not pivot, which is
// stable for nonsingular M-matrices and diagonally dominant ones. Its error is the
// context's or a *SingularError. Zero threads means GOMAXPROCS.
func (a *General) Factorize(ctx context.Context, order []int32, threads int) (*LU, error) {
	transposed := make([]float64, len(a.Value))
	g := a.permute(order, func(to, from int32) { transposed[to] = a.Value[from] })
	diagonal := gather(a.Diagonal, order)

	f := &LU{layout: newLayout(Analyze(g)), matrix: a, order: order}
	f.lower, f.upper = make([]float64, f.valueCount()), make([]float64, f.valueCount())
	failed, err := newSchedule(f.layout, threads, func() eliminator {
		return &luWorker{LU: f, workspace: newWorkspace(f.layout, new(dense.Workspace).SubtractProduct), transposed: transposed, diagonal: diagonal}
	}).run(ctx)
	if err != nil {
		return nil, err
	}
	if failed != None {
		return nil, &SingularError{Row: int(order[failed])}
	}
	return f, nil
}

// Apply sets x to a⁻¹·b, as the factors give it.
func (f *LU) Apply(x, b []float64) {
	ordered := gather(b, f.order)
	f.solve(ordered)
	for k, v := range f.order {
		x[v] = ordered[k]
	}
}

// solve overwrites x with (L·U)⁻¹·x.
func (f *LU) solve(x []float64) {
	for p, panel := range f.panels {
		l, width := block(f.layout, f.lower, int32(p)), int(panel.Width)
		for i, row := range panel.Rows {
			x[row] -= dot(l[i*width:][:min(i, width)], x[panel.First:])
			if i < width {
				x[row] /= l[i*width+i]
			}
		}
	}
	for p := len(f.panels) - 1; p >= 0; p-- {
		panel := &f.panels[p]
		u, width := block(f.layout, f.upper, int32(p)), int(panel.Width)
		for i := len(panel.Rows) - 1; i > 0; i-- {
			subtractMultiple(x[panel.First:][:min(i, width)], x[panel.Rows[i]], u[i*width:])
		}
	}
}

type luWorker struct {
	*LU
	workspace[float64]
	// transposed is the Value of the matrix's transpose.
	transposed, diagonal []float64
	// l and u are the target's values in L and Uᵀ.
	l, u []float64
}

func (w *luWorker) load(p int32) {
	w.setTarget(&w.panels[p])
	w.l, w.u = block(w.layout, w.lower, p), block(w.layout, w.upper, p)
	g, width := w.graph, int(w.target.Width)
	for k, j := range w.target.Rows[:width] {
		w.l[k*width+k] = w.diagonal[j]
		for at := g.Start[j+1] - 1; at >= g.Start[j] && g.Index[at] > j; at-- {
			i := g.Index[at]
			to := int(w.place[i])*width + k
			w.l[to], w.u[to] = w.transposed[at], w.transposed[g.find(i, j)]
		}
	}
}

func (w *luWorker) subtract(u update) {
	p := w.patchOf(u)
	a, b := w.lower[p.start:], w.upper[p.start:]
	if p.small() {
		w.subtractSmall(w.l, &p, a, b)
		w.subtractSmall(w.u, &p, b, a)
	} else {
		w.subtractLarge(w.l, &p, a, b)
		w.subtractLarge(w.u, &p, b, a)
	}
}

func (w *luWorker) subtractWithin(start, mid, end int) {
	w.subtractColumns(w.l, w.u, start, mid, end)
	w.subtractColumns(w.u, w.l, start, mid, end)
}

func (w *luWorker) finishNarrow(start, end int) int {
	width := int(w.target.Width)
	for j := start; j < end; j++ {
		n := j - start
		lDone, uDone := w.l[j*width+start:][:n], w.u[j*width+start:][:n]
		pivot := w.l[j*width+j] - dot(lDone, uDone)
		if size := math.Abs(pivot); !(size > 0 && size <= math.MaxFloat64) {
			return j
		}
		w.l[j*width+j] = pivot
		for at := (j+1)*width + j; at < len(w.l); at += width {
			w.l[at] -= dot(uDone, w.l[at-n:])
			w.u[at] = (w.u[at] - dot(lDone, w.u[at-n:])) / pivot
		}
	}
	return end
}
