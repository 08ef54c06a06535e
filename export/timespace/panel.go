package timespace

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/osmnet/osmnet/export/internal/canvas"
	"github.com/osmnet/osmnet/export/internal/corridor"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/export/internal/text"
)

// A panel is the diagram of one plan: distance runs to the right, and time upwards.
type panel struct {
	*figure
	canvas.Canvas
	plan *study.Plan
	// These place the plot.
	left, top, width float64
}

func (p panel) end() float64 { return p.cycles * p.cycle }

func (p panel) x(s corridor.Stop) float64 { return p.left + p.width*s.At/max(p.Length, 1e-9) }

func (p panel) y(t float64) float64 { return p.top + plotHeight*(1-t/p.end()) }

func (p panel) draw() {
	p.drawHeading()
	for half := range int(2*p.cycles) + 1 {
		t := float64(half) * p.cycle / 2
		p.line(orb.LineString{{p.left - 8, p.y(t)}, {p.left + p.width, p.y(t)}})
		p.write(p.left-12, p.y(t)+4, 1, seconds(t), small)
	}
	for _, drawLayer := range []func(int, []corridor.Stop){p.drawBands, p.drawBars, p.drawWidths} {
		for way, d := range p.Directions {
			drawLayer(way, d.Stops)
		}
	}
	p.drawCrossings()
}

func (p panel) line(l orb.LineString) {
	p.Stroke([]orb.LineString{l}, canvas.Pen{Colour: rule, Width: 1})
}

// write puts a share of a text's length before a point.
func (p panel) write(x, y, before float64, s string, style canvas.Style) {
	down, across := math.Sincos(style.Slant * math.Pi / 180)
	back := before * style.Width(s)
	p.Text(orb.Point{x - back*across, y - back*down}, s, style)
}

func (p panel) drawHeading() {
	var cycles []float64
	for _, stop := range p.Crossings {
		cycles = append(cycles, p.plan.Shown(stop.Movement).Cycle)
	}
	cycle, left := "cycle "+seconds(cycles[0]), p.left-plotLeft+12
	if slices.Min(cycles) != slices.Max(cycles) {
		cycle = "cycles of " + seconds(slices.Min(cycles)) + " to " + seconds(slices.Max(cycles))
	}
	p.write(left, p.top-48, 0, p.plan.Name+", "+cycle, canvas.Style{Colour: ink, Size: 14, Bold: true})
	for way, d := range p.Directions {
		through := "no through band"
		if bands := corridor.Bands(p.plan, d.Stops); len(bands) == 1 && len(bands[0].Stops) == len(d.Stops) {
			through = "through band " + seconds(bands[0].Length)
		}
		verdict := fmt.Sprintf("%c %s: %s, mean link band %s s", []rune("→←")[way], d.Name, through, text.Fixed(corridor.MeanLinkBand(p.plan, d.Stops), 0))
		p.write(left, p.top-float64(30-16*way), 0, verdict, canvas.Style{Colour: directionColours[way], Size: 12})
	}
}

func (p panel) drawBands(way int, stops []corridor.Stop) {
	const opacity = 0.25
	plot := orb.Bound{Min: orb.Point{p.left, p.top}, Max: orb.Point{p.left + p.width, p.top + plotHeight}}
	var shapes []orb.LineString
	for _, b := range corridor.Bands(p.plan, stops) {
		drive := b.Stops[len(b.Stops)-1].Seconds - b.Stops[0].Seconds
		for _, span := range corridor.Repeat([]study.Span{b.Span}, b.Period, -drive, p.end()) {
			outline := make(orb.Ring, 2*len(b.Stops))
			for i, stop := range b.Stops {
				t := span.Start + stop.Seconds - b.Stops[0].Seconds
				outline[i], outline[len(outline)-1-i] = orb.Point{p.x(stop), p.y(t)}, orb.Point{p.x(stop), p.y(t + span.Length)}
			}
			shapes = append(shapes, orb.LineString(clip.Ring(plot, append(outline, outline[0]))))
		}
	}
	p.Tint(shapes, directionColours[way], opacity)
}

// drawBars puts the lights of each direction on the side from which it comes.
func (p panel) drawBars(way int, stops []corridor.Stop) {
	for _, stop := range stops {
		l, left := p.plan.Shown(stop.Movement), p.x(stop)+float64(way-1)*barWidth
		if len(p.Directions) == 1 {
			left += barWidth / 2
		}
		paint := func(spans []study.Span, colour color.RGBA) {
			var bars []orb.LineString
			for _, s := range corridor.Repeat(spans, l.Cycle, 0, p.end()) {
				bars = append(bars, canvas.Rectangle(orb.Bound{Min: orb.Point{left, p.y(min(s.End(), p.end()))}, Max: orb.Point{left + barWidth, p.y(max(s.Start, 0))}})...)
			}
			p.Fill(bars, colour)
		}
		paint([]study.Span{{Length: l.Cycle}}, red)
		paint(l.Yellows, yellow)
		paint(l.Greens, green)
	}
}

// drawWidths labels each band in its longest block: low in the plot for the way out, and high for the way back.
func (p panel) drawWidths(way int, stops []corridor.Stop) {
	for _, b := range corridor.Bands(p.plan, stops) {
		from, to := b.Stops[0], b.Stops[1]
		for i, stop := range b.Stops[1:] {
			if math.Abs(stop.At-b.Stops[i].At) > math.Abs(to.At-from.At) {
				from, to = b.Stops[i], stop
			}
		}
		margin, middle := p.end()/30, b.Start+b.Length/2+(from.Seconds+to.Seconds)/2-b.Stops[0].Seconds
		t := middle - b.Period*math.Floor((middle-margin)/b.Period)
		if way == 1 {
			t += b.Period * math.Floor((p.end()-margin-t)/b.Period)
		}
		p.write((p.x(from)+p.x(to))/2, p.y(t)+4, 0.5, seconds(b.Length), canvas.Style{Colour: directionColours[way], Size: 11, Bold: true, Halo: true})
	}
}

// drawCrossings writes each signal's offset, place and cross street, moved aside where signals crowd.
func (p panel) drawCrossings() {
	places, bottom := make([]float64, len(p.Crossings)), p.top+plotHeight
	for i, stop := range p.Crossings {
		if places[i] = min(p.x(stop), p.left+p.width-float64(labelSpacing*(len(places)-1-i))); i > 0 {
			places[i] = max(places[i], places[i-1]+labelSpacing)
		}
	}
	unit := "Metres"
	if p.ByTime {
		unit = "Drive, s"
	}
	p.write(p.left-20, bottom+22, 1, "Offset, s", small)
	p.write(p.left-20, bottom+36, 1, unit, small)
	for i, stop := range p.Crossings {
		x, offset := places[i], p.plan.Offsets[p.study.Last().Signal[stop.Movement]]
		p.line(orb.LineString{{p.x(stop), bottom}, {x, bottom + 11}})
		p.write(x, bottom+22, 0.5, text.Fixed(math.Mod(math.Round(offset), max(1, math.Round(p.plan.Shown(stop.Movement).Cycle))), 0), canvas.Style{Colour: ink, Size: 11, Bold: true})
		p.write(x, bottom+36, 0.5, text.Fixed(stop.At, 0), canvas.Style{Colour: muted, Size: 10})
		p.write(x+3, bottom+46, 1, shortened(stop.Name), canvas.Style{Colour: ink, Size: 11, Slant: -42})
	}
}
