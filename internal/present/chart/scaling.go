package chart

import (
	"fmt"
	"math"
	"strconv"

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
// the legend gives. Points that are not positive are left out.
type Scaling struct {
	Title, XLabel, YLabel string
	Series                []Series
	// LinearY suits a quantity that varies little, such as a ratio near 1.
	LinearY bool
}

// Draw puts the legend under the plot, where it can hide no point.
func (s Scaling) Draw(canvas draw.Canvas) {
	p := New(s.Title, s.XLabel, s.YLabel)
	legend, entries := p.Legend, 0
	for i, series := range s.Series {
		points := positive(series.Points)
		if len(points) == 0 {
			continue
		}
		scatter := &plotter.Scatter{XYs: points, GlyphStyle: Glyph(i)}
		p.Add(scatter)
		entries++
		law, ok := FitPowerLaw(points)
		if !ok {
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
	logarithmic(&p.X)
	if s.LinearY {
		margin := max((p.Y.Max-p.Y.Min)/20, p.Y.Max*1e-4)
		p.Y.Min, p.Y.Max = p.Y.Min-margin, p.Y.Max+margin
	} else {
		logarithmic(&p.Y)
	}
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

// fittedLine samples a law across the points, since a linear axis bends it.
func fittedLine(law PowerLaw, points plotter.XYs) *plotter.Line {
	const steps = 16
	low, high, _, _ := plotter.XYRange(points)
	line := &plotter.Line{}
	for step := range steps + 1 {
		x := low * math.Pow(high/low, float64(step)/steps)
		line.XYs = append(line.XYs, plotter.XY{X: x, Y: law.At(x)})
	}
	return line
}

func logarithmic(axis *plot.Axis) {
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	axis.Min, axis.Max = axis.Min/1.15, axis.Max*1.15
}

// logTicks labels powers of ten, and round numbers between them as far as the
// range leaves room.
func logTicks(low, high float64) []plot.Tick {
	decades := math.Log10(high / low)
	if decades < 0.5 {
		return plot.DefaultTicks{}.Ticks(low, high)
	}
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit <= 9; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if tick.Value < low || tick.Value > high {
				continue
			}
			if digit == 1 || decades < 3 && (digit == 2 || digit == 5) || decades < 1.3 && (digit == 3 || digit == 7) {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -power), 64)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}
