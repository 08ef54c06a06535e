package netmap

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/canvas"
	"github.com/osmnet/osmnet/export/internal/palette"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/model"
)

var captions = [...]string{
	Flow:            "Flow, vehicles an hour",
	Queue:           "Mean queue, vehicles",
	ZeroOffsetQueue: "Mean queue with zero offsets, vehicles",
	ExistingQueue:   "Mean queue under the existing plan, vehicles",
}

// drawLegend fills three columns under the map, each with a caption, a row of
// samples and a row of figures.
func (p *picture) drawLegend(c canvas.Canvas) {
	top := p.window.Max.Y() + 22
	p.drawLinkKey(c, margin, top)
	marks := 370.0
	if p.HasOffsets() && p.signalRadius() > 0 {
		p.drawOffsetKey(c, marks, top)
		marks += 280
	}
	p.drawMarkKey(c, marks, top)
}

func (p *picture) drawLinkKey(c canvas.Canvas, left, top float64) {
	const step = 50
	c.Text(orb.Point{left, top}, captions[p.Links], labelStyle)
	for class := range p.scale.Ramp {
		x, sample := left+step*float64(class), p.linkPen(class, 3.5)
		bar := orb.Bound{Min: orb.Point{x, top + 15 - sample.Width/2}, Max: orb.Point{x + step - 1, top + 15 + sample.Width/2}}
		c.Fill(canvas.Rectangle(bar), sample.Colour)
		if class > 0 {
			drawCentred(c, orb.Point{x, top + 36}, text.Round(p.scale.Breaks[class-1], 9))
		}
	}
}

func (p *picture) drawOffsetKey(c canvas.Canvas, left, top float64) {
	const dials, step, radius = 8, 28, 6.5
	c.Text(orb.Point{left, top}, fmt.Sprintf("Signal offset, of a %s s cycle", text.Round(p.Network.Cycle, 2)), labelStyle)
	for i := range dials {
		at, offset := orb.Point{left + radius + step*float64(i), top + 15}, float64(i)/dials
		c.Discs([]orb.Point{at}, 1.18*radius, ink)
		drawDials(c, []orb.Point{at}, radius, offset)
		if i%2 == 0 {
			drawCentred(c, orb.Point{at.X(), top + 36}, text.Round(offset*p.Network.Cycle, 1))
		}
	}
}

func (p *picture) drawMarkKey(c canvas.Canvas, left, top float64) {
	row := 0
	// add writes a label, and returns the place for its sample.
	add := func(label string) []orb.Point {
		at := orb.Point{left + 8 + 170*float64(row/3), top - 4 + 18*float64(row%3)}
		row++
		c.Text(orb.Point{at.X() + 18, at.Y() + 4}, label, labelStyle)
		return []orb.Point{at}
	}
	if !p.HasOffsets() && p.signalRadius() > 0 {
		at := add("Signal")
		c.Discs(at, 5, ink)
		c.Discs(at, 3.8, paper)
	}
	isMerged := func(x model.Intersection) bool { return x.Signal && len(x.Nodes) > 1 }
	if p.signalRadius() >= dialRadius && slices.ContainsFunc(p.Network.Intersections, isMerged) {
		at := add("Signal of several nodes")
		c.Discs(at, 7, ink)
		c.Discs(at, 6.2, paper)
		c.Discs(at, 5, ink)
		c.Discs(at, 3.8, paper)
	}
	entry := add("Entry")[0]
	c.Fill([]orb.LineString{arrow(entry, orb.Point{entry.X() + 1, entry.Y()}, 6)}, ink)
	if len(p.Network.Dropped) > 0 {
		at := add("Dropped")[0]
		c.Stroke([]orb.LineString{{{at.X() - 10, at.Y()}, {at.X() + 1, at.Y()}}}, droppedPen(1.4))
		c.Stroke(cross(orb.Point{at.X() + 8, at.Y()}, 3), canvas.Pen{Colour: droppedColour, Width: 1.4})
	}
}

func drawCentred(c canvas.Canvas, at orb.Point, s string) {
	c.Text(orb.Point{at.X() - smallStyle.Width(s)/2, at.Y()}, s, smallStyle)
}

// drawCredits writes the last line: the scale bar, and the attribution.
func (p *picture) drawCredits(c canvas.Canvas) {
	baseline := p.size.Y() - 11
	credit := smallStyle.Shorten(p.Network.Provenance.Attribution, 0.7*pageWidth)
	if credit != "" {
		c.Text(orb.Point{pageWidth - margin - smallStyle.Width(credit), baseline}, credit, smallStyle)
	}
	if p.Sketched {
		c.Text(orb.Point{margin, baseline}, "A sketch: the network has no positions", smallStyle)
		return
	}
	metres := palette.RoundDown(170 / p.zoom)
	label := text.Round(metres, 3) + " m"
	if metres >= 1000 {
		label = text.Round(metres/1000, 0) + " km"
	}
	end := margin + metres*p.zoom
	c.Stroke([]orb.LineString{{{margin, baseline - 7}, {margin, baseline - 1}, {end, baseline - 1}, {end, baseline - 7}}}, canvas.Pen{Colour: ink, Width: 1.2})
	c.Text(orb.Point{end + 7, baseline}, label, smallStyle)
}
