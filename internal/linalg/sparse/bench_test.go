package sparse_test

import (
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/osmnet/osmnet/internal/linalg/ordering"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/linalg/sparse/graphtest"
)

// reportRate reports the rate of the loop just ended, and its ratio to the rate of
// gonum's dense Cholesky factorisation, as gonum has no sparse one.
func reportRate(b *testing.B, flops float64) {
	rate := flops * float64(b.N) / float64(b.Elapsed())
	const n = 800
	m := embed(positiveDefinite(newRand(1), graphtest.Random(n/2, n*n, 1)))
	start := time.Now()
	new(mat.Cholesky).Factorize(m)
	b.ReportMetric(rate*float64(time.Since(start))/(n*n*n/3.0), "×gonum-dense")
	b.ReportMetric(rate, "GFlop/s")
}

func BenchmarkCholesky(b *testing.B) {
	for _, c := range []struct {
		name  string
		graph sparse.Graph
	}{
		{"roads-12100", graphtest.Roads(110, 1)},
		{"grid-90000", graphtest.Grid(300)},
		{"random-5000", graphtest.Random(5000, 15000, 1)},
		{"dense-1000", graphtest.Random(1000, 2000000, 1)},
	} {
		b.Run(c.name, func(b *testing.B) {
			order, fill, err := ordering.Choose(b.Context(), c.graph, 0)
			if err != nil {
				b.Fatal(err)
			}
			h := positiveDefinite(newRand(1), c.graph.Permute(order))
			factor := factorize(b, h, 0)
			for b.Loop() {
				if err := factor.Factorize(b.Context(), h.Value, h.Diagonal); err != nil {
					b.Fatal(err)
				}
			}
			reportRate(b, 4*fill.Flops)
		})
	}
}

// BenchmarkFlowBalance includes the symbolic analysis and the refinement.
func BenchmarkFlowBalance(b *testing.B) {
	a := flowBalance(newRand(1), graphtest.Links(graphtest.Grid(200)))
	order, fill, err := ordering.Choose(b.Context(), a.Graph, 0)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := solveLU(b.Context(), a, order, a.Diagonal, 0); err != nil {
			b.Fatal(err)
		}
	}
	reportRate(b, 2*fill.Flops)
}
