// Package chart gives every plot one look, in colours that colour-blind people
// can tell apart, and writes plots as SVG and PNG.
package chart

import (
	"image/color"
	"io"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// palette is Okabe and Ito's, without its yellow, which is faint on white.
var palette = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff},
}

var shapes = []draw.GlyphDrawer{
	draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}, draw.RingGlyph{},
	draw.TriangleGlyph{}, draw.SquareGlyph{}, draw.CrossGlyph{}, draw.PlusGlyph{},
}

// Color returns the colour of the i-th series.
func Color(i int) color.Color { return palette[i%len(palette)] }

// Glyph returns the marker of the i-th series. Its shape differs as well as
// its colour, so that it survives printing in grey.
func Glyph(i int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: Color(i), Radius: vg.Points(3), Shape: shapes[i%len(shapes)]}
}

// Font returns the charts' typeface at a size in points.
func Font(size float64) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Points(size)}
}

// New returns an empty plot with a light grid and a legend at its top left.
func New(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.TextStyle.Font, p.Title.Padding = Font(12), vg.Points(8)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding = Font(10), vg.Points(4)
		axis.Tick.Label.Font = Font(9)
		axis.Tick.Length = vg.Points(4)
	}
	p.Legend.TextStyle.Font = Font(9)
	p.Legend.Top, p.Legend.Left, p.Legend.Padding = true, true, vg.Points(2)
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 0xdd}, color.Gray{Y: 0xdd}
	p.Add(grid)
	return p
}

// A Drawing is anything that fills a canvas, such as a [plot.Plot].
type Drawing interface {
	Draw(draw.Canvas)
}

// A Figure is a drawing on white paper.
type Figure struct {
	Drawing Drawing
	// Width and Height default to 16 by 11 cm.
	Width, Height vg.Length
}

// WriteSVG writes the figure as SVG, with its text as text.
func (f Figure) WriteSVG(w io.Writer) error {
	canvas := vgsvg.New(f.size())
	f.paint(draw.New(plainText{canvas}))
	_, err := canvas.WriteTo(w)
	return err
}

// WritePNG writes the figure as PNG, at 200 dots an inch.
func (f Figure) WritePNG(w io.Writer) error {
	canvas := vgimg.NewWith(vgimg.UseWH(f.size()), vgimg.UseDPI(200))
	f.paint(draw.New(plainText{canvas}))
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

// plainText is a canvas that draws a space for each character that XML forbids
// or that has no shape.
type plainText struct{ vg.CanvasSizer }

func (c plainText) FillString(face font.Face, at vg.Point, text string) {
	c.CanvasSizer.FillString(face, at, strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Noncharacter_Code_Point) {
			return ' '
		}
		return r
	}, text))
}

func (f Figure) size() (width, height vg.Length) {
	if f.Width == 0 || f.Height == 0 {
		return 16 * vg.Centimeter, 11 * vg.Centimeter
	}
	return f.Width, f.Height
}

func (f Figure) paint(canvas draw.Canvas) {
	const margin = 3 * vg.Millimeter
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	f.Drawing.Draw(draw.Crop(canvas, margin, -margin, margin, -margin))
}
