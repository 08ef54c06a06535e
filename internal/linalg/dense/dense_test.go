package dense

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	lapack "gonum.org/v1/gonum/lapack/gonum"
)

var (
	ours Implementation
	peer gonum.Implementation
)

const tolerance = 1e-11

// use makes a kernel set the active one until the test ends.
func use(tb testing.TB, set kernelSet) {
	previous := active
	active = set
	tb.Cleanup(func() { active = previous })
}

// eachCase runs check on seeded random cases, with each kernel set.
func eachCase(t *testing.T, cases int, check func(*testing.T, source)) {
	for _, set := range supported() {
		t.Run(set.name, func(t *testing.T) {
			use(t, set)
			for seed := range cases {
				check(t, newSource(seed))
			}
		})
	}
}

type source struct{ *rand.Rand }

func newSource(seed int) source { return source{rand.New(rand.NewPCG(uint64(seed), 0))} }

func pick[T any](s source, choices ...T) T { return choices[s.IntN(len(choices))] }

// size is mostly about that of a tile, and now and then more than a block.
func (s source) size() int { return s.IntN(pick(s, 4, 30, 30, 30, 70, 70, 330)) }

func (s source) transpose() blas.Transpose { return pick(s, blas.NoTrans, blas.Trans) }

func (s source) values(n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = s.Float64() - 0.5
	}
	return x
}

// matrix returns an A whose op(A) has the given shape, and its stride. The
// padding between rows is random too, so that a stray access shows.
func (s source) matrix(t blas.Transpose, rows, cols int) ([]float64, int) {
	if t != blas.NoTrans {
		rows, cols = cols, rows
	}
	stride := max(1, cols) + pick(s, 0, 3, nearStride)
	return s.values(rows * stride), stride
}

func (s source) complexMatrix(t blas.Transpose, rows, cols int) ([]complex128, int) {
	parts, stride := s.matrix(t, rows, cols)
	return cmplxs.Complex(make([]complex128, len(parts)), parts, s.values(len(parts))), stride
}

// dominant returns a matrix whose triangles are well conditioned.
func (s source) dominant(n int) ([]float64, int) {
	a, stride := s.matrix(blas.NoTrans, n, n)
	for i := range n {
		a[i*stride+i] += 1 + float64(n)/2
	}
	return a, stride
}

func TestDgemmMatchesGonum(t *testing.T) {
	eachCase(t, 200, func(t *testing.T, s source) {
		m, n, k, tA, tB := s.size(), s.size(), s.size(), s.transpose(), s.transpose()
		a, lda := s.matrix(tA, m, k)
		b, ldb := s.matrix(tB, k, n)
		got, ldc := s.matrix(blas.NoTrans, m, n)
		want, alpha, beta := slices.Clone(got), pick(s, 0, 1, -1, 0.3), pick(s, 0, 1, -0.7)
		ours.Dgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, got, ldc)
		peer.Dgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, want, ldc)
		if !floats.EqualApprox(got, want, tolerance) {
			t.Fatalf("%c%c %d×%d×%d differs", tA, tB, m, n, k)
		}
	})
}

func TestDsyrkMatchesGonum(t *testing.T) {
	check := func(t *testing.T, s source, ul blas.Uplo, n, k int) {
		tA := s.transpose()
		a, lda := s.matrix(tA, n, k)
		got, ldc := s.matrix(blas.NoTrans, n, n)
		want, beta := slices.Clone(got), pick(s, 0, 1, -0.7)
		ours.Dsyrk(ul, tA, n, k, -0.3, a, lda, beta, got, ldc)
		peer.Dsyrk(ul, tA, n, k, -0.3, a, lda, beta, want, ldc)
		if !floats.EqualApprox(got, want, tolerance) {
			t.Fatalf("%c%c %d×%d differs", ul, tA, n, k)
		}
	}
	eachCase(t, 100, func(t *testing.T, s source) {
		check(t, s, pick(s, blas.Upper, blas.Lower), s.size(), s.size())
	})
	eachCase(t, 1, func(t *testing.T, s source) {
		check(t, s, blas.Upper, blockRows+blockCols+5, 3)
		check(t, s, blas.Lower, blockRows+blockCols+5, 3)
	})
}

