// Package block does arithmetic on the small dense complex matrices that stand
// on the cliques of a tree decomposition.
package block

import (
	"math/cmplx"

	"gonum.org/v1/gonum/blas"

	"github.com/osmnet/osmnet/internal/linalg/dense"
)

// A Matrix is a square matrix stored by rows. A Hermitian one holds both triangles.
type Matrix struct {
	Size int
	Data []complex128
}

// New returns a zero matrix.
func New(size int) Matrix { return Matrix{size, make([]complex128, size*size)} }

// Resized returns a matrix of no greater size that shares m's storage.
func (m Matrix) Resized(size int) Matrix { return Matrix{size, m.Data[:size*size]} }

// Row returns row i, which shares m's storage.
func (m Matrix) Row(i int) []complex128 { return m.Data[i*m.Size : (i+1)*m.Size] }

// AddIdentity adds v to every entry of the diagonal.
func (m Matrix) AddIdentity(v float64) {
	for i := range m.Size {
		m.Data[i*m.Size+i] += complex(v, 0)
	}
}

// Combine sets m to αa + βb. Either a or b may be m itself.
func (m Matrix) Combine(alpha float64, a Matrix, beta float64, b Matrix) {
	x, y := a.Data[:len(m.Data)], b.Data[:len(m.Data)]
	for k := range m.Data {
		m.Data[k] = scale(alpha, x[k]) + scale(beta, y[k])
	}
}

// Mul sets m to ab. Neither a nor b may be m itself.
func (m Matrix) Mul(a, b Matrix) {
	n := m.Size
	dense.Implementation{}.Zgemm(blas.NoTrans, blas.NoTrans, n, n, n, 1, a.Data, n, b.Data, n, 0, m.Data, n)
}

// Symmetrize replaces m by its Hermitian part, (m + mᴴ)/2.
func (m Matrix) Symmetrize() {
	n := m.Size
	for i := range n {
		for j := range i + 1 {
			mean := scale(0.5, m.Data[i*n+j]+cmplx.Conj(m.Data[j*n+i]))
			m.Data[i*n+j], m.Data[j*n+i] = mean, cmplx.Conj(mean)
		}
	}
}

// Inner returns tr(ab) for Hermitian a and b.
func Inner(a, b Matrix) float64 {
	var sum float64
	for k, x := range a.Data {
		sum += real(x)*real(b.Data[k]) + imag(x)*imag(b.Data[k])
	}
	return sum
}

func scale(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }
