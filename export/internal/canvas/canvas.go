// Package canvas draws a picture as SVG or as PNG, from the same calls.
package canvas

import (
	"image/color"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/paulmach/orb"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
)

// MinPixels and MaxPixels bound the width that a picture may be asked to have.
const (
	MinPixels = 200
	MaxPixels = 10000
)

// A Canvas is what the two formats have in common. Its coordinates run right
// and down, in the units of the page.
type Canvas interface {
	// Layer names what draw paints, for editors of vector graphics.
	Layer(name string, draw func())
	Stroke(lines []orb.LineString, p Pen)
	Fill(shapes []orb.LineString, c color.RGBA)
	// Tint is like Fill, but lets what lies under the shapes show through.
	Tint(shapes []orb.LineString, c color.RGBA, opacity float64)
	Discs(centres []orb.Point, radius float64, c color.RGBA)
	// Text writes from the left end of a baseline.
	Text(at orb.Point, s string, style Style)
}

// A Pen draws with round ends. Dash is the length of dashes and gaps, or zero.
type Pen struct {
	Colour      color.RGBA
	Width, Dash float64
}

// A Style is that of a text. Slant turns it clockwise about its start, in degrees.
type Style struct {
	Colour      color.RGBA
	Size, Slant float64
	// A Halo is a white rim that sets the text off from what lies under it.
	Bold, Halo bool
}

// Liberation Sans has the widths of Arial and Helvetica, so text measured in
// it also fits where a viewer of the SVG picks one of those.
var (
	regularFont = sync.OnceValue(func() *opentype.Font { return must(opentype.Parse(liberationsansregular.TTF)) })
	boldFont    = sync.OnceValue(func() *opentype.Font { return must(opentype.Parse(liberationsansbold.TTF)) })
)

// must is for the built-in fonts, which no input can make fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// face returns the style's font, enlarged by zoom.
func (t Style) face(zoom float64) font.Face {
	f := regularFont()
	if t.Bold {
		f = boldFont()
	}
	return must(opentype.NewFace(f, &opentype.FaceOptions{Size: t.Size * zoom, DPI: 72}))
}

// Width returns the length of a text.
func (t Style) Width(s string) float64 {
	return float64(font.MeasureString(t.face(1), s)) / 64
}

// Shorten cuts the end off a text that is too wide.
func (t Style) Shorten(s string, width float64) string {
	if t.Width(s) <= width {
		return s
	}
	used := t.Width("…")
	for i, r := range s {
		if used += t.Width(string(r)); used > width {
			return s[:i] + "…"
		}
	}
	return s
}

// Rectangle returns the outline of a box.
func Rectangle(b orb.Bound) []orb.LineString {
	return []orb.LineString{orb.LineString(b.ToRing())}
}
