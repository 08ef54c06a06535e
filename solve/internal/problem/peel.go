package problem

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// A leaf is a vertex that had at most one neighbour left when it was peeled off.
// Whatever x[parent] is, x[vertex] = turn·x[parent] is best.
type leaf struct {
	vertex, parent int32
	turn           complex128
}

// roundoff is eight times the unit roundoff: enough for a complex product and
// a sum, with as much again to spare so that a second check passes too.
const roundoff = 0x1p-50

// peel removes leaves from h's graph until none is left, and reports which
// vertices remain. A leaf's coupling a adds −2|a| to the value at best, which
// a dual of −|a| at each end proves. Zero couplings count as absent.
func (p *Problem) peel(h *sparse.Hermitian, moduli []float64) (inCore []bool) {
	inCore = make([]bool, h.Size())
	degree := make([]int32, h.Size())
	p.outerDual = make([]float64, h.Size())
	var queue []int32
	for i, diagonal := range h.Diagonal {
		size := math.Abs(diagonal)
		for _, modulus := range moduli[h.Start[i]:h.Start[i+1]] {
			if modulus != 0 {
				degree[i]++
				size += modulus
			}
		}
		inCore[i] = true
		p.mass += size
		p.constant += diagonal
		// The last term covers the rounding of the sums that make this dual.
		p.outerDual[i] = diagonal - roundoff*float64(degree[i]+1)*size
		if degree[i] <= 1 {
			queue = append(queue, int32(i))
		}
	}
	for next := 0; next < len(queue); next++ {
		i := queue[next]
		inCore[i] = false
		l := leaf{vertex: i, parent: sparse.None}
		for k := h.Start[i]; k < h.Start[i+1]; k++ {
			j, a, modulus := h.Index[k], h.Value[k], moduli[k]
			if !inCore[j] || modulus == 0 {
				continue
			}
			l.parent, l.turn = j, Unit(-a)
			p.constant -= 2 * modulus
			p.outerDual[i] -= modulus
			p.outerDual[j] -= modulus
			if degree[j]--; degree[j] == 1 {
				queue = append(queue, j)
			}
		}
		p.leaves = append(p.leaves, l)
	}
	return inCore
}

// Expand turns a vector of the core into the best vector of M that agrees with it.
func (p *Problem) Expand(core []complex128) []complex128 {
	x := make([]complex128, len(p.outerDual))
	for k, i := range p.vertex {
		x[i] = core[k]
	}
	for _, l := range slices.Backward(p.leaves) {
		x[l.vertex] = 1
		if l.parent != sparse.None {
			x[l.vertex] = Unit(l.turn * x[l.parent])
		}
	}
	return x
}

// Unit returns the number of modulus 1 in the direction of v, and 1 for zero.
func Unit(v complex128) complex128 {
	square := real(v)*real(v) + imag(v)*imag(v)
	if square > 0x1p-500 && square < 0x1p500 {
		scale := 1 / math.Sqrt(square)
		return complex(real(v)*scale, imag(v)*scale)
	}
	if v == 0 {
		return 1
	}
	sin, cos := math.Sincos(math.Atan2(imag(v), real(v)))
	return complex(cos, sin)
}
