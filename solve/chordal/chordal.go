package chordal

import (
	"context"
	"math"

	"github.com/osmnet/osmnet/solve"
	"github.com/osmnet/osmnet/solve/chordal/internal/cliquetree"
	"github.com/osmnet/osmnet/solve/internal/problem"
	"github.com/osmnet/osmnet/solve/internal/rounding"
)

// Minimize returns a vector x with entries of modulus 1 that makes xᴴMx small,
// and a proven bound on how small it can be. It follows the overall algorithm
// of the paper's section IV-D.
//
// If the context ends first, it returns the best that it has, with a valid
// bound and a status that says so. It fails only before it starts: on invalid
// arguments, or with an error that wraps [ErrTooLarge].
func Minimize(ctx context.Context, m solve.Matrix, settings solve.Settings) (*solve.Result, error) {
	p, err := problem.New(m, settings)
	if err != nil {
		return nil, err
	}
	tree, err := decompose(ctx, p)
	if err != nil {
		return nil, err
	}
	prover := problem.NewProver(p)
	point := newInteriorPoint(p.Core, tree, p.Settings.Threads)
	iterations := converge(ctx, point, prover)

	x, err := complete(tree, point.x)
	if err != nil {
		return nil, err
	}
	result := rounding.Finish(ctx, prover, rounding.Relaxation{Value: point.value(), Sample: x.sample})
	result.Iterations = iterations
	if len(tree) > 0 {
		result.Omega = tree.Omega()
	}
	return result, nil
}

// decompose finds a clique tree on which the method fits in memory.
func decompose(ctx context.Context, p *problem.Problem) (cliquetree.Tree, error) {
	// A better order may save some memory, but is not worth seeking if this
	// much would have to be saved.
	const hopeless = 8
	threads := p.Settings.Threads
	tree := cliquetree.InOrder(p.Core.Graph)
	if memoryNeeded(tree, threads) < hopeless*memoryLimit(p.Settings) {
		tree = cliquetree.Improve(ctx, p.Core.Graph, tree, threads)
	}
	return tree, checkMemory(tree, p.Settings)
}

// The method has stalled when so many steps have not cut the gap to this share.
// A healthy step cuts it to a third.
const (
	stallSteps = 5
	stallShare = 0.9
)

// converge takes steps until the proven gap is within the tolerance, the
// context ends or rounding errors stop all progress. It returns their number.
// Every step's bound is proven at once, since that costs little beside the step
// and cannot be done after the context has ended.
func converge(ctx context.Context, point *interiorPoint, prover *problem.Prover) int {
	bestGap, bestStep := math.Inf(1), 0
	for step := 0; ; step++ {
		value := point.value()
		gap := prover.Gap(value)
		prover.Settings.Progress(solve.Progress{Stage: "interior point", Iteration: step, Gap: gap})
		// The relative gap can grow for a while, as the value nears zero.
		if absolute := gap * prover.GapUnit(value); absolute < stallShare*bestGap {
			bestGap, bestStep = absolute, step
		}
		if prover.Certifies(value) || step-bestStep >= stallSteps || !point.step(ctx) {
			return step
		}
		if y := point.dual(); !prover.Try(ctx, y, 0) {
			prover.Tighten(ctx, y)
		}
	}
}
