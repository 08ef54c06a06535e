package problem

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// A Prover keeps the best lower bound that has been proven for a problem.
//
// Any y with A − diag(y) ⪰ 0 proves the bound Σy. A method's multipliers only
// come near such a y, so the prover lowers them by a shift times the weights
// of the rows, and tests the result by a Cholesky factorisation.
type Prover struct {
	*Problem
	// Factor is that of the last matrix tried: A − diag(y − shift·Weights).
	Factor *sparse.Cholesky
	// Weights follow the row sums, which span many orders of magnitude.
	Weights []float64

	totalWeight float64
	// margin[i] times a tested diagonal entry covers the factorisation's rounding.
	margin   []float64
	diagonal []float64
	dual     []float64
	bound    float64
	// outerLoss is what the rounding margins outside the core take off the bound.
	outerLoss float64
}

// weightFloor is the share of the mean row sum that is added to each weight. It
// spares a method the work of converging on rows that hardly count.
const weightFloor = 1e-2

// NewProver returns a prover that holds the bound of diagonal dominance, which
// takes no factorisation.
func NewProver(p *Problem) *Prover {
	n := p.Size()
	v := &Prover{
		Problem:   p,
		Factor:    sparse.NewCholesky(p.Symbolic, p.Settings.Threads),
		Weights:   make([]float64, n),
		margin:    roundingMargins(p.Symbolic),
		diagonal:  make([]float64, n),
		dual:      make([]float64, n),
		outerLoss: max(p.constant-floats.SumCompensated(p.outerDual), 0) / p.scale,
	}
	floor := weightFloor * floats.Sum(p.RowSums) / float64(max(n, 1))
	for i, sum := range p.RowSums {
		v.Weights[i], v.dual[i] = sum+floor, -sum
	}
	v.totalWeight, v.bound = floats.Sum(v.Weights), floats.SumCompensated(v.dual)
	return v
}

// roundingMargins bounds the backward error of a Cholesky factorisation. One
// that succeeds on S is exact for S + E, with |E[i,j]| ≤ γ·√(S[i,i]·S[j,j]) on
// the factor's pattern, where γ is the roundoff times the length of the inner
// product behind that entry (Demmel's bound). Summing γ along each row gives
// margins with S + diag(margin·S[i,i]) ⪰ 0 in exact arithmetic.
func roundingMargins(s *sparse.Symbolic) []float64 {
	// length[j] counts row j of L, which bounds the products in column j.
	length := make([]float64, len(s.Count))
	margin := make([]float64, len(s.Count))
	for _, node := range s.Supernodes {
		var inRow float64
		for place, i := range node.Rows {
			length[i] += float64(min(int32(place+1), node.Width))
			if int32(place) < node.Width {
				steps := length[i] + 2 // with the division and the subtraction
				margin[i] += steps*float64(s.Count[i]) + inRow
				inRow += steps
			} else {
				margin[i] += inRow
			}
		}
	}
	floats.Scale(roundoff, margin)
	return margin
}

// Try reports whether y − shift·Weights proves a bound, and keeps that bound if
// it is the best so far. It reports false once the context is done.
func (v *Prover) Try(ctx context.Context, y []float64, shift float64) bool {
	return v.try(ctx, y, shift, v.Weights)
}

// try is Try, for any spread of the shift over the rows.
func (v *Prover) try(ctx context.Context, y []float64, shift float64, spread []float64) bool {
	for i, share := range spread {
		v.diagonal[i] = shift*share - y[i]
	}
	if v.Factor.Factorize(ctx, v.Core.Value, v.diagonal) != nil {
		return false
	}
	v.keepIfBest()
	return true
}

// keepIfBest takes the duals that the diagonal has just proven, if they are the best so far.
func (v *Prover) keepIfBest() {
	for i, tested := range v.diagonal {
		v.diagonal[i] = -tested - v.margin[i]*tested
	}
	if bound := floats.SumCompensated(v.diagonal); bound > v.bound {
		v.bound, v.dual, v.diagonal = bound, v.diagonal, v.dual
	}
}

// Shift returns the largest shift with which y, if it passes [Prover.Try],
// certifies a relaxed value of the core. It is negative if Σy is too low.
func (v *Prover) Shift(y []float64, relaxed float64) float64 {
	const share = 0.99 // so that the last digits cannot tip it over
	spent := relaxed - floats.SumCompensated(y) + v.outerLoss - floats.Dot(v.margin, y)
	return (share*v.Settings.Tol*v.GapUnit(relaxed) - spent) / v.totalWeight
}

// gracePeriod is how long Tighten may go on after its context is done.
const gracePeriod = 250 * time.Millisecond

// Tighten proves the best bound that it can from y, to within a factor of
// about two in the shift, for a method that stops short of its tolerance.
func (v *Prover) Tighten(ctx context.Context, y []float64) {
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), gracePeriod)
		defer cancel()
	}
	// A shift beyond useless cannot better the bound in hand. The search comes
	// down from there, so that it has gained something whenever time runs out.
	failed, useless := roundoff, (floats.Sum(y)-v.bound)/v.totalWeight
	for 2*failed < useless && ctx.Err() == nil {
		if shift := max(math.Sqrt(failed*useless), useless/16); v.Try(ctx, y, shift) {
			useless = shift
		} else {
			failed = shift
		}
	}
}

// Gap returns the proven relative gap of a relaxed value of the core.
func (v *Prover) Gap(relaxed float64) float64 {
	return max(relaxed-v.bound+v.outerLoss, 0) / v.GapUnit(relaxed)
}

// Certifies reports whether a relaxed value of the core is within the tolerance
// of the bound.
func (v *Prover) Certifies(relaxed float64) bool { return v.Gap(relaxed) <= v.Settings.Tol }

// Bound returns the best bound for M, and the duals that sum to it.
func (v *Prover) Bound() (bound float64, dual []float64) {
	dual = slices.Clone(v.outerDual)
	for k, i := range v.vertex {
		dual[i] += v.scale * v.dual[k]
	}
	return floats.SumCompensated(dual), dual
}
