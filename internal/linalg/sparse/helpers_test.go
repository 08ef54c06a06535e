package sparse_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/osmnet/osmnet/internal/linalg/ordering"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/linalg/sparse/graphtest"
)

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func ordered(g sparse.Graph) sparse.Graph {
	order, _ := ordering.MinimumDegree(g)
	return g.Permute(order)
}

func randomComplex(rng *rand.Rand, n int) []complex128 {
	x := make([]complex128, n)
	for i := range x {
		x[i] = complex(rng.NormFloat64(), rng.NormFloat64())
	}
	return x
}

// positiveDefinite returns a random diagonally dominant matrix on g.
func positiveDefinite(rng *rand.Rand, g sparse.Graph) *sparse.Hermitian {
	list := graphtest.Arcs(g)
	values := randomComplex(rng, len(list))
	h := sparse.NewHermitian(g.Size(), len(list), func(k int) (int, int, complex128) {
		return list[k][0], list[k][1], values[k]
	})
	for i := range h.Diagonal {
		h.Diagonal[i] = 0.1
		for _, v := range h.Value[h.Start[i]:h.Start[i+1]] {
			h.Diagonal[i] += cmplx.Abs(v)
		}
	}
	return h
}

// multiply returns h·x.
func multiply(h *sparse.Hermitian, x []complex128) []complex128 {
	y := make([]complex128, len(x))
	for i := range y {
		y[i] = complex(h.Diagonal[i], 0) * x[i]
		for k := h.Start[i]; k < h.Start[i+1]; k++ {
			y[i] += h.Value[k] * x[h.Index[k]]
		}
	}
	return y
}

func distance(x, y []complex128) (d float64) {
	for i := range x {
		d = math.Max(d, cmplx.Abs(x[i]-y[i]))
	}
	return d
}
