package dense

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/blas"
	lapack "gonum.org/v1/gonum/lapack/gonum"
)

// compare reports each kernel set's rate, and how many times faster it is than
// gonum in the same run. Pass -cpu 1, or gonum's Dgemm uses every core.
func compare(b *testing.B, name string, flops int, ours, peer func()) {
	for _, set := range supported() {
		b.Run(name+"/"+set.name, func(b *testing.B) {
			use(b, set)
			ourTime := bestTime(ours, b.Loop)
			start := time.Now()
			peerTime := bestTime(peer, func() bool { return time.Since(start) < b.Elapsed() })
			b.ReportMetric(float64(flops)/ourTime, "GFlop/s")
			b.ReportMetric(peerTime/ourTime, "×gonum")
		})
	}
}

// bestTime returns the nanoseconds of the quickest run.
func bestTime(run func(), again func() bool) float64 {
	best := time.Hour
	for again() {
		start := time.Now()
		run()
		best = min(best, time.Since(start))
	}
	return float64(best)
}

// BenchmarkDgemm has the shapes of a front's updates: C −= AᵀB, with A and B
// parts of one wide strip.
func BenchmarkDgemm(b *testing.B) {
	for _, shape := range [][3]int{{24, 100, 16}, {128, 1000, 32}, {256, 4000, 256}, {256, 4096, 256}} {
		m, n, k := shape[0], shape[1], shape[2]
		strip, c := newSource(1).values(k*n), make([]float64, m*n)
		run := func(impl blas.Float64) func() {
			return func() { impl.Dgemm(blas.Trans, blas.NoTrans, m, n, k, -1, strip, n, strip, n, 1, c, n) }
		}
		compare(b, fmt.Sprintf("%dx%dx%d", m, n, k), 2*m*n*k, run(ours), run(peer))
	}
}

func BenchmarkDtrsm(b *testing.B) {
	for _, m := range []int{32, 256} {
		const n = 1000
		s := newSource(1)
		a, lda := s.dominant(m)
		rhs, x := s.values(m*n), make([]float64, m*n)
		run := func(impl blas.Float64) func() {
			return func() {
				copy(x, rhs)
				impl.Dtrsm(blas.Left, blas.Upper, blas.Trans, blas.NonUnit, m, n, 1, a, lda, x, n)
			}
		}
		compare(b, fmt.Sprint(m), m*m*n, run(ours), run(peer))
	}
}

func BenchmarkDpotrf(b *testing.B) {
	for _, n := range []int{20, 64, 256, 1500} {
		a, lda := newSource(1).dominant(n)
		u := slices.Clone(a)
		run := func(potrf func(blas.Uplo, int, []float64, int) bool) func() {
			return func() {
				for i := range n {
					copy(u[i*lda:][i:n], a[i*lda+i:])
				}
				potrf(blas.Upper, n, u, lda)
			}
		}
		compare(b, fmt.Sprint(n), n*n*n/3, run(ours.Dpotrf), run(lapack.Implementation{}.Dpotrf))
	}
}

func BenchmarkZgemm(b *testing.B) {
	for _, n := range []int{8, 24, 80} {
		a, lda := newSource(1).complexMatrix(blas.NoTrans, n, n)
		c := make([]complex128, n*n)
		run := func(impl blas.Complex128) func() {
			return func() { impl.Zgemm(blas.NoTrans, blas.NoTrans, n, n, n, 1, a, lda, a, lda, 0, c, n) }
		}
		compare(b, fmt.Sprint(n), 8*n*n*n, run(ours), run(peer))
	}
}
