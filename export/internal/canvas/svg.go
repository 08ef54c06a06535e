package canvas

import (
	"bufio"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/palette"
	"github.com/osmnet/osmnet/export/internal/text"
)

// shapesPerPath keeps attributes far below the 10 MB at which libxml2, and so
// Inkscape and librsvg, refuse a file.
const shapesPerPath = 1000

type svgCanvas struct{ w *bufio.Writer }

// WriteSVG draws a page of some size, so many pixels wide.
func WriteSVG(w io.Writer, size orb.Point, pixels int, title string, draw func(Canvas)) error {
	c := svgCanvas{bufio.NewWriter(w)}
	fmt.Fprintf(c.w, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %g %g" stroke-linecap="round" stroke-linejoin="round" font-family="Liberation Sans, Arial, Helvetica, sans-serif">
<title>%s</title>
`, pixels, pixelHeight(size, pixels), size.X(), size.Y(), text.XML(title))
	draw(c)
	c.w.WriteString("</svg>\n")
	return c.w.Flush()
}

func (c svgCanvas) Layer(name string, draw func()) {
	fmt.Fprintf(c.w, "<g id=%q>\n", name)
	draw()
	c.w.WriteString("</g>\n")
}

func (c svgCanvas) Stroke(lines []orb.LineString, p Pen) {
	style := fmt.Sprintf(`fill="none" stroke=%q stroke-width="%.3g"`, palette.Hex(p.Colour), p.Width)
	if p.Dash > 0 {
		style += fmt.Sprintf(` stroke-dasharray="%.3g"`, p.Dash)
	}
	c.paths(lines, style)
}

func (c svgCanvas) Fill(shapes []orb.LineString, colour color.RGBA) {
	c.paths(shapes, fmt.Sprintf("fill=%q", palette.Hex(colour)))
}

func (c svgCanvas) Tint(shapes []orb.LineString, colour color.RGBA, opacity float64) {
	c.paths(shapes, fmt.Sprintf(`fill=%q fill-opacity="%g"`, palette.Hex(colour), opacity))
}

func (c svgCanvas) paths(lines []orb.LineString, style string) {
	for chunk := range slices.Chunk(lines, shapesPerPath) {
		fmt.Fprintf(c.w, `<path %s d="`, style)
		for _, line := range chunk {
			command := 'M'
			for _, p := range line {
				fmt.Fprintf(c.w, "%c%g %g", command, hundredths(p.X()), hundredths(p.Y()))
				command = ' '
			}
		}
		c.w.WriteString("\"/>\n")
	}
}

func (c svgCanvas) Discs(centres []orb.Point, radius float64, colour color.RGBA) {
	if len(centres) == 0 {
		return
	}
	fmt.Fprintf(c.w, "<g fill=%q>", palette.Hex(colour))
	for _, p := range centres {
		fmt.Fprintf(c.w, `<circle cx="%g" cy="%g" r="%.3g"/>`, hundredths(p.X()), hundredths(p.Y()), radius)
	}
	c.w.WriteString("</g>\n")
}

func (c svgCanvas) Text(at orb.Point, s string, style Style) {
	extras := ""
	if style.Bold {
		extras = ` font-weight="bold"`
	}
	if style.Halo {
		extras += ` stroke="#fff" stroke-width="3" paint-order="stroke"`
	}
	if style.Slant != 0 {
		extras += fmt.Sprintf(` transform="rotate(%g %g %g)"`, style.Slant, hundredths(at.X()), hundredths(at.Y()))
	}
	fmt.Fprintf(c.w, "<text x=\"%g\" y=\"%g\" font-size=\"%g\" fill=%q%s>%s</text>\n",
		hundredths(at.X()), hundredths(at.Y()), style.Size, palette.Hex(style.Colour), extras, text.XML(s))
}

func hundredths(x float64) float64 { return math.Round(100*x) / 100 }
