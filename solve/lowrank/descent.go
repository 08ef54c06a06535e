package lowrank

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/solve/internal/lanes"
	"github.com/osmnet/osmnet/solve/internal/problem"
	"github.com/osmnet/osmnet/solve/internal/schedule"
)

// A descent minimises tr(YᴴAY) over factors Y with unit rows, by preconditioned
// Riemannian conjugate gradients. With the multipliers λ = diag(AYYᴴ) and
// S = A − diag λ, a step E tangent to the rows changes the objective by about
// 2⟨SY, E⟩ + ⟨E, SE⟩, which gives both the gradient and the length of a step.
//
// Y, λ and the value are in double precision, since the proof rests on them.
// What only steers a step is in single precision.
//
// The objective is that of the paper's equation (10). A trust region needs about
// three times as many passes over the matrix, and a preconditioner that follows
// λ costs more than it saves.
type descent struct {
	*problem.Problem
	*lanes.Iterate
	passes *schedule.Schedule
	at     lanes.Evaluation

	// alpha is the length of a step, and beta the share of the last direction
	// that the next one keeps.
	alpha, beta float64
	// The passes over the rows, bound once so that a step allocates nothing.
	steerPass, movePass, shortenPass, evaluatePass schedule.Pass
}

func newDescent(p *problem.Problem, passes *schedule.Schedule, m *preconditioner) *descent {
	d := &descent{Problem: p, Iterate: lanes.NewIterate(p.Core, m.forward, m.backward), passes: passes}
	d.steerPass = func(rows lanes.Span) schedule.Sums { return schedule.Sums{d.Steer(d.beta, rows)} }
	d.movePass = func(rows lanes.Span) (none schedule.Sums) {
		d.Move(d.alpha, rows)
		return none
	}
	d.shortenPass = func(rows lanes.Span) (none schedule.Sums) {
		d.Shorten(d.alpha, backtrack*d.alpha, rows)
		return none
	}
	d.evaluatePass = func(rows lanes.Span) schedule.Sums {
		e := d.Evaluate(rows)
		return schedule.Sums{e.Value, e.SquaredGradient, e.Overlap, e.Slope}
	}
	return d
}

func (d *descent) rank() int { return d.Width() * lanes.Count }

// longestGradientRow returns the length of the gradient's longest row, under the preconditioner.
func (d *descent) longestGradientRow() float64 {
	var square float64
	for row := range slices.Chunk(d.Work, d.Width()) {
		square = max(square, lanes.SquaredLength(row))
	}
	return math.Sqrt(square)
}

const (
	// armijoShare is Armijo's share of the first-order decrease that a step must gain.
	armijoShare = 0.05
	backtrack   = 0.35
	maxTrials   = 40
	// noise bounds the rounding error of the value, for each row.
	noise = 1e-14
)

// step takes one step, and reports false if rounding errors leave none to take.
func (d *descent) step() bool {
	from := d.at
	// rate is half the change in the value, for a step of length 1.
	rate := d.beta*from.Slope - from.SquaredGradient
	if !(rate < 0) {
		if d.beta, rate = 0, -from.SquaredGradient; !(rate < 0) {
			return false
		}
	}
	// Where the curvature is negative, its size is still a fair scale for the step.
	curvature := math.Abs(d.passes.Down(d.steerPass)[0])
	d.alpha = -rate / max(curvature, -1e-6*rate)

	d.passes.Up(d.movePass)
	d.evaluate()
	// Polak and Ribière's rule. Only this first evaluation has the last gradient to compare with.
	d.beta = max(0, (d.at.SquaredGradient-d.at.Overlap)/from.SquaredGradient)
	for range maxTrials {
		if d.at.Value <= from.Value+armijoShare*2*d.alpha*rate+noise*float64(d.Size()) {
			return true
		}
		d.passes.Up(d.shortenPass)
		d.evaluate()
		d.alpha, d.beta = backtrack*d.alpha, 0
	}
	return false
}

func (d *descent) evaluate() {
	total := d.passes.Up(d.evaluatePass)
	d.at = lanes.Evaluation{Value: total[0], SquaredGradient: total[1], Overlap: total[2], Slope: total[3]}
}
