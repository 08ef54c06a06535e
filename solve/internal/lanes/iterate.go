package lanes

import (
	"math"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// An Iterate is the state of a descent on tr(YᴴAY) over factors Y with unit rows.
// With S = A − diag λ, the gradient is SY, and LLᴴ is its preconditioner.
//
// On a large matrix a step waits for memory. So each of its three passes does
// all that it can with a row while it has it, and updates the row in place.
//
// The vectors may be changed, but not their lengths: the kernels check no bounds.
type Iterate struct {
	Y []Wide
	// Multipliers is λ = diag(AYYᴴ).
	Multipliers []float64
	// Direction is tangent to the rows of Y. Work is L⁻¹ times the gradient
	// after Evaluate, and L⁻ᴴ times that after Steer.
	Direction, Work []Block

	// width is the number of blocks in a row.
	width int
	// A, in compressed rows.
	start, index []int32
	value        []complex128
	// forward solves with L, and backward with Lᴴ. hessian has the quadratic form
	// of S, in an upper triangle, so that a row needs only the rows after it.
	forward, backward, hessian Matrix
}

// NewIterate returns an iterate with no columns, for the off-diagonal part of a.
// The triangles have its size, and are as [Matrix.Substitute] takes them.
func NewIterate(a *sparse.Hermitian, forward, backward Matrix) *Iterate {
	hessian := NewMatrix(a, func(i, j int) float64 {
		if j > i {
			return 2
		}
		return 0
	})
	return &Iterate{
		Multipliers: make([]float64, a.Size()),
		start:       a.Start, index: a.Index, value: a.Value,
		forward: forward, backward: backward, hessian: *hessian,
	}
}

// Width returns the number of blocks in a row.
func (p *Iterate) Width() int { return p.width }

// Row returns row i of Y.
func (p *Iterate) Row(i int) []Wide { return p.Y[i*p.width : (i+1)*p.width] }

// Widen adds columns of zeros to Y, up to the given width, and zeroes the other vectors.
func (p *Iterate) Widen(width int) {
	size := len(p.Multipliers) * width
	y := make([]Wide, size)
	for i := range p.Multipliers {
		copy(y[i*width:], p.Row(i))
	}
	p.width, p.Y, p.Direction, p.Work = width, y, make([]Block, size), make([]Block, size)
}

// Move adds alpha·Direction to rows of Y, and scales them to length 1. No such
// sum may be zero.
func (p *Iterate) Move(alpha float64, rows Span) {
	if p.covers(rows) {
		kernels.move(p, alpha, rows.Lo, rows.Hi)
	}
}

// Shorten turns a move by alpha into one by shorter.
func (p *Iterate) Shorten(alpha, shorter float64, rows Span) {
	for i := rows.Lo; i < rows.Hi; i++ {
		// The direction was at right angles to the row, which gives the length of their sum.
		scaleRow(p.Row(i), math.Sqrt(1+alpha*alpha*SquaredLength(p.Direction[i*p.width:(i+1)*p.width])))
	}
	p.Move(shorter-alpha, rows)
}

// An Evaluation holds some rows' shares of what a descent needs to know of a point.
type Evaluation struct {
	// Value is tr(YᴴAY).
	Value float64
	// SquaredGradient is the squared length of the gradient under the
	// preconditioner, and Overlap its inner product with the one that Steer last had.
	SquaredGradient, Overlap float64
	// Slope is the inner product of the gradient and Direction.
	Slope float64
}

// Evaluate sets λ and Work for rows whose descendants are done.
//
// The residual under the last λ is small, so its component along Y, which is the
// change in λ, is exact enough in single precision.
func (p *Iterate) Evaluate(rows Span) Evaluation {
	if !p.covers(rows) {
		return Evaluation{}
	}
	return kernels.evaluate(p, rows.Lo, rows.Hi)
}

// Steer sets Work for rows whose ancestors are done, and Direction to the tangent
// part of beta·Direction − Work. It returns their share of the curvature along it.
func (p *Iterate) Steer(beta float64, rows Span) float64 {
	if !p.covers(rows) {
		return 0
	}
	return kernels.steer(p, float32(beta), rows.Lo, rows.Hi)
}

func (p *Iterate) covers(rows Span) bool { return p.hessian.covers(rows) && p.width > 0 }
