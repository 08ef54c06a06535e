package simulate

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/osmnet/osmnet/internal/present/chart"
)

// figure draws four panels, each with a bar for every plan.
func (r *Results) figure() chart.Figure {
	panels := panelGrid{
		{r.panel("Time loss per trip (s)", timeLoss), r.panel("Stops per trip", stops)},
		{r.panel("Finished trips", finished), r.panel("Teleports", teleports)},
	}
	panels[1][0].X.Label.Text = r.method()
	panels[1][1].X.Label.Text = "Dots are single runs"
	return chart.Figure{Drawing: panels, Width: 20 * vg.Centimeter, Height: vg.Length(5+1.6*float64(len(r.Plans))) * vg.Centimeter}
}

func (r *Results) panel(title string, figure func(Trial) float64) *plot.Plot {
	p := chart.New(title, "", "")
	p.X.Min, p.X.Max = 0, 1
	var ticks plot.ConstantTicks
	for i, plan := range r.Plans {
		b := bar{row: -float64(i), samples: plan.samples(figure), color: color.Gray{Y: 0xb0}}
		if i >= existingAt && plan.Name != Existing {
			b.color = chart.Color(5)
		}
		p.Add(b)
		ticks = append(ticks, plot.Tick{Value: b.row, Label: plan.Name})
	}
	p.Y.Tick.Marker = ticks
	return p
}

type panelGrid [][]*plot.Plot

func (g panelGrid) Draw(canvas draw.Canvas) {
	tiles := draw.Tiles{Rows: len(g), Cols: len(g[0]), PadX: 8 * vg.Millimeter, PadY: 6 * vg.Millimeter}
	for i, row := range plot.Align(g, tiles, canvas) {
		for j, tile := range row {
			g[i][j].Draw(tile)
		}
	}
}

// A bar shows the mean of some samples, its confidence interval, and the samples.
type bar struct {
	row     float64
	samples []float64
	color   color.Color
}

// interval returns the mean, and the part of its confidence interval that is not negative.
func (b bar) interval() (low, mean, high float64) {
	e := estimate(b.samples)
	if e.Margin == nil {
		return e.Mean, e.Mean, e.Mean
	}
	return max(e.Mean-*e.Margin, 0), e.Mean, e.Mean + *e.Margin
}

func (b bar) DataRange() (xMin, xMax, yMin, yMax float64) {
	_, _, xMax = b.interval()
	for _, sample := range b.samples {
		xMax = max(xMax, sample)
	}
	return 0, 1.05 * xMax, b.row - 0.6, b.row + 0.6
}

func (b bar) Plot(canvas draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&canvas)
	at := func(value, up float64) vg.Point { return vg.Point{X: x(value), Y: y(b.row + up)} }
	low, mean, high := b.interval()
	canvas.FillPolygon(b.color, []vg.Point{at(0, -0.35), at(mean, -0.35), at(mean, 0.35), at(0, 0.35)})
	if low < high {
		canvas.StrokeLines(draw.LineStyle{Color: color.Black, Width: vg.Points(0.8)},
			[]vg.Point{at(low, 0.1), at(high, 0.1)},
			[]vg.Point{at(low, 0), at(low, 0.2)},
			[]vg.Point{at(high, 0), at(high, 0.2)})
	}
	for _, sample := range b.samples {
		canvas.DrawGlyph(draw.GlyphStyle{Color: color.Black, Radius: vg.Points(1), Shape: draw.CircleGlyph{}}, at(sample, -0.18))
	}
}
