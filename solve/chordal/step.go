package chordal

import (
	"context"
	"errors"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve/chordal/internal/block"
	"github.com/osmnet/osmnet/solve/chordal/internal/normal"
)

// toBoundary is the share of the way to the boundary of the cones that a step may go.
const toBoundary = 0.92

// step takes one of Mehrotra's predictor-corrector steps. It reports false, and
// stays where it is, if the context ended or rounding errors left no way on.
func (p *interiorPoint) step(ctx context.Context) bool {
	if !p.invert() || !p.factor(ctx) {
		return false
	}
	// The predictor aims at the optimum, XS = 0. How far it gets sets the point
	// of the central path, XS = μI, at which the corrector aims.
	p.forEachClique(func(j int, _, _ block.Matrix) { clear(p.target[j].Data) })
	p.findDirection()
	gap := p.gapAfter(0, 0)
	shrink := min(1, p.gapAfter(p.stepLengths(1))/gap)
	mu := shrink * shrink * gap / float64(p.coneOrder())

	p.forEachClique(func(j int, u, v block.Matrix) {
		secondOrder := hermitianProduct(p.inverse[j], p.dx[j], p.ds[j], u, v)
		p.target[j].Combine(mu, p.inverse[j], -1, secondOrder)
	})
	p.findDirection()
	primal, dual := p.stepLengths(toBoundary)
	if primal == 0 || dual == 0 {
		return false
	}
	p.forEachClique(func(j int, _, _ block.Matrix) {
		p.x[j].Combine(1, p.x[j], primal, p.dx[j])
		p.s[j].Combine(1, p.s[j], dual, p.ds[j])
	})
	return true
}

func (p *interiorPoint) invert() bool {
	var failed atomic.Bool
	p.forEachClique(func(j int, u, _ block.Matrix) {
		if !p.inverse[j].Invert(p.x[j], u) {
			failed.Store(true)
		}
	})
	return !failed.Load()
}

// factor factorises the normal equations. Their condition worsens toward the
// optimum; once a pivot fails, they are damped from then on. The error of a
// damped direction falls on the dual's equalities, and the next step corrects it.
func (p *interiorPoint) factor(ctx context.Context) bool {
	const leastDamping, mostDamping = 1e-14, 1e-7
	for ; p.damping <= mostDamping; p.damping = max(leastDamping, 100*p.damping) {
		if err := p.equations.Factor(ctx, p.inverse, p.s, p.damping); !errors.Is(err, normal.ErrIndefinite) {
			return err == nil
		}
	}
	return false
}

// findDirection sets dx and ds to the HKM direction (Helmberg, Rendl, Vanderbei
// and Wolkowicz; Kojima, Shindoh and Hara; Monteiro) for the targets Tⱼ:
//
//	Sⱼ + ΔSⱼ = Tⱼ − herm(Xⱼ⁻¹ΔXⱼSⱼ)
//
// These must add up to M off the diagonal, which gives the normal equations for ΔX.
func (p *interiorPoint) findDirection() {
	p.forEachClique(func(j int, _, _ block.Matrix) { p.dx[j].Combine(1, p.target[j], -1, p.cost[j]) })
	p.equations.Solve(p.dx)
	p.forEachClique(func(j int, u, v block.Matrix) {
		p.ds[j].Combine(1, p.target[j], -1, hermitianProduct(p.inverse[j], p.dx[j], p.s[j], u, v))
		p.ds[j].Combine(1, p.ds[j], -1, p.s[j])
	})
}

// hermitianProduct returns the Hermitian part of abc, in v. It overwrites u.
func hermitianProduct(a, b, c, u, v block.Matrix) block.Matrix {
	u.Mul(a, b)
	v.Mul(u, c)
	v.Symmetrize()
	return v
}

// gapAfter returns the duality gap Σ tr(XⱼSⱼ) after steps of the given lengths.
func (p *interiorPoint) gapAfter(primal, dual float64) float64 {
	return p.sum(func(j int, x, s block.Matrix) float64 {
		x.Combine(1, p.x[j], primal, p.dx[j])
		s.Combine(1, p.s[j], dual, p.ds[j])
		return block.Inner(x, s)
	})
}

// coneOrder returns the sum of the orders of the blocks.
func (p *interiorPoint) coneOrder() int {
	order := 0
	for _, x := range p.x {
		order += x.Size
	}
	return order
}

// stepLengths returns the longest steps, up to 1, that go no more than the given
// share of the way to the boundary.
func (p *interiorPoint) stepLengths(share float64) (primal, dual float64) {
	return share * p.longestStep(p.x, p.dx, 1/share), share * p.longestStep(p.s, p.ds, 1/share)
}

// longestStep returns about the greatest length, up to limit, at which all the blocks
// at + length·direction are positive definite, or 0 if it is negligible. Few
// cliques shorten it, so backtracking costs about one Cholesky factorisation a
// clique, far less than the eigenvalues would.
func (p *interiorPoint) longestStep(at, direction []block.Matrix, limit float64) float64 {
	const backtrack, negligible = 0.97, 1e-6
	// The cliques are dealt into the same lanes at any number of threads.
	var lengths [8]float64
	lanes := min(len(lengths), len(at))
	parallel.For(p.threads, lanes, func(worker, lane int) {
		length := limit
		for j := lane; j < len(at) && length > 0; j += lanes {
			trial := p.scratch[worker][0].Resized(at[j].Size)
			for length > 0 {
				if trial.Combine(1, at[j], length, direction[j]); trial.Cholesky() {
					break
				}
				if length *= backtrack; length < negligible {
					length = 0
				}
			}
		}
		lengths[lane] = length
	})
	return floats.Min(lengths[:lanes])
}