func TestDtrsmMatchesGonum(t *testing.T) {
	eachCase(t, 200, func(t *testing.T, s source) {
		m, n, tA, ul := s.size(), s.size(), s.transpose(), pick(s, blas.Upper, blas.Lower)
		side, order := blas.Left, m
		if s.IntN(2) == 0 {
			side, order = blas.Right, n
		}
		a, lda := s.dominant(order)
		got, ldb := s.matrix(blas.NoTrans, m, n)
		want, alpha, diag := slices.Clone(got), pick(s, 0, 1, 1, -2.5), pick(s, blas.NonUnit, blas.NonUnit, blas.Unit)
		ours.Dtrsm(side, ul, tA, diag, m, n, alpha, a, lda, got, ldb)
		peer.Dtrsm(side, ul, tA, diag, m, n, alpha, a, lda, want, ldb)
		if !floats.EqualApprox(got, want, tolerance) {
			t.Fatalf("%c%c%c%c %d×%d differs", side, ul, tA, diag, m, n)
		}
	})
}

func TestDpotrfMatchesGonum(t *testing.T) {
	eachCase(t, 60, func(t *testing.T, s source) {
		n, ul := 1+s.size(), pick(s, blas.Upper, blas.Upper, blas.Lower)
		got, lda := s.dominant(n)
		want, bad := slices.Clone(got), slices.Clone(got)
		ok := ours.Dpotrf(ul, n, got, lda) && lapack.Implementation{}.Dpotrf(ul, n, want, lda)
		if !ok || !floats.EqualApprox(got, want, tolerance) {
			t.Fatalf("%c %d differs", ul, n)
		}
		bad[s.IntN(n)*(lda+1)] = pick(s, 0, -1, math.NaN())
		if ours.Dpotrf(ul, n, bad, lda) {
			t.Fatalf("%c %d: a bad diagonal passes", ul, n)
		}
	})
}

func TestZgemmMatchesGonum(t *testing.T) {
	eachCase(t, 100, func(t *testing.T, s source) {
		m, n, k := s.size(), s.size(), s.size()
		tA, tB := pick(s, blas.NoTrans, blas.NoTrans, blas.ConjTrans), pick(s, blas.NoTrans, blas.Trans, blas.ConjTrans)
		a, lda := s.complexMatrix(tA, m, k)
		b, ldb := s.complexMatrix(tB, k, n)
		got, ldc := s.complexMatrix(blas.NoTrans, m, n)
		want, alpha, beta := slices.Clone(got), pick(s, 1, -0.3, 1, 2i), pick(s, 0, 1, 0.7, 1i)
		ours.Zgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, got, ldc)
		peer.Zgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, want, ldc)
		if !cmplxs.EqualApprox(got, want, tolerance) {
			t.Fatalf("%c%c %d×%d×%d differs", tA, tB, m, n, k)
		}
	})
}

func TestVectorKernelsGiveTheSameBits(t *testing.T) {
	sets := supported()
	if len(sets) < 3 {
		t.Skip("this build or processor has fewer than two sets of vector kernels")
	}
	const n = 2*blockDepth + 37
	var factors [2][]float64
	for i := range factors {
		use(t, sets[i])
		a, lda := newSource(1).dominant(n)
		if !ours.Dpotrf(blas.Upper, n, a, lda) {
			t.Fatal("not positive definite")
		}
		factors[i] = a
	}
	if !slices.Equal(factors[0], factors[1]) {
		t.Errorf("%s and %s differ", sets[0].name, sets[1].name)
	}
}

func TestShortSlicePanicsBeforeTheKernelRuns(t *testing.T) {
	defer func() {
		if got := fmt.Sprint(recover()); got != "dense: the matrix does not fit its slice" {
			t.Errorf("got %s", got)
		}
	}()
	x := make([]float64, 16)
	ours.Dgemm(blas.NoTrans, blas.NoTrans, 4, 4, 4, 1, x, 4, x[:15], 4, 1, make([]float64, 16), 4)
}
