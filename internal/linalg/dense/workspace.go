package dense

import (
	"sync"
	"unsafe"
)

// A Workspace is scratch space for one goroutine. Its zero value is ready to use.
type Workspace struct {
	packedA, packedB, expanded, solved buffer
}

var workspaces = sync.Pool{New: func() any { return new(Workspace) }}

// SubtractProduct sets C to C − A·Bᵀ, where C is m×n, A is m×k and B is n×k.
func (w *Workspace) SubtractProduct(m, n, k int, a []float64, lda int, b []float64, ldb int, c []float64, ldc int) {
	w.multiply(rowMajor(m, n, c, ldc), whole, -1, rowMajor(m, k, a, lda), rowMajor(n, k, b, ldb).transposed())
}

// SubtractComplexProduct sets C to C − A·Bᴴ, where C is m×n, A is m×k and B is n×k.
func (w *Workspace) SubtractComplexProduct(m, n, k int, a []complex128, lda int, b []complex128, ldb int, c []complex128, ldc int) {
	w.multiply(interleaved(m, n, c, ldc), whole, -1, interleaved(m, k, a, lda), w.expandAdjoint(n, k, b, ldb))
}

// expand returns the k×n complex matrix B with each entry x+iy written as the
// real block [x y; −y x]. A complex product A·B is the real product of A's
// interleaved parts with that, in the same number of operations.
func (w *Workspace) expand(k, n int, b []complex128, ldb int) matrix {
	e := w.expanded.matrix(2*k, 2*n)
	for p := range k {
		even, odd := e.from(2*p, 0)[:2*n], e.from(2*p+1, 0)[:2*n]
		for j, v := range b[p*ldb:][:n] {
			even[2*j], even[2*j+1] = real(v), imag(v)
			odd[2*j], odd[2*j+1] = -imag(v), real(v)
		}
	}
	return e
}

// expandAdjoint is expand for the adjoint of the n×k matrix B.
func (w *Workspace) expandAdjoint(n, k int, b []complex128, ldb int) matrix {
	e := w.expanded.matrix(2*k, 2*n)
	for p := range k {
		even, odd := e.from(2*p, 0)[:2*n], e.from(2*p+1, 0)[:2*n]
		for j := range n {
			v := b[j*ldb+p]
			even[2*j], even[2*j+1] = real(v), -imag(v)
			odd[2*j], odd[2*j+1] = imag(v), real(v)
		}
	}
	return e
}

// lineLength is the number of values in a cache line.
const lineLength = 8

// A buffer is memory that starts on a cache line and grows on demand.
type buffer []float64

func (b *buffer) take(n int) []float64 {
	if len(*b) < n {
		room := make([]float64, max(n, 2*len(*b))+lineLength)
		past := int(uintptr(unsafe.Pointer(&room[0])) / 8 % lineLength)
		*b = room[(lineLength-past)%lineLength:]
	}
	return (*b)[:n]
}

// matrix returns a matrix of arbitrary values. Its rows take an odd number of
// whole cache lines, so that a column spreads over all of the cache's sets.
func (b *buffer) matrix(rows, cols int) matrix {
	stride := ((cols+lineLength-1)/lineLength | 1) * lineLength
	return matrix{b.take(rows * stride), rows, cols, stride, 1}
}
