package chart

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"
)

// A PowerLaw is the curve y = Scale·x^Exponent.
type PowerLaw struct {
	Scale, Exponent float64
}

// At returns the curve's value at x.
func (law PowerLaw) At(x float64) float64 { return law.Scale * math.Pow(x, law.Exponent) }

// leastSpread is the ratio of the largest x to the smallest under which a
// slope would only show noise.
const leastSpread = 1.2

// FitPowerLaw fits a line to the logarithms of the positive points, by least
// squares. It reports false if their x values are too alike to give a slope.
func FitPowerLaw(points plotter.XYs) (PowerLaw, bool) {
	var xs, ys []float64
	for _, p := range positive(points) {
		xs, ys = append(xs, math.Log(p.X)), append(ys, math.Log(p.Y))
	}
	if len(xs) == 0 || slices.Max(xs)-slices.Min(xs) < math.Log(leastSpread) {
		return PowerLaw{}, false
	}
	intercept, slope := stat.LinearRegression(xs, ys, nil, false)
	return PowerLaw{Scale: math.Exp(intercept), Exponent: slope}, true
}

// positive returns the points that logarithmic axes can show.
func positive(points plotter.XYs) plotter.XYs {
	return slices.DeleteFunc(slices.Clone(points), func(p plotter.XY) bool {
		return !(p.X > 0 && p.Y > 0) || math.IsInf(p.X+p.Y, 0)
	})
}
