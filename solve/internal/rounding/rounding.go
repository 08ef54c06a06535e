// Package rounding turns a solution of the relaxation into a method's result:
// it rounds at random, polishes the best roundings, and attaches the proof.
package rounding

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve"
	"github.com/osmnet/osmnet/solve/internal/problem"
)

// A Relaxation is a feasible point X of the relaxation of a problem's core.
type Relaxation struct {
	// Value is tr(AX).
	Value float64
	// Sample fills s with a complex Gaussian vector whose covariance is X, or
	// a multiple of it. It is called from several goroutines at once.
	Sample func(rng *rand.Rand, s []complex128)
}

// Finish returns the result for a relaxation and the bound that the prover
// holds. It leaves Rank and Iterations to the method. Once the context is done
// it does the least work that gives a fair result.
func Finish(ctx context.Context, prover *problem.Prover, relaxation Relaxation) *solve.Result {
	p := prover.Problem
	result := &solve.Result{Status: solve.Certified}
	result.Bound, result.Dual = prover.Bound()
	result.Relaxed, result.Gap, result.Omega = p.Original(relaxation.Value), prover.Gap(relaxation.Value), p.Omega()
	if !prover.Certifies(relaxation.Value) {
		result.Status = solve.Stalled
	}

	p.Settings.Progress(solve.Progress{Stage: "rounding", Gap: result.Gap})
	r := rounder{p, relaxation.Sample}
	draws := r.drawAll(ctx)
	var sum float64
	for _, d := range draws {
		sum += d.value
	}
	result.BestRounding, result.MeanRounding = p.Original(draws[0].value), p.Original(sum/float64(len(draws)))

	x := make([]complex128, p.Size())
	r.draw(draws[0].index, x)
	if !p.Settings.NoPolish && p.Size() > 0 {
		p.Settings.Progress(solve.Progress{Stage: "polishing", Gap: result.Gap})
		if polished := polish(ctx, r, draws); polished.value < draws[0].value {
			x = polished.x
		}
	}
	result.X, result.Value = p.Expand(x), p.Original(p.Value(x))

	switch err := ctx.Err(); {
	case p.Size() == 0: // an exact answer, whatever the time
	case errors.Is(err, context.DeadlineExceeded):
		result.Status = solve.TimeLimit
	case err != nil:
		result.Status = solve.Interrupted
	}
	return result
}

// A rounder draws numbered roundings. Each has a random stream of its own, so
// that it can be drawn again, by any thread, instead of being stored.
type rounder struct {
	*problem.Problem
	sample func(rng *rand.Rand, s []complex128)
}

// A draw is the number of a rounding, and its value.
type draw struct {
	index int
	value float64
}

// draw sets x to the rounding with the given number: a sample, with each
// entry scaled to modulus 1. This is equation (12) of the paper, whose Theorem 5
// bounds the expected value.
func (r rounder) draw(index int, x []complex128) {
	if len(x) == 0 {
		return
	}
	r.sample(rand.New(rand.NewPCG(r.Settings.Seed, uint64(index))), x)
	for i, s := range x {
		x[i] = problem.Unit(s)
	}
}

// drawAll returns at least one rounding, the best first.
func (r rounder) drawAll(ctx context.Context) []draw {
	scratch := make([][]complex128, parallel.Threads(r.Settings.Threads))
	found := make([][]draw, len(scratch))
	parallel.For(len(scratch), r.Settings.Rounds, func(worker, index int) {
		if index > 0 && ctx.Err() != nil {
			return
		}
		if scratch[worker] == nil {
			scratch[worker] = make([]complex128, r.Size())
		}
		r.draw(index, scratch[worker])
		found[worker] = append(found[worker], draw{index, r.Value(scratch[worker])})
	})
	draws := slices.Concat(found...)
	slices.SortFunc(draws, func(a, b draw) int {
		return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.index, b.index))
	})
	return draws
}
