package lowrank

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/osmnet/osmnet/solve"
	"github.com/osmnet/osmnet/solve/internal/problem"
	"github.com/osmnet/osmnet/solve/internal/rounding"
	"github.com/osmnet/osmnet/solve/internal/schedule"
)

// Minimize finds a vector with entries of modulus 1 that makes xᴴMx small, and
// proves a lower bound. When the context is done it soon returns its best
// vector, a valid bound and a status that says so. An error means that the
// matrix or the settings are not valid, or that the proof would not fit in memory.
func Minimize(ctx context.Context, m solve.Matrix, settings solve.Settings) (*solve.Result, error) {
	p, err := problem.New(m, settings)
	if err != nil {
		return nil, err
	}
	prover := problem.NewProver(p)
	if p.Size() == 0 {
		return rounding.Finish(ctx, prover, rounding.Relaxation{}), nil
	}
	s := search{prover: prover, rng: rand.New(rand.NewPCG(settings.Seed, math.MaxUint64))}
	s.relax(ctx)
	result := rounding.Finish(ctx, prover, rounding.Relaxation{Value: s.at.Value, Sample: s.sample})
	result.Rank, result.Iterations = s.rank(), s.steps
	return result, nil
}

const (
	// stepsPerBatch is the number of steps between looks at the progress.
	stepsPerBatch = 10
	// plateauShare of the tolerance is the gain in a batch under which a proof is
	// worth trying. The first try then succeeds on most road networks.
	plateauShare = 0.03
	// firstRankTest is the step at which the rank is first put in doubt. The
	// negative eigenvalues that an unfinished descent leaves are smaller than its
	// longest gradient row, so a larger one shows that the rank is too low. Later tests
	// take less and less for a sign, since spare columns speed up a slow descent.
	firstRankTest = 100
	// leastShift is where a factorisation's own rounding begins to decide a try.
	leastShift = 1e-13
	// maxSteps ends a search whose tolerance is out of reach.
	maxSteps = 100_000
)

// A search is a descent that goes on until its value is proven.
type search struct {
	*descent
	prover *problem.Prover
	rng    *rand.Rand
	steps  int
}

// relax solves the relaxation as far as the tolerance and the context allow.
func (s *search) relax(ctx context.Context) {
	p := s.prover.Problem
	passes := schedule.New(p.Symbolic, p.Settings.Threads)
	defer passes.Close()
	m := newPreconditioner(ctx, s.prover)
	s.descent = newDescent(p, passes, m)
	s.start(s.rng, m, s.prover.Weights)
	for s.convergeAtRank(ctx) {
		downhill := make([]complex128, p.Size())
		s.prover.Factor.NegativeCurvature(downhill)
		s.raiseRank(s.rng, downhill)
	}
	if !s.prover.Certifies(s.at.Value) {
		s.prover.Tighten(ctx, s.Multipliers)
	}
}

// convergeAtRank descends until the search is over, or a failed factorisation
// shows that it needs a higher rank. Factorisations are spaced by the steps
// taken so far, which keeps their share of the time small.
func (s *search) convergeAtRank(ctx context.Context) (raise bool) {
	first := s.steps
	nextProof, nextRankTest := first, first+firstRankTest
	for s.steps < maxSteps && !s.prover.Certifies(s.at.Value) {
		gain, stuck := s.runBatch(ctx)
		shift := max(s.prover.Shift(s.Multipliers, s.at.Value), leastShift)
		switch {
		case stuck:
			raise = !s.prover.Try(ctx, s.Multipliers, shift)
		case gain < plateauShare*s.Settings.Tol && s.steps >= nextProof:
			nextProof = s.steps + (s.steps-first)/6
			if s.prover.TryUnevenly(ctx, s.Multipliers, shift) {
				return false
			}
		}
		if !stuck && s.steps >= nextRankTest {
			nextRankTest = s.steps + (s.steps - first)
			unexplained := s.longestGradientRow() * firstRankTest / float64(s.steps-first)
			raise = !s.prover.Try(ctx, s.Multipliers, max(shift, unexplained))
		}
		// No optimum needs a rank above the square root of the size.
		raise = raise && s.rank()*s.rank() <= s.Size()
		if raise || stuck || ctx.Err() != nil {
			return raise && ctx.Err() == nil
		}
	}
	return false
}

// runBatch takes a batch of steps, and returns the relative decrease of the value.
func (s *search) runBatch(ctx context.Context) (gain float64, stuck bool) {
	s.Settings.Progress(solve.Progress{Stage: "solving the relaxation", Iteration: s.steps, Gap: s.prover.Gap(s.at.Value)})
	before := s.at.Value
	for k := 0; k < stepsPerBatch && !stuck && ctx.Err() == nil; k++ {
		stuck = !s.step() || s.at.SquaredGradient < noise*noise*float64(s.Size())
		s.steps++
	}
	return (before - s.at.Value) / s.GapUnit(s.at.Value), stuck
}
