package lowrank

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/osmnet/osmnet/solve/internal/lanes"
	"github.com/osmnet/osmnet/solve/internal/schedule"
)

// inverseIterations smooth a random start, and save about ten times as many steps.
const inverseIterations = 2

// start sets Y to a factor of rank eight that leans to the lowest modes of the
// preconditioner.
func (d *descent) start(rng *rand.Rand, m *preconditioner, weights []float64) {
	d.Widen(1)
	x := d.Direction
	for i := range x {
		x[i] = randomBlock(rng, 1)
	}
	for range inverseIterations {
		d.passes.Up(func(rows lanes.Span) (none schedule.Sums) {
			for i := rows.Lo; i < rows.Hi; i++ {
				x[i].Scale(float32(weights[i] / math.Sqrt(lanes.SquaredLength(x[i:i+1]))))
				m.forward.Substitute(x, i)
			}
			return none
		})
		d.passes.Down(func(rows lanes.Span) (none schedule.Sums) {
			for i := rows.Hi - 1; i >= rows.Lo; i-- {
				m.backward.Substitute(x, i)
			}
			return none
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
	width := d.Width()
	d.Widen(width + (width+1)/2)
	for i, v := range downhill {
		added := d.Direction[i*d.Width()+width : (i+1)*d.Width()]
		for b := range added {
			added[b] = randomBlock(rng, faint)
		}
		if v *= complex(stride/largest, 0); !cmplx.IsNaN(v) {
			added[0].Set(0, v)
		}
	}
	d.restart()
}

// restart begins the descent afresh at Y + Direction.
func (d *descent) restart() {
	d.alpha, d.beta = 1, 0
	d.passes.Up(d.movePass)
	d.evaluate()
	// After so long a move, λ needs a second pass to regain its last digits.
	d.evaluate()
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
	for b := range d.Width() {
		var g lanes.Wide
		for l := range lanes.Count {
			g.Re[l], g.Im[l] = rng.NormFloat64(), rng.NormFloat64()
		}
		for i := range s {
			var re, im float64
			y := &d.Y[i*d.Width()+b]
			for l := range lanes.Count {
				re += y.Re[l]*g.Re[l] - y.Im[l]*g.Im[l]
				im += y.Re[l]*g.Im[l] + y.Im[l]*g.Re[l]
			}
			s[i] += complex(re, im)
		}
	}
}
