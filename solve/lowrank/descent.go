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
	passes         *schedule.Schedule
	preconditioner *preconditioner
	// hessian is S: the core, with a diagonal that follows λ.
	hessian *lanes.Matrix

	// width is the number of blocks in a row of Y: the rank, in eights.
	width       int
	y, previous []lanes.Wide
	multipliers []float64
	value       float64

	// unit is Y rounded, and gradient is SY. With LLᴴ the preconditioner,
	// whitened is L⁻¹·gradient, and squaredGradient is its squared length.
	unit, gradient, direction, scratch []lanes.Block
	whitened, previousWhitened         []lanes.Block
	squaredGradient                    float64
	// radial is the component along Y that a projection takes from each row.
	radial []float32

	// alpha is the length of a step, and beta the share of the last direction
	// that the next one keeps.
	alpha, beta float64
	// The passes over the rows, bound once so that a step allocates nothing.
	directionPass, curvaturePass, movePass, evaluatePass schedule.Pass
}

func newDescent(p *problem.Problem, passes *schedule.Schedule, preconditioner *preconditioner) *descent {
	d := &descent{
		Problem:        p,
		passes:         passes,
		preconditioner: preconditioner,
		hessian:        lanes.NewMatrix(p.Core, func(int) float64 { return 1 }),
		multipliers:    make([]float64, p.Size()),
		radial:         make([]float32, p.Size()),
	}
	d.directionPass, d.curvaturePass = d.directionRows, d.curvatureRows
	d.movePass, d.evaluatePass = d.moveRows, d.evaluateRows
	return d
}

func (d *descent) rank() int { return d.width * lanes.Count }

// longestGradientRow returns the length of the gradient's longest row, under the preconditioner.
func (d *descent) longestGradientRow() float64 {
	var square float64
	for row := range slices.Chunk(d.whitened, d.width) {
		square = max(square, lanes.Dot(row, row))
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
	rate := d.passes.Down(d.directionPass)[0]
	if !(rate < 0) {
		d.beta = 0
		if rate = d.passes.Down(d.directionPass)[0]; !(rate < 0) {
			return false
		}
	}
	// Where the curvature is negative, its size is still a fair scale for the step.
	curvature := math.Abs(d.passes.Up(d.curvaturePass)[0])
	d.alpha = -rate / max(curvature, -1e-6*rate)

	d.y, d.previous = d.previous, d.y
	d.whitened, d.previousWhitened = d.previousWhitened, d.whitened
	value, squaredGradient := d.value, d.squaredGradient
	for range maxTrials {
		overlap := d.moveAndEvaluate()
		if d.value <= value+armijoShare*2*d.alpha*rate+noise*float64(d.Size()) {
			d.beta = max(0, (d.squaredGradient-overlap)/squaredGradient) // Polak and Ribière
			return true
		}
		d.alpha *= backtrack
	}
	return false
}

// moveAndEvaluate sets Y to previous + alpha·direction. It returns the inner
// product of the new and the previous gradient, under the preconditioner.
func (d *descent) moveAndEvaluate() (overlap float64) {
	d.passes.Up(d.movePass)
	total := d.passes.Up(d.evaluatePass)
	d.value, d.squaredGradient = total[0], total[1]
	return total[2]
}

// directionRows ends the preconditioning and sets the next direction. It sums the
// rate at which the value changes along it.
func (d *descent) directionRows(rows lanes.Span) schedule.Sums {
	d.preconditioner.backward.Backward(d.scratch, d.whitened, d.width, rows)
	direction := d.part(d.direction, rows)
	lanes.Combine(direction, float32(d.beta), direction, -1, d.part(d.scratch, rows))
	lanes.Project(direction, d.part(d.unit, rows), d.radial[rows.Lo:rows.Hi], d.width)
	return schedule.Sums{lanes.Dot(direction, d.part(d.gradient, rows))}
}

// curvatureRows sums the curvature along the direction.
func (d *descent) curvatureRows(rows lanes.Span) schedule.Sums {
	d.hessian.Multiply(d.scratch, d.direction, d.width, rows)
	return schedule.Sums{lanes.Dot(d.part(d.direction, rows), d.part(d.scratch, rows))}
}

func (d *descent) moveRows(rows lanes.Span) schedule.Sums {
	y, previous := lanes.Rows(d.y, d.width, rows), lanes.Rows(d.previous, d.width, rows)
	lanes.Retract(y, d.part(d.unit, rows), previous, d.alpha, d.part(d.direction, rows), d.width)
	return schedule.Sums{}
}

// evaluateRows sets λ and the gradient, and begins the preconditioning. It sums
// the value, the squared gradient and the overlap.
//
// The residual under the last λ is small, so its component along Y, which is the
// change in λ, is exact enough in single precision.
func (d *descent) evaluateRows(rows lanes.Span) schedule.Sums {
	lanes.Residual(d.gradient, d.Core, d.multipliers, d.y, d.width, rows)
	lanes.Project(d.part(d.gradient, rows), d.part(d.unit, rows), d.radial[rows.Lo:rows.Hi], d.width)
	var value float64
	for i := rows.Lo; i < rows.Hi; i++ {
		multiplier := d.multipliers[i] + float64(d.radial[i])
		d.multipliers[i], d.hessian.Diagonal[i] = multiplier, float32(-multiplier)
		value += multiplier
	}
	d.preconditioner.forward.Forward(d.whitened, d.gradient, d.width, rows)
	whitened := d.part(d.whitened, rows)
	return schedule.Sums{value, lanes.Dot(whitened, whitened), lanes.Dot(whitened, d.part(d.previousWhitened, rows))}
}

func (d *descent) part(v []lanes.Block, rows lanes.Span) []lanes.Block {
	return lanes.Rows(v, d.width, rows)
}
