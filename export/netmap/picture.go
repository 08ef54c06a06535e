package netmap

import (
	"errors"
	"math"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/canvas"
	"github.com/osmnet/osmnet/export/internal/palette"
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/model"
)

// The measures of the page, in its own units.
const (
	pageWidth    = 900
	margin       = 16
	titleHeight  = 32
	legendHeight = 62
	creditHeight = 22
)

var (
	paper  = palette.RGB(0xffffff)
	ground = palette.RGB(0xf8f7f4)
	rule   = palette.RGB(0xd5d3cc)
	ink    = palette.RGB(0x23262e)
	muted  = palette.RGB(0x5d636e)
	street = palette.RGB(0x98a0ab)

	titleStyle = canvas.Style{Colour: ink, Size: 19, Bold: true}
	labelStyle = canvas.Style{Colour: ink, Size: 13}
	smallStyle = canvas.Style{Colour: muted, Size: 12}
)

// A picture is a scene laid out on a page.
type picture struct {
	*scene.Scene
	Options
	// size is that of the page, and window is the map's place on it.
	size   orb.Point
	window orb.Bound
	// The point centre of the plane is in the middle of the window, and a
	// metre there is zoom units of the page.
	plane  geom.Plane
	centre orb.Point
	zoom   float64
	// block is the length of a typical link, and weight the width of the thinnest.
	block, weight float64
	scale         palette.Scale
}

func newPicture(n *model.Network, s *model.Solution, o Options) (*picture, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	sc, err := scene.NewDrawable(n, s)
	switch {
	case err != nil:
		return nil, err
	case o.Links == Queue && !sc.HasOffsets():
		return nil, errors.New("colouring links by queue needs a solution")
	case o.Links == ExistingQueue && !sc.HasExisting:
		return nil, errors.New("the network has no existing plan; colour the links by the queue with zero offsets")
	case sc.Local && (!o.Frame.IsZero() || len(o.Boxes) > 0):
		return nil, errors.New("the network has no longitudes and latitudes; draw it without a box")
	}
	p := &picture{Scene: sc, Options: o, plane: sc.Plane(), scale: sc.FlowScale()}
	if o.Links != Flow {
		p.scale = sc.QueueScale()
	}
	p.layOut(p.extent())
	p.block = sc.TypicalLength(p.plane) * p.zoom
	p.weight = max(0.3, min(2.2, math.Sqrt(p.block)/5.5))
	return p, nil
}

// extent returns the part of the plane to show.
func (p *picture) extent() orb.Bound {
	if !p.Frame.IsZero() {
		return p.projectBox(p.Frame)
	}
	extent := p.Extent(p.plane)
	for _, box := range p.Boxes {
		extent = extent.Union(p.projectBox(box.Bound))
	}
	return extent.Pad(0.025 * max(extent.Right()-extent.Left(), extent.Top()-extent.Bottom()))
}

func (p *picture) projectBox(b orb.Bound) orb.Bound {
	degrees := math.Mod(b.Right()-b.Left()+360, 360)
	corner := p.plane.Project(b.Min)
	return orb.Bound{Min: corner, Max: orb.Point{corner.X() + degrees*p.plane.Scale.X(), p.plane.Project(b.Max).Y()}}
}

// layOut shapes the window like the extent, short of a strip or a tower.
func (p *picture) layOut(extent orb.Bound) {
	const width = pageWidth - 2*margin
	across, up := extent.Right()-extent.Left(), extent.Top()-extent.Bottom()
	height := math.Round(width * max(0.35, min(1.25, up/across)))
	p.centre, p.zoom = extent.Center(), min(width/across, height/up)

	top, below := float64(margin), float64(creditHeight+margin/2)
	if p.Title != "" {
		top += titleHeight
	}
	if p.Links != Plain {
		below += legendHeight
	}
	p.window = orb.Bound{Min: orb.Point{margin, top}, Max: orb.Point{margin + width, top + height}}
	p.size = orb.Point{pageWidth, top + height + below}
}

// onPage returns the place of a point of the plane.
func (p *picture) onPage(at orb.Point) orb.Point {
	middle := p.window.Center()
	return orb.Point{middle.X() + (at.X()-p.centre.X())*p.zoom, middle.Y() - (at.Y()-p.centre.Y())*p.zoom}
}

// place returns the place of a longitude and latitude on the page.
func (p *picture) place(at orb.Point) orb.Point { return p.onPage(p.plane.Project(at)) }

func (p *picture) placeLine(line orb.LineString) orb.LineString {
	placed := make(orb.LineString, len(line))
	for i, at := range line {
		placed[i] = p.place(at)
	}
	return placed
}

func (p *picture) draw(c canvas.Canvas) {
	c.Layer("background", func() {
		c.Fill(canvas.Rectangle(orb.Bound{Max: p.size}), paper)
		c.Fill(canvas.Rectangle(p.window), ground)
	})
	c.Layer("links", func() { p.drawLinks(c) })
	if p.Links != Plain {
		c.Layer("dropped", func() { p.drawDropped(c) })
		c.Layer("entries", func() { p.drawEntries(c) })
		c.Layer("signals", func() { p.drawSignals(c) })
		c.Layer("legend", func() { p.drawLegend(c) })
	}
	c.Layer("boxes", func() { p.drawBoxes(c) })
	c.Layer("frame", func() {
		c.Stroke(canvas.Rectangle(p.window), canvas.Pen{Colour: rule, Width: 1})
		if p.Title != "" {
			c.Text(orb.Point{margin, margin + titleStyle.Size}, titleStyle.Shorten(p.Title, pageWidth-2*margin), titleStyle)
		}
		p.drawCredits(c)
	})
}
