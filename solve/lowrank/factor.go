package lowrank

import (
	"math/cmplx"
	"math/rand/v2"

	"github.com/osmnet/osmnet/solve/internal/lanes"
	"github.com/osmnet/osmnet/solve/internal/schedule"
)

// inverseIterations smooth a random start, and save about ten times as many steps.
const inverseIterations = 2

// start sets Y to a factor of rank eight that leans to the lowest modes of the
// preconditioner.
func (d *descent) start(rng *rand.Rand, weights []float64) {
	d.resize(1)
	for i := range d.direction {
		d.direction[i] = randomBlock(rng, 1)
	}
	d.alpha = 1
	for range inverseIterations {
		d.passes.Up(func(rows lanes.Span) schedule.Sums {
			d.moveRows(rows)
			for i := rows.Lo; i < rows.Hi; i++ {
				row := d.unit[i : i+1]
				lanes.Combine(row, float32(weights[i]), row, 0, row)
			}
			d.preconditioner.forward.Forward(d.whitened, d.unit, 1, rows)
			return schedule.Sums{}
		})
		d.passes.Down(func(rows lanes.Span) schedule.Sums {
			d.preconditioner.backward.Backward(d.direction, d.whitened, 1, rows)
			return schedule.Sums{}
		})
	}
	d.restart()
}

// raiseRank adds columns to Y: one along a direction of negative curvature, which
// leads away from the best point of the lower rank, and the others faintly at
// random, since a column of zeros would never move.
func (d *descent) raiseRank(rng *rand.Rand, downhill []complex128) {
	const stride, faint = 0.1, 0.01
	var largest float64
	for _, v := range downhill {
		largest = max(largest, cmplx.Abs(v))
	}
	y, width := d.y, d.width
	d.resize(width + (width+1)/2)
	for i, v := range downhill {
		copy(d.previous[i*d.width:], y[i*width:(i+1)*width])
		added := d.direction[i*d.width+width : (i+1)*d.width]
		for b := range added {
			added[b] = randomBlock(rng, faint)
		}
		if v *= complex(stride/largest, 0); !cmplx.IsNaN(v) {
			added[0].Set(0, v)
		}
	}
	d.restart()
}

// resize makes all vectors anew, as zeros with rows of the given width.
func (d *descent) resize(width int) {
	size := d.Size() * width
	d.width, d.y, d.previous = width, make([]lanes.Wide, size), make([]lanes.Wide, size)
	for _, v := range []*[]lanes.Block{&d.unit, &d.gradient, &d.direction, &d.scratch, &d.whitened, &d.previousWhitened} {
		*v = make([]lanes.Block, size)
	}
}

// restart begins the descent afresh at previous + direction.
func (d *descent) restart() {
	d.alpha, d.beta = 1, 0
	d.moveAndEvaluate()
	// After so long a move, λ needs a second pass to regain its last digits.
	d.moveAndEvaluate()
}

func randomBlock(rng *rand.Rand, size float32) (b lanes.Block) {
	for l := range lanes.Count {
		b.Re[l], b.Im[l] = size*(rng.Float32()-0.5), size*(rng.Float32()-0.5)
	}
	return b
}

// sample sets s to Y times a Gaussian vector, which has the covariance YYᴴ:
// the s of the paper's equation (12), for the r of (13).
func (d *descent) sample(rng *rand.Rand, s []complex128) {
	clear(s)
	for b := range d.width {
		var g lanes.Wide
		for l := range lanes.Count {
			g.Re[l], g.Im[l] = rng.NormFloat64(), rng.NormFloat64()
		}
		for i := range s {
			var re, im float64
			y := &d.y[i*d.width+b]
			for l := range lanes.Count {
				re += y.Re[l]*g.Re[l] - y.Im[l]*g.Im[l]
				im += y.Re[l]*g.Im[l] + y.Im[l]*g.Re[l]
			}
			s[i] += complex(re, im)
		}
	}
}
