// Package balance finds the flows in a network of links from which traffic leaks,
// in time and memory that grow about as its size does.
//
// Links that are cheap to eliminate are substituted first. What is left is
// factorised if it is small, and else solved by aggregation multigrid.
package balance

import (
	"context"
	"iter"
)

// A Turn takes a share of one link's flow to another.
type Turn struct {
	From, To int
	Ratio    float64
}

// Solve returns the flow of each link: its demand, plus what the turns bring. The
// ratios from a link must sum to at most 1, and all traffic must leak away in the end.
// The error is the context's or a *sparse.SingularError. The result is the same on
// any number of threads.
func Solve(ctx context.Context, demand []float64, turns iter.Seq[Turn]) ([]float64, error) {
	a := newMatrix(len(demand), turns)
	if a.substitutionPays() {
		return newSubstitution(a, demand).solve(ctx)
	}
	return a.solve(ctx, demand)
}
