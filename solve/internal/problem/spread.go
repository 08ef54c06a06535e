package problem

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// Shares of a shift. What they leave follows the weights.
const (
	// evenShare is the same for all rows, since light ones converge last.
	evenShare = 0.3
	// A mode that fails gets leastModeShare or more, and all together about modesShare.
	leastModeShare, modesShare = 0.01, 0.15
)

// TryUnevenly is like [Prover.Try], at the same cost to the bound, but spends the
// shift where it is needed. Every large map has spots that lag behind, and a shift
// that only follows the weights would have to wait for the worst.
//
// A failed factorisation shows a mode of negative curvature. If that covers few
// rows, their shift is doubled at the others' expense, and the test is made again.
func (v *Prover) TryUnevenly(ctx context.Context, y []float64, shift float64) bool {
	n := float64(len(y))
	spread := floats.ScaleTo(make([]float64, len(y)), (1-evenShare)/v.totalWeight, v.Weights)
	floats.AddConst(evenShare/n, spread)
	mode, density := make([]complex128, len(y)), make([]float64, len(y))
	for spent := 0.0; !v.try(ctx, y, shift*v.totalWeight, spread); {
		if ctx.Err() != nil {
			return false
		}
		v.Factor.NegativeCurvature(mode)
		var reached float64 // the share of the rows that were factorised
		for i, x := range mode {
			if density[i] = real(x)*real(x) + imag(x)*imag(x); x != 0 {
				reached = float64(i+1) / n
			}
		}
		total := floats.Sum(density)
		rows := total * total / floats.Dot(density, density) // the participation ratio
		share := max(rows/n, leastModeShare)
		// Where modes fail at a higher rate, further steps are cheaper than further tests.
		if spent += share; !(spent <= 2*leastModeShare+modesShare*reached) {
			return false
		}
		floats.Scale(1-share, spread)
		floats.AddScaled(spread, share/total, density)
	}
	return true
}
