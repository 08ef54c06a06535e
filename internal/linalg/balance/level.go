package balance

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// A level is a system, with a coarser one that corrects the errors that sweeps
// are slow to remove. Those vary slowly, so neighbours can share an unknown there.
type level struct {
	*matrix
	group []int32
	// solveCoarse sets x to a solution for b, or to a fair guess. It may change b.
	solveCoarse      func(x, b []float64)
	coarseX, coarseB []float64

	// directions holds the last few guesses of cycle, made conjugate to each other.
	directions []direction
	steps      int
}

type direction struct {
	// image is the matrix times x, and energy their inner product.
	x, image []float64
	energy   float64
}

// newLevel coarsens a until it has at most the given size, or hardly shrinks.
// The level remembers so many directions.
func newLevel(ctx context.Context, a *matrix, coarsest, directions int) (*level, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	group, groups := a.aggregate()
	coarse := a.contract(group, groups)
	l := &level{matrix: a, group: group, coarseX: make([]float64, groups), coarseB: make([]float64, groups)}
	for range directions {
		l.directions = append(l.directions, direction{x: make([]float64, a.size()), image: make([]float64, a.size())})
	}
	if groups <= coarsest || groups > a.size()/2 {
		factor, err := factorize(ctx, coarse)
		if err != nil {
			return nil, err
		}
		l.solveCoarse = factor.Apply
		return l, nil
	}
	next, err := newLevel(ctx, coarse, coarsest, 2)
	if err != nil {
		return nil, err
	}
	// With two steps on each, Notay's K-cycle, many levels converge about as well as two.
	l.solveCoarse = func(x, b []float64) {
		clear(x)
		next.steps = 0
		next.step(x, b)
		next.step(x, b)
	}
	return l, nil
}

// cycle guesses the solution for b: a sweep, the coarse correction and a sweep back.
func (l *level) cycle(x, b, scratch []float64) {
	clear(x)
	l.sweepUp(x, b)
	l.multiply(scratch, x)
	clear(l.coarseB)
	for i, g := range l.group {
		l.coarseB[g] += b[i] - scratch[i]
	}
	l.solveCoarse(l.coarseX, l.coarseB)
	for i, g := range l.group {
		x[i] += l.coarseX[g]
	}
	l.sweepDown(x, b)
}

// step improves x and its residual, as flexible conjugate gradients do. It
// returns the direction that it took, whose size is near that of the error in x.
func (l *level) step(x, residual []float64) []float64 {
	count := len(l.directions)
	d := &l.directions[l.steps%count]
	l.cycle(d.x, residual, d.image)
	l.multiply(d.image, d.x)
	length, sound := d.length(residual)
	if sound && l.steps > 0 {
		for back := min(l.steps, count-1); back > 0; back-- {
			earlier := &l.directions[(l.steps-back)%count]
			overlap := floats.Dot(earlier.x, d.image) / earlier.energy
			floats.AddScaled(d.x, -overlap, earlier.x)
			floats.AddScaled(d.image, -overlap, earlier.image)
		}
		length, sound = d.length(residual)
	}
	floats.AddScaled(x, length, d.x)
	floats.AddScaled(residual, -length, d.image)
	if l.steps++; !sound {
		l.steps = 0
	}
	return d.x
}

// length sets the energy, and returns the multiple of d that leaves a residual
// at right angles to it. A cycle's guess is never far from the right size. If it
// seems so, the energy is no measure here, as in a loop that is still filling, and
// the guess is taken as it is.
func (d *direction) length(residual []float64) (length float64, sound bool) {
	const far = 4.0
	d.energy = floats.Dot(d.x, d.image)
	if length = floats.Dot(d.x, residual) / d.energy; d.energy > 0 && 1/far < length && length < far {
		return length, true
	}
	return 1, false
}
