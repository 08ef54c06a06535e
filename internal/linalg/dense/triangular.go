package dense

import "math"

const (
	// solveRows is the size of the triangles that are solved by substitution.
	solveRows = 8
	// solveCols is the number of right-hand sides solved together.
	solveCols = 120
	// smallCholesky is the size up to which a Cholesky factorisation goes row by row.
	smallCholesky = 32
)

// solveLower overwrites B with L⁻¹·B, for the lower triangle L of l.
func (w *Workspace) solveLower(l, b matrix) {
	for j := 0; j < b.cols && b.rows > 0; j += solveCols {
		some := b.slice(0, j, b.rows, min(solveCols, b.cols-j))
		x := w.solved.matrix(some.rows, some.cols)
		x.copyFrom(some)
		for i := 0; i < x.rows; i += solveRows {
			rows := min(solveRows, x.rows-i)
			if i > 0 {
				w.multiply(x.slice(i, 0, rows, x.cols), whole, -1, l.slice(i, 0, rows, i), x.slice(0, 0, i, x.cols))
			}
			for r := i; r < i+rows; r++ {
				eliminate(x.from(r, 0)[:x.cols], r-i, l.from(r, i), l.colStride, x.from(i, 0), x.rowStride, 1/l.from(r, r)[0])
			}
		}
		some.copyFrom(x)
	}
}

// cholesky overwrites the upper triangle of a row-major matrix with the U of
// Uᵀ·U, and reports whether every pivot was positive.
func (w *Workspace) cholesky(a matrix) bool {
	if a.rows <= smallCholesky {
		return choleskyByRows(a)
	}
	n := min(blockDepth, a.rows/2/solveRows*solveRows)
	rest := a.rows - n
	head, side, tail := a.slice(0, 0, n, n), a.slice(0, n, n, rest), a.slice(n, n, rest, rest)
	if !w.cholesky(head) {
		return false
	}
	w.solveLower(head.transposed(), side)
	w.multiply(tail, upper, -1, side.transposed(), side)
	return w.cholesky(tail)
}

func choleskyByRows(a matrix) bool {
	for i := range a.rows {
		row, above := a.from(i, i)[:a.cols-i], a.from(0, i)
		pivot := row[0]
		for k := range i {
			pivot -= above[k*a.rowStride] * above[k*a.rowStride]
		}
		if !(pivot > 0) {
			return false
		}
		root := math.Sqrt(pivot)
		eliminate(row, i, above, a.rowStride, above, a.rowStride, 1/root)
		row[0] = root
	}
	return true
}
