package netmap

import (
	"image/color"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/osmnet/osmnet/export/internal/canvas"
	"github.com/osmnet/osmnet/export/internal/palette"
)

// boxColours are dark enough to carry white text. They only help to match a
// label to the box that it touches.
var boxColours = [...]color.RGBA{palette.RGB(0xc24e00), palette.RGB(0x0066a6), palette.RGB(0x23262e), palette.RGB(0x8f4a9c)}

func (p *picture) drawBoxes(c canvas.Canvas) {
	outlines := make([]orb.Bound, len(p.Boxes))
	for i, box := range p.Boxes {
		b := p.projectBox(box.Bound)
		outlines[i] = orb.MultiPoint{p.onPage(b.Min), p.onPage(b.Max)}.Bound()
		c.Stroke(clip.LineString(p.window, canvas.Rectangle(outlines[i])[0]), canvas.Pen{Colour: boxColours[i%len(boxColours)], Width: 2.2})
	}
	style := canvas.Style{Colour: paper, Size: 15, Bold: true}
	const padding = 6
	var taken []orb.Bound
	for i, box := range p.Boxes {
		if box.Label == "" || !outlines[i].Intersects(p.window) {
			continue
		}
		label := style.Shorten(box.Label, pageWidth/2)
		tag := p.placeTag(outlines[i], orb.Point{style.Width(label) + 2*padding, style.Size + padding}, taken)
		taken = append(taken, tag)
		c.Fill(canvas.Rectangle(tag), boxColours[i%len(boxColours)])
		c.Text(orb.Point{tag.Min.X() + padding, tag.Max.Y() - padding + 0.5}, label, style)
	}
}

// placeTag finds a free corner of a box for its label: inside if the box is
// roomy, and otherwise outside, so as not to hide it.
func (p *picture) placeTag(box orb.Bound, size orb.Point, taken []orb.Bound) orb.Bound {
	rows := []float64{box.Min.Y(), box.Max.Y() - size.Y(), box.Min.Y() - size.Y(), box.Max.Y()}
	if box.Max.X()-box.Min.X() < 3*size.X() {
		rows = slices.Concat(rows[2:], rows[:2])
	}
	var tag orb.Bound
	for _, y := range rows {
		for _, x := range [...]float64{box.Min.X(), box.Max.X() - size.X()} {
			x = max(p.window.Min.X(), min(x, p.window.Max.X()-size.X()))
			y = max(p.window.Min.Y(), min(y, p.window.Max.Y()-size.Y()))
			tag = orb.Bound{Min: orb.Point{x, y}, Max: orb.Point{x + size.X(), y + size.Y()}}
			if !slices.ContainsFunc(taken, tag.Intersects) {
				return tag
			}
		}
	}
	return tag
}
