package demand

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// A term is a coefficient of an unknown.
type term struct {
	unknown int
	factor  float64
}

// An equation says that its terms should sum to value. Its squared miss counts by weight.
type equation struct {
	terms         []term
	value, weight float64
}

func dot(terms []term, x []float64) (total float64) {
	for _, t := range terms {
		total += t.factor * x[t.unknown]
	}
	return total
}

func (e *equation) miss(x []float64) float64 { return e.value - dot(e.terms, x) }

func (e *equation) spread(amount float64, into []float64) {
	for _, t := range e.terms {
		into[t.unknown] += e.weight * amount * t.factor
	}
}

// leastSquares moves x to where the equations miss least, by conjugate gradients
// on the normal equations, scaled by their diagonal. Each unknown must be in some equation.
func leastSquares(ctx context.Context, equations []equation, x []float64) error {
	// The squared residual is in units of variance, so its tolerance is absolute.
	const mostSteps, tolerance = 2000, 1e-6
	vector := func() []float64 { return make([]float64, len(x)) }
	diagonal, residual, scaled, direction, image := vector(), vector(), vector(), vector(), vector()
	for i := range equations {
		e := &equations[i]
		e.spread(e.miss(x), residual)
		for _, t := range e.terms {
			diagonal[t.unknown] += e.weight * t.factor * t.factor
		}
	}
	previous := 1.0
	for range mostSteps {
		size := floats.Dot(residual, floats.DivTo(scaled, residual, diagonal))
		if size < tolerance || ctx.Err() != nil {
			break
		}
		floats.AddScaledTo(direction, scaled, size/previous, direction)
		clear(image)
		for i := range equations {
			equations[i].spread(dot(equations[i].terms, direction), image)
		}
		step := size / floats.Dot(direction, image)
		floats.AddScaled(x, step, direction)
		floats.AddScaled(residual, -step, image)
		previous = size
	}
	return ctx.Err()
}
