package lanes

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

func randomWides(rng *rand.Rand, n int) (v []Wide, numbers []complex128) {
	v = make([]Wide, n)
	for i := range v {
		for l := range Count {
			v[i].Re[l], v[i].Im[l] = rng.NormFloat64(), rng.NormFloat64()
			numbers = append(numbers, complex(v[i].Re[l], v[i].Im[l]))
		}
	}
	return v, numbers
}

func TestRetract(t *testing.T) {
	const n, alpha = 5, -0.3
	eachKernelSet(t, func(t *testing.T, rng *rand.Rand) {
		for width := 1; width <= 3; width++ {
			from, want := randomWides(rng, n*width)
			step := randomBlocks(rng, n*width)
			cmplxs.AddScaled(want, alpha, numbers(step))
			for i := range n {
				row := Rows(want, width*Count, Span{Lo: i, Hi: i + 1})
				cmplxs.ScaleReal(1/cmplxs.Norm(row, 2), row)
			}
			dst, unit := make([]Wide, n*width), make([]Block, n*width)
			Retract(dst, unit, from, alpha, step, width)
			expect(t, unit, want)
			for k, w := range want {
				if got := complex(dst[k/Count].Re[k%Count], dst[k/Count].Im[k%Count]); !(cmplx.Abs(got-w) < 1e-15) {
					t.Fatalf("number %d is %v, want %v", k, got, w)
				}
			}
		}
	})
}

func TestResidual(t *testing.T) {
	rows := Span{Lo: 3, Hi: 25}
	eachKernelSet(t, func(t *testing.T, rng *rand.Rand) {
		values := numbers(randomBlocks(rng, 4))
		h := sparse.NewHermitian(n, n, func(k int) (int, int, complex128) { return k * k % n, (7*k + 1) % 20, values[k] })
		shift := make([]float64, n)
		for i := range shift {
			shift[i] = rng.NormFloat64()
		}
		for width := 1; width <= 3; width++ {
			columns := width * Count
			y, ys := randomWides(rng, n*width)
			want := make([]complex128, len(ys))
			for k := rows.Lo * columns; k < rows.Hi*columns; k++ {
				i := k / columns
				want[k] = complex(-shift[i], 0) * ys[k]
				for e := h.Start[i]; e < h.Start[i+1]; e++ {
					want[k] += h.Value[e] * ys[int(h.Index[e])*columns+k%columns]
				}
			}
			dst := make([]Block, n*width)
			Residual(dst, h, shift, y, width, rows)
			expect(t, dst, want)
		}
	})
}
