// Package ordering finds elimination orders that keep a Cholesky factor sparse.
//
// In an order, order[k] is the vertex eliminated k-th. Every order returned has
// been through sparse.Postorder, and is the same at any number of threads.
//
// On road networks the greedy methods, minimum degree and minimum fill, leave
// about as little fill as nested dissection, in a fraction of its time. Dissection
// wins on large meshes, such as the graph of a grid's links.
package ordering

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// A method is tried once the factorisation takes this many flops for each entry
// of the matrix. From there on, what it may save outweighs what it costs.
const (
	meanFillPays   = 300
	dissectionPays = 2500
	// On meshes with more fill than this, mean fill is slow and dissection better.
	meanFillLags = 8000
)

// leafSize is the size of the pieces that dissection leaves to minimum fill.
const leafSize = 1000

// Choose orders g by minimum fill, and tries further methods as far as the size
// of the factor warrants. It returns the best order and the size of its factor.
// Zero threads means GOMAXPROCS. Its only error is the context's.
func Choose(ctx context.Context, g sparse.Graph, threads int) ([]int32, sparse.Fill, error) {
	hubs := findHubs(g)
	var best []int32
	var least sparse.Fill
	try := func(stages [][]int32, score scoreFunc) {
		if order, fill := orderStages(ctx, g, stages, hubs, score); best == nil || fill.Flops < least.Flops {
			best, least = order, fill
		}
	}
	exceeds := func(flopsPerEntry float64) bool {
		return ctx.Err() == nil && least.Flops > flopsPerEntry*float64(g.Size()+len(g.Index))
	}
	try(oneStage(g, hubs), byFill)
	if exceeds(meanFillPays) && !exceeds(meanFillLags) {
		try(oneStage(g, hubs), byMeanFill)
	}
	if exceeds(dissectionPays) {
		try(dissect(ctx, g, hubs, leafSize, 0, threads), byFill)
	}
	if err := ctx.Err(); err != nil {
		return nil, sparse.Fill{}, err
	}
	return best, least, nil
}

// MinimumDegree orders g by approximate minimum degree, and returns the size of
// the factor.
func MinimumDegree(g sparse.Graph) ([]int32, sparse.Fill) {
	hubs := findHubs(g)
	return orderStages(context.Background(), g, oneStage(g, hubs), hubs, byDegree)
}

// Candidate returns one of many good orders, and the size of its factor. It serves
// callers to whom an order matters enough to score several by a cost of their own.
// Successive seeds take turns among the methods, and break ties differently.
func Candidate(g sparse.Graph, seed uint64) ([]int32, sparse.Fill) {
	ctx, hubs := context.Background(), findHubs(g)
	stages, score := oneStage(g, hubs), byFill
	switch seed % 4 {
	case 1:
		score = byMeanFill
	case 3:
		stages = dissect(ctx, g, hubs, max(g.Size()/8, coarsestSize), seed, 1)
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	for _, stage := range stages {
		rng.Shuffle(len(stage), func(i, j int) { stage[i], stage[j] = stage[j], stage[i] })
	}
	return orderStages(ctx, g, stages, hubs, score)
}

// orderStages orders the stages greedily, and the hubs after them. It returns nothing
// if the context ends.
func orderStages(ctx context.Context, g sparse.Graph, stages [][]int32, hubs []int32, score scoreFunc) ([]int32, sparse.Fill) {
	order, err := eliminateGreedily(ctx, g, stages, score)
	if err != nil {
		return nil, sparse.Fill{}
	}
	return sparse.Postorder(g, append(order, hubs...))
}

// findHubs returns the vertices with far more neighbours than the rest, such as
// a road network's source. They belong at the end of a good order, and would
// slow every step of the search for one.
func findHubs(g sparse.Graph) []int32 {
	n := float64(g.Size())
	limit := max(16, 10*float64(len(g.Index))/n, math.Sqrt(n))
	var hubs []int32
	for v := range g.Size() {
		if float64(len(g.Neighbors(v))) > limit {
			hubs = append(hubs, int32(v))
		}
	}
	return hubs
}

// oneStage returns all vertices but the hubs, which ascend, as a single stage.
func oneStage(g sparse.Graph, hubs []int32) [][]int32 {
	return [][]int32{slices.DeleteFunc(identity(g.Size()), func(v int32) bool {
		_, isHub := slices.BinarySearch(hubs, v)
		return isHub
	})}
}
