package canvas

import (
	"image/color"
	"io"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"github.com/paulmach/orb"
)

// shapesPerPass limits what the rasteriser holds at once: its time grows with
// the square of the shapes that cross one row of pixels.
const shapesPerPass = 200

type pngCanvas struct {
	*gg.Context
	// zoom is the number of pixels in a unit of the page.
	zoom float64
}

// WritePNG draws a page of some size, so many pixels wide.
func WritePNG(w io.Writer, size orb.Point, pixels int, draw func(Canvas)) error {
	c := pngCanvas{gg.NewContext(pixels, pixelHeight(size, pixels)), float64(pixels) / size.X()}
	draw(c)
	return c.EncodePNG(w)
}

func pixelHeight(size orb.Point, pixelWidth int) int {
	return int(math.Floor(size.Y() * float64(pixelWidth) / size.X()))
}

func (c pngCanvas) Layer(_ string, draw func()) { draw() }

func (c pngCanvas) Stroke(lines []orb.LineString, p Pen) {
	c.SetColor(p.Colour)
	c.SetLineWidth(p.Width * c.zoom)
	c.SetDash()
	if p.Dash > 0 {
		c.SetDash(p.Dash * c.zoom)
	}
	c.trace(lines, c.Context.Stroke)
}

func (c pngCanvas) Fill(shapes []orb.LineString, colour color.RGBA) {
	c.SetColor(colour)
	c.trace(shapes, c.Context.Fill)
}

func (c pngCanvas) Tint(shapes []orb.LineString, colour color.RGBA, opacity float64) {
	c.SetColor(color.NRGBA{R: colour.R, G: colour.G, B: colour.B, A: uint8(0xff * opacity)})
	c.trace(shapes, c.Context.Fill)
}

func (c pngCanvas) trace(lines []orb.LineString, paint func()) {
	for chunk := range slices.Chunk(lines, shapesPerPass) {
		for _, line := range chunk {
			c.NewSubPath()
			for _, p := range line {
				c.LineTo(p.X()*c.zoom, p.Y()*c.zoom)
			}
		}
		paint()
	}
}

func (c pngCanvas) Discs(centres []orb.Point, radius float64, colour color.RGBA) {
	c.SetColor(colour)
	for chunk := range slices.Chunk(centres, shapesPerPass) {
		for _, p := range chunk {
			c.DrawCircle(p.X()*c.zoom, p.Y()*c.zoom, radius*c.zoom)
		}
		c.Context.Fill()
	}
}

func (c pngCanvas) Text(at orb.Point, s string, style Style) {
	c.SetFontFace(style.face(c.zoom))
	c.Push()
	defer c.Pop()
	c.RotateAbout(gg.Radians(style.Slant), at.X()*c.zoom, at.Y()*c.zoom)
	if style.Halo {
		c.SetColor(color.White)
		for eighth := range 8 {
			dx, dy := math.Sincos(float64(eighth) * math.Pi / 4)
			c.DrawString(s, (at.X()+1.5*dx)*c.zoom, (at.Y()+1.5*dy)*c.zoom)
		}
	}
	c.SetColor(style.Colour)
	c.DrawString(s, at.X()*c.zoom, at.Y()*c.zoom)
}
