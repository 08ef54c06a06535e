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

// NewMatrix returns the off-diagonal part of h, with each entry times scale(row, column).
func NewMatrix(h *sparse.Hermitian, scale func(i, j int) float64) *Matrix {
	m := &Matrix{
		Diagonal: make([]float32, h.Size()),
		Start:    make([]int, h.Size()+1),
		Terms:    make([]Term, 0, len(h.Value)),
	}
	for i := range h.Size() {
		for k := h.Start[i]; k < h.Start[i+1]; k++ {
			if v := complex(scale(i, int(h.Index[k])), 0) * h.Value[k]; math.Abs(real(v))+math.Abs(imag(v)) > negligible {
				m.Terms = append(m.Terms, NewTerm(h.Index[k], v))
			}
		}
		m.Start[i+1] = len(m.Terms)
	}
	return m
}

// A Span is the range of rows from Lo up to, but not including, Hi.
type Span struct{ Lo, Hi int }

// Substitute sets row i of x, whose rows are one block long, to row i of the
// product with x. Row by row in the right order, that is a triangular solve.
func (m *Matrix) Substitute(x []Block, i int) { x[i] = m.row(i, &x[i], x, 1) }

// interleavedRuns is the number of stretches of rows that Relax advances by turns.
// Consecutive rows are mostly coupled, and would each wait for the last one's
// square roots.
const interleavedRuns = 8

// Relax does one Gauss–Seidel sweep of projected descent, in each lane by
// itself. For each row i in turn, with h the row times x and u = h/√(|h|² + softness),
// x[i] becomes u + momentum·(u − x[i]), cut down to a modulus of at most 1.
// A momentum in (0, 1) over-relaxes.
func (m *Matrix) Relax(x []Block, momentum, softness float32, rows Span) {
	const tiny = 1e-30 // keeps the direction of a zero from being a division by zero
	if m.covers(rows) {
		kernels.relax(m, x[:len(m.Diagonal)], momentum, softness+tiny, rows.Lo, rows.Hi, (rows.Hi-rows.Lo+interleavedRuns-1)/interleavedRuns)
	}
}

// covers reports whether the span has any rows, and panics if they are not m's.
func (m *Matrix) covers(rows Span) bool {
	_, _ = m.Diagonal[rows.Lo:rows.Hi], m.Terms[m.Start[rows.Lo]:m.Start[rows.Hi]]
	return rows.Lo < rows.Hi
}
