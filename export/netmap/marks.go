package netmap

import (
	"image/color"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/export/internal/canvas"
	"github.com/osmnet/osmnet/export/internal/palette"
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/internal/geom"
)

const (
	// detail is the smallest bend that is kept, in units of the page.
	detail = 0.08
	// offsetSteps is the number of colours round the wheel of offsets.
	offsetSteps = 36
	// dialRadius is that of the smallest signal with a hand, or a ring.
	dialRadius = 3.5
)

var droppedColour = palette.RGB(0xc2379b)

// linkPen widens as it darkens, so that a class does not rest on colour alone.
func (p *picture) linkPen(class int, weight float64) canvas.Pen {
	return canvas.Pen{Colour: p.scale.Ramp[class], Width: weight * (1 + 0.3*float64(class))}
}

func (p *picture) class(e *scene.Edge) int {
	switch p.Links {
	case Flow:
		return p.scale.Class(e.Flow)
	case Queue:
		return p.scale.Class(e.Queue)
	case ExistingQueue:
		return p.scale.Class(e.QueueBefore)
	default:
		return p.scale.Class(e.ZeroQueue)
	}
}

// drawLinks paints the classes in rising order, so that the busy links lie on
// top. The two directions of a road lie side by side, as traffic does.
func (p *picture) drawLinks(c canvas.Canvas) {
	if p.Links == Plain {
		p.drawStreets(c)
		return
	}
	side := 0.55
	if p.Network.DriveOnLeft {
		side = -side
	}
	lines := make([][]orb.LineString, len(p.scale.Ramp))
	inside := p.window.Pad(-p.weight) // Round ends reach past the end of a line.
	for i := range p.Edges {
		e := &p.Edges[i]
		class, line := p.class(e), p.trace(e.Geometry)
		if e.Twin != scene.None {
			line = shiftRight(line, side*p.linkPen(class, p.weight).Width)
		}
		lines[class] = append(lines[class], clip.LineString(inside, line)...)
	}
	for class := range lines {
		c.Stroke(lines[class], p.linkPen(class, p.weight))
	}
}

func (p *picture) drawStreets(c canvas.Canvas) {
	var lines []orb.LineString
	for i := range p.Edges {
		if e := &p.Edges[i]; e.Twin < i {
			lines = append(lines, clip.LineString(p.window, p.trace(e.Geometry))...)
		}
	}
	c.Stroke(lines, canvas.Pen{Colour: street, Width: max(0.6, p.weight)})
}

func (p *picture) trace(line orb.LineString) orb.LineString {
	return geom.Simplify(p.placeLine(line), detail)
}

// shiftRight moves a line to the right of its direction of travel.
func shiftRight(line orb.LineString, by float64) orb.LineString {
	shifted := make(orb.LineString, len(line))
	for i, at := range line {
		dx, dy := direction(line[max(i-1, 0)], line[min(i+1, len(line)-1)])
		shifted[i] = orb.Point{at.X() - dy*by, at.Y() + dx*by}
	}
	return shifted
}

// direction returns the unit vector from a to b, or zero if they coincide.
func direction(a, b orb.Point) (dx, dy float64) {
	length := planar.Distance(a, b)
	if length == 0 {
		return 0, 0
	}
	return (b.X() - a.X()) / length, (b.Y() - a.Y()) / length
}

func (p *picture) drawDropped(c canvas.Canvas) {
	size := max(0.7, p.weight)
	var lines, crosses []orb.LineString
	for _, d := range p.Network.Dropped {
		switch line := p.placeLine(d.Geometry); {
		case len(line) > 1:
			lines = append(lines, clip.LineString(p.window, line)...)
		case len(line) == 1 && p.window.Contains(line[0]):
			crosses = append(crosses, cross(line[0], 2.5*size)...)
		}
	}
	c.Stroke(lines, droppedPen(size))
	c.Stroke(crosses, canvas.Pen{Colour: droppedColour, Width: size})
}

func droppedPen(width float64) canvas.Pen {
	return canvas.Pen{Colour: droppedColour, Width: width, Dash: 2.5 * width}
}

