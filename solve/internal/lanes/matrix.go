package lanes

import (
	"math"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// A Term is an entry in a row of a [Matrix].
type Term struct {
	Col    int32
	Re, Im float32
}

// NewTerm rounds the entry v of a column to a term.
func NewTerm(col int32, v complex128) Term {
	return Term{Col: col, Re: float32(real(v)), Im: float32(imag(v))}
}

// A Matrix is a square sparse matrix in compressed rows. Row i holds
// Diagonal[i] and Terms[Start[i]:Start[i+1]].
//
// The assembly kernels do not check bounds: whoever fills a Matrix answers for
// Start ascending within Terms, and for every Col lying below len(Diagonal).
type Matrix struct {
	Diagonal []float32
	Start    []int
	Terms    []Term
}

// negligible is far under the precision of a row, and far enough above the
// subnormal numbers, which some processors take a hundred times longer over.
const negligible = 1e-15

// NewMatrix returns the off-diagonal part of h, with row i times scale(i).
func NewMatrix(h *sparse.Hermitian, scale func(i int) float64) *Matrix {
	m := &Matrix{
		Diagonal: make([]float32, h.Size()),
		Start:    make([]int, h.Size()+1),
		Terms:    make([]Term, 0, len(h.Value)),
	}
	for i := range h.Size() {
		factor := complex(scale(i), 0)
		for k := h.Start[i]; k < h.Start[i+1]; k++ {
			if v := factor * h.Value[k]; math.Abs(real(v))+math.Abs(imag(v)) > negligible {
				m.Terms = append(m.Terms, NewTerm(h.Index[k], v))
			}
		}
		m.Start[i+1] = len(m.Terms)
	}
	return m
}

// A Span is the range of rows from Lo up to, but not including, Hi.
type Span struct{ Lo, Hi int }

// Rows returns a span's part of a vector whose rows are width elements long.
func Rows[T any](v []T, width int, s Span) []T { return v[s.Lo*width : s.Hi*width] }

// Multiply sets the given rows of dst to those of the product with x.
func (m *Matrix) Multiply(dst, x []Block, width int, rows Span) {
	m.sweep(dst, x, x, width, rows, +1)
}

// Forward does forward substitution on the given rows: in ascending order, it
// sets x[i] to Diagonal[i]·b[i] plus the row's terms times x.
func (m *Matrix) Forward(x, b []Block, width int, rows Span) {
	m.sweep(x, b, x, width, rows, +1)
}

// Backward is like [Matrix.Forward], but descends.
func (m *Matrix) Backward(x, b []Block, width int, rows Span) {
	m.sweep(x, b, x, width, rows, -1)
}

func (m *Matrix) sweep(dst, own, x []Block, width int, rows Span, step int) {
	if !m.covers(rows) {
		return
	}
	size := len(m.Diagonal) * width
	dst, own, x = dst[:size], own[:size], x[:size]
	first, end := rows.Lo, rows.Hi
	if step < 0 {
		first, end = rows.Hi-1, rows.Lo-1
	}
	for block := range width {
		kernels.gather(m, dst[block:], own[block:], x[block:], width, first, end, step)
	}
}

// interleavedRuns is the number of stretches of rows that Relax advances by turns.
// Consecutive rows are mostly coupled, and would each wait for the last one's
// square roots.
const interleavedRuns = 8

// Relax does one Gauss–Seidel sweep of projected descent, in each lane by
// itself: for each row i in turn, x[i] becomes the unit number in the direction
// of u + momentum·(u − x[i]), where u is the unit number in the direction of
// row i times x. A momentum in (0, 1) over-relaxes.
func (m *Matrix) Relax(x []Block, momentum float32, rows Span) {
	if m.covers(rows) {
		kernels.relax(m, x[:len(m.Diagonal)], momentum, rows.Lo, rows.Hi, (rows.Hi-rows.Lo+interleavedRuns-1)/interleavedRuns)
	}
}

// covers reports whether the span has any rows, and panics if they are not m's.
func (m *Matrix) covers(rows Span) bool {
	_, _ = m.Diagonal[rows.Lo:rows.Hi], m.Terms[m.Start[rows.Lo]:m.Start[rows.Hi]]
	return rows.Lo < rows.Hi
}
