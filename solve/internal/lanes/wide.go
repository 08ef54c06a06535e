package lanes

import "github.com/osmnet/osmnet/internal/linalg/sparse"

// A Wide is a [Block] in double precision, for what a proof rests on.
type Wide struct{ Re, Im [Count]float64 }

// Retract sets each row of dst to that of from + alpha·step, scaled to length 1,
// and unit to the same in single precision. No such sum may be zero.
func Retract(dst []Wide, unit []Block, from []Wide, alpha float64, step []Block, width int) {
	if size := len(dst) / width * width; size > 0 {
		kernels.retract(dst[:size], unit[:size], from[:size], alpha, step[:size], width)
	}
}

// Residual sets the given rows of dst to those of (A − diag(shift))·y, where A is
// the off-diagonal part of h. It rounds only the result, which is therefore
// accurate however much cancels.
func Residual(dst []Block, h *sparse.Hermitian, shift []float64, y []Wide, width int, rows Span) {
	if rows.Lo >= rows.Hi {
		return
	}
	size, entries := h.Size()*width, h.Start[rows.Hi]
	dst, y = dst[:size], y[:size]
	for block := range width {
		kernels.residual(dst[block:], h.Start, h.Index[:entries], h.Value[:entries], shift[:rows.Hi], y[block:], width, rows.Lo)
	}
}