func cross(at orb.Point, reach float64) []orb.LineString {
	x, y := at.X(), at.Y()
	return []orb.LineString{{{x - reach, y - reach}, {x + reach, y + reach}}, {{x - reach, y + reach}, {x + reach, y - reach}}}
}

// drawEntries puts an arrow where each entry starts, or comes into the window.
func (p *picture) drawEntries(c canvas.Canvas) {
	size := 2.5 + 2*p.weight
	var entries []orb.LineString
	for i := range p.Edges {
		if p.Edges[i].Kind != scene.Entry {
			continue
		}
		if parts := clip.LineString(p.window.Pad(-size), p.trace(p.Edges[i].Geometry)); len(parts) > 0 {
			entries = append(entries, parts[len(parts)-1])
		}
	}
	// Where dead ends serve as entries, there can be thousands.
	size = min(size, pageWidth/math.Sqrt(float64(len(entries)))/9)
	arrows := make([]orb.LineString, len(entries))
	for i, line := range entries {
		arrows[i] = arrow(line[0], line[1], size)
	}
	c.Stroke(arrows, canvas.Pen{Colour: ground, Width: size / 4})
	c.Fill(arrows, ink)
}

func arrow(at, towards orb.Point, size float64) orb.LineString {
	dx, dy := direction(at, towards)
	corner := func(ahead, right float64) orb.Point {
		return orb.Point{at.X() + size*(ahead*dx-right*dy), at.Y() + size*(ahead*dy+right*dx)}
	}
	return orb.LineString{corner(1, 0), corner(-0.7, 0.75), corner(-0.3, 0), corner(-0.7, -0.75), corner(1, 0)}
}

// drawSignals paints a disc for each signal, with a ring if it is merged from
// several nodes. A disc that is large enough shows its offset as a clock's hand too.
func (p *picture) drawSignals(c canvas.Canvas) {
	radius := p.signalRadius()
	if radius == 0 {
		return
	}
	var all, merged []orb.Point
	var byOffset [offsetSteps][]orb.Point
	for i := range p.Nodes {
		n := &p.Nodes[i]
		at := p.place(n.Point())
		if !n.Signal || !p.window.Contains(at) {
			continue
		}
		all = append(all, at)
		if len(n.Nodes) > 1 {
			merged = append(merged, at)
		}
		step := int(math.Round(n.Offset*offsetSteps)) % offsetSteps
		byOffset[step] = append(byOffset[step], at)
	}
	if radius >= dialRadius {
		c.Discs(merged, 1.6*radius, ink)
		c.Discs(merged, 1.45*radius, paper)
	}
	c.Discs(all, 1.18*radius, ink)
	if !p.HasOffsets() {
		c.Discs(all, 0.9*radius, paper)
		return
	}
	for step, centres := range byOffset {
		drawDials(c, centres, radius, float64(step)/offsetSteps)
	}
}

// signalRadius follows the room between signals. It is zero where they would
// hide the roads, or be too small to see.
func (p *picture) signalRadius() float64 {
	share := float64(len(p.Offsets)) / float64(len(p.Network.Intersections))
	spacing := p.block / math.Sqrt(max(share, 0.03))
	if share == 0 || spacing < 3 {
		return 0
	}
	return min(0.62*math.Sqrt(spacing), spacing/5, 7)
}

func drawDials(c canvas.Canvas, centres []orb.Point, radius, offset float64) {
	face := palette.Offset.At(offset)
	c.Discs(centres, radius, face)
	if radius < dialRadius {
		return
	}
	sin, cos := math.Sincos(2 * math.Pi * offset)
	hands := make([]orb.LineString, len(centres))
	for i, at := range centres {
		hands[i] = orb.LineString{at, {at.X() + 0.8*radius*sin, at.Y() - 0.8*radius*cos}}
	}
	c.Stroke(hands, canvas.Pen{Colour: contrasting(face), Width: radius / 4})
}

func contrasting(c color.RGBA) color.RGBA {
	if color.GrayModel.Convert(c).(color.Gray).Y < 0x80 {
		return paper
	}
	return ink
}
