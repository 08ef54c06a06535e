package sparse

import (
	"math/cmplx"
	"slices"
)

// NegativeCurvature sets x to a vector with xᴴAx ≤ 0, up to rounding, after
// Factorize has found that A is not positive definite. With L₁₁ the finished
// part of the factor and lᴴ the failed row, x is [−L₁₁⁻ᴴl; 1; 0], and xᴴAx is
// the bad pivot.
func (c *Cholesky) NegativeCurvature(x []complex128) {
	clear(x)
	x[c.failed] = 1
	for p, panel := range slices.Backward(c.panels) {
		l, width := block(c.layout, c.values, int32(p)), int(panel.Width)
		own := x[panel.First:]
		for i, row := range slices.Backward(panel.Rows) {
			if x[row] == 0 {
				continue
			}
			if i < width && int(row) < c.failed {
				x[row] /= l[i*width+i]
			}
			for k, v := range l[i*width:][:min(i, width)] {
				own[k] -= cmplx.Conj(v) * x[row]
			}
		}
	}
}
