package sparse

import "math/cmplx"

// Hermitian is a Hermitian matrix in compressed rows, with both triangles stored.
type Hermitian struct {
	Graph
	// Value[k] stands in the column Index[k].
	Value    []complex128
	Diagonal []float64
}

// NewHermitian returns the sum of the triplets entry(0) to entry(count-1), in
// linear time. A triplet may lie in either triangle, and implies its mirror
// image. Entries that are zero stay in the pattern.
func NewHermitian(size, count int, entry func(k int) (row, col int, value complex128)) *Hermitian {
	g, values, diagonal := compress(size, count, func(k int) (int, int, complex128, complex128) {
		row, col, value := entry(k)
		return row, col, value, cmplx.Conj(value)
	})
	h := &Hermitian{Graph: g, Value: values, Diagonal: make([]float64, size)}
	for i, d := range diagonal {
		h.Diagonal[i] = real(d)
	}
	return h
}

// Permute returns the matrix in which row and column k are h's order[k].
func (h *Hermitian) Permute(order []int32) *Hermitian {
	p := &Hermitian{Value: make([]complex128, len(h.Value)), Diagonal: gather(h.Diagonal, order)}
	p.Graph = h.permute(order, func(to, from int32) { p.Value[to] = cmplx.Conj(h.Value[from]) })
	return p
}

// gather returns the elements of x in the given order.
func gather[T any](x []T, order []int32) []T {
	y := make([]T, len(order))
	for k, v := range order {
		y[k] = x[v]
	}
	return y
}
