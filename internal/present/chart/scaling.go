package chart

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Series is a named set of points.
type Series struct {
	Name   string
	Points plotter.XYs
}

// Scaling is a [Drawing] of how a quantity grows with size: points on
// logarithmic axes, and for each series its fitted power law, whose exponent
// the legend gives. Points that an axis cannot show are left out.
type Scaling struct {
	Title, XLabel, YLabel string
	Series                []Series
	// A linear axis suits a quantity that follows no power law, such as a ratio
	// near 1 or a saving. With one, nothing is fitted.
	LinearX, LinearY bool
}

// visible returns the points that the axes can show.
func (s Scaling) visible(points plotter.XYs) plotter.XYs {
	fits := func(v float64, linear bool) bool { return !math.IsInf(v, 0) && (v > 0 || linear && v <= 0) }
	return slices.DeleteFunc(slices.Clone(points), func(p plotter.XY) bool { return !fits(p.X, s.LinearX) || !fits(p.Y, s.LinearY) })
}

// Draw puts the legend under the plot, where it can hide no point.
func (s Scaling) Draw(canvas draw.Canvas) {
	p := New(s.Title, s.XLabel, s.YLabel)
	legend, entries := p.Legend, 0
	for i, series := range s.Series {
		points := s.visible(series.Points)
		if len(points) == 0 {
			continue
		}
		scatter := &plotter.Scatter{XYs: points, GlyphStyle: Glyph(i)}
		p.Add(scatter)
		entries++
		law, ok := FitPowerLaw(points)
		if !ok || s.LinearX || s.LinearY {
			legend.Add(series.Name, scatter)
			continue
		}
		line := fittedLine(law, points)
		line.LineStyle = draw.LineStyle{Color: Color(i), Width: vg.Points(1)}
		p.Add(line)
		legend.Add(series.Name+": fitted exponent "+formatExponent(law.Exponent), line, scatter)
	}
	if entries == 0 {
		p.Title.Text += " (no data)"
		p.HideAxes()
		p.Draw(canvas)
		return
	}
	scale(&p.X, s.LinearX)
	scale(&p.Y, s.LinearY)
	height := legend.Rectangle(canvas).Size().Y + vg.Points(8)
	p.Draw(draw.Crop(canvas, 0, 0, height, 0))
	legend.Top = false
	legend.Draw(draw.Crop(canvas, vg.Centimeter, 0, 0, 0))
}

// formatExponent keeps a small exponent from showing as zero.
func formatExponent(exponent float64) string {
	if math.Abs(exponent) < 0.05 {
		return fmt.Sprintf("%.4f", exponent)
	}
	return fmt.Sprintf("%.2f", exponent)
}

// fittedLine spans the points with a law, which is straight on logarithmic axes.
func fittedLine(law PowerLaw, points plotter.XYs) *plotter.Line {
	low, high, _, _ := plotter.XYRange(points)
	return &plotter.Line{XYs: plotter.XYs{{X: low, Y: law.At(low)}, {X: high, Y: law.At(high)}}}
}

func scale(axis *plot.Axis, linear bool) {
	if linear {
		margin := max((axis.Max-axis.Min)/20, math.Abs(axis.Max)*1e-4, 1e-4)
		axis.Min, axis.Max, axis.Tick.Marker = axis.Min-margin, axis.Max+margin, plot.TickerFunc(roundTicks)
		return
	}
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	axis.Min, axis.Max = axis.Min/1.15, axis.Max*1.15
}
