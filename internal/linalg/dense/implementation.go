package dense

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	lapack "gonum.org/v1/gonum/lapack/gonum"
)

// Implementation is gonum's BLAS with faster matrix products and triangular
// solves, and LAPACK's Dpotrf. The cases that it does not speed up go to gonum.
type Implementation struct{ gonum.Implementation }

var (
	_ blas.Float64    = Implementation{}
	_ blas.Complex128 = Implementation{}
)

// Dgemm sets the m×n matrix C to alpha·op(A)·op(B) + beta·C, where op(A) is m×k.
func (Implementation) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	result := rowMajor(m, n, c, ldc)
	result.scale(beta, whole)
	w.multiply(result, whole, alpha, operand(tA, m, k, a, lda), operand(tB, k, n, b, ldb))
}

// Dsyrk sets a triangle of the n×n matrix C to alpha·op(A)·op(A)ᵀ + beta·C, where
// op(A) is n×k.
func (Implementation) Dsyrk(ul blas.Uplo, tA blas.Transpose, n, k int, alpha float64, a []float64, lda int, beta float64, c []float64, ldc int) {
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	triangle := lower
	if ul == blas.Upper {
		triangle = upper
	}
	result, factor := rowMajor(n, n, c, ldc), operand(tA, n, k, a, lda)
	result.scale(beta, triangle)
	w.multiply(result, triangle, alpha, factor, factor.transposed())
}

// Dtrsm overwrites the m×n matrix B with the X of op(A)·X = alpha·B, or of
// X·op(A) = alpha·B, for a triangular A. It speeds up forward substitution with
// a diagonal that is stored.
func (impl Implementation) Dtrsm(s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha float64, a []float64, lda int, b []float64, ldb int) {
	isLower := (ul == blas.Lower) == (tA == blas.NoTrans)
	if isLower != (s == blas.Left) || d == blas.Unit || alpha == 0 {
		impl.Implementation.Dtrsm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb)
		return
	}
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	x := rowMajor(m, n, b, ldb)
	x.scale(alpha, whole)
	if s == blas.Left {
		w.solveLower(operand(tA, m, m, a, lda), x)
	} else {
		w.solveLower(operand(tA, n, n, a, lda).transposed(), x.transposed())
	}
}

// Dpotrf overwrites a triangle of the symmetric n×n matrix A with its Cholesky
// factor, and reports whether A is positive definite. It speeds up blas.Upper.
func (Implementation) Dpotrf(ul blas.Uplo, n int, a []float64, lda int) bool {
	if ul != blas.Upper {
		return lapack.Implementation{}.Dpotrf(ul, n, a, lda)
	}
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	return w.cholesky(rowMajor(n, n, a, lda))
}

// Zgemm is Dgemm for complex matrices. It speeds up A·B and A·Bᴴ with a real
// alpha and beta, and takes scratch space of twice B's size.
func (impl Implementation) Zgemm(tA, tB blas.Transpose, m, n, k int, alpha complex128, a []complex128, lda int, b []complex128, ldb int, beta complex128, c []complex128, ldc int) {
	if tA != blas.NoTrans || tB == blas.Trans || imag(alpha) != 0 || imag(beta) != 0 || n == 0 {
		impl.Implementation.Zgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		return
	}
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	var right matrix
	if tB == blas.NoTrans {
		right = w.expand(k, n, b, ldb)
	} else {
		right = w.expandAdjoint(n, k, b, ldb)
	}
	result := interleaved(m, n, c, ldc)
	result.scale(real(beta), whole)
	w.multiply(result, whole, real(alpha), interleaved(m, k, a, lda), right)
}

// operand returns op(A), which has the given shape.
func operand(t blas.Transpose, rows, cols int, a []float64, stride int) matrix {
	if t == blas.NoTrans {
		return rowMajor(rows, cols, a, stride)
	}
	return rowMajor(cols, rows, a, stride).transposed()
}
