package cliquetree

import (
	"context"

	"github.com/osmnet/osmnet/internal/linalg/ordering"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/machine/parallel"
)

const (
	// trialsPerRound is fixed, so that the result does not depend on the threads.
	trialsPerRound = 4
	mostTrials     = 256
	// trialCostPerEntry is the work of a trial for each entry of the graph,
	// in the units of [Tree.Cost].
	trialCostPerEntry = 15e3
)

// InOrder returns the decomposition for g's own order, which must be a postorder.
func InOrder(g sparse.Graph) Tree {
	order := make([]int32, g.Size())
	for v := range order {
		order[v] = int32(v)
	}
	return fromOrder(g, order)
}

// Improve returns the cheapest of a given decomposition of g, that of the
// minimum-degree order, and those of its variants.
//
// The cost goes with the sixth power of the largest cliques, so even the way
// that an order breaks ties changes it severalfold. Improve tries variants until
// it has spent about the cost of one iteration, or the context ends.
func Improve(ctx context.Context, g sparse.Graph, best Tree, threads int) Tree {
	trialCost := trialCostPerEntry * float64(len(g.Index)+g.Size())
	var trees [trialsPerRound]Tree
	for done := 0; done < mostTrials && float64(done)*trialCost < best.Cost() && ctx.Err() == nil; done += len(trees) {
		parallel.For(threads, len(trees), func(_, i int) { trees[i] = trial(g, done+i) })
		for _, tree := range trees {
			if tree.Cost() < best.Cost() {
				best = tree
			}
		}
	}
	return best
}

func trial(g sparse.Graph, number int) Tree {
	var order []int32
	if number == 0 {
		order, _ = ordering.MinimumDegree(g)
	} else {
		order, _ = ordering.Candidate(g, uint64(number))
	}
	return fromOrder(g, order)
}
