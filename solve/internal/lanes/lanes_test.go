package lanes

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachKernelSet runs a test on the kernels that this processor gets, and on
// the portable ones.
func eachKernelSet(t *testing.T, test func(t *testing.T, rng *rand.Rand)) {
	t.Run("chosen", func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	t.Run("portable", func(t *testing.T) {
		defer func(chosen kernelSet) { kernels = chosen }(kernels)
		kernels = portable
		test(t, rand.New(rand.NewPCG(1, 2)))
	})
}

func randomBlocks(rng *rand.Rand, n int) []Block {
	v := make([]Block, n)
	for i := range v {
		for l := range Count {
			v[i].Set(l, complex(rng.NormFloat64(), rng.NormFloat64()))
		}
	}
	return v
}

// n is the size of the test matrices.
const n = 30

// randomMatrix has some empty rows, and terms only where keep allows.
func randomMatrix(rng *rand.Rand, keep func(row, col int) bool) *Matrix {
	m := &Matrix{Start: []int{0}}
	for i := range n {
		m.Diagonal = append(m.Diagonal, rng.Float32())
		for range rng.IntN(5) {
			if j := rng.IntN(n); keep(i, j) {
				m.Terms = append(m.Terms, NewTerm(int32(j), complex(rng.Float64()-0.5, rng.Float64()-0.5)))
			}
		}
		m.Start = append(m.Start, len(m.Terms))
	}
	return m
}

// numbers spells a vector out in double precision.
func numbers(v []Block) (out []complex128) {
	for i := range v {
		for l := range Count {
			out = append(out, v[i].At(l))
		}
	}
	return out
}

// rowTimes is entry k of row i of m times x, with own on the diagonal.
func rowTimes(m *Matrix, i, k, columns int, own, x []complex128) complex128 {
	sum := complex(float64(m.Diagonal[i]), 0) * own[i*columns+k]
	for _, t := range m.Terms[m.Start[i]:m.Start[i+1]] {
		sum += complex(float64(t.Re), float64(t.Im)) * x[int(t.Col)*columns+k]
	}
	return sum
}

func expect(t *testing.T, got []Block, want []complex128) {
	t.Helper()
	for k, g := range numbers(got) {
		if !(cmplx.Abs(g-want[k]) < 1e-4) {
			t.Fatalf("number %d is %v, want %v", k, g, want[k])
		}
	}
}

func TestRelax(t *testing.T) {
	const momentum, softness = 0.75, 0.25
	eachKernelSet(t, func(t *testing.T, rng *rand.Rand) {
		m := randomMatrix(rng, func(i, j int) bool { return i != j })
		x := randomBlocks(rng, n)
		want := numbers(x)
		order := []int{2, 6, 10, 14, 18, 22, 26, 3, 7, 11, 15, 19, 23, 27, 4, 8, 12, 16, 20, 24, 28, 5, 9, 13, 17, 21, 25}
		for _, i := range order {
			for l := range Count {
				best := rowTimes(m, i, l, Count, want, want)
				best /= complex(math.Hypot(cmplx.Abs(best), math.Sqrt(softness)), 0)
				best += momentum * (best - want[i*Count+l])
				want[i*Count+l] = best / complex(max(cmplx.Abs(best), 1), 0)
			}
		}
		m.Relax(x, momentum, softness, Span{Lo: 2, Hi: 29})
		expect(t, x, want)

		zero := make([]Block, n)
		m.Relax(zero, momentum, 0, Span{Hi: n})
		if slices.ContainsFunc(numbers(zero), cmplx.IsNaN) {
			t.Error("relaxing zeros gave NaN")
		}
	})
}
