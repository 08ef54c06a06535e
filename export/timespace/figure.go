package timespace

import (
	"cmp"
	"fmt"
	"image/color"
	"math"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/canvas"
	"github.com/osmnet/osmnet/export/internal/corridor"
	"github.com/osmnet/osmnet/export/internal/palette"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/export/internal/text"
)

// The layout, in units of the page. The report's diagram.js has the same.
const (
	pageWidth                 = 1400
	headHeight, footHeight    = 34, 58
	panelHeight               = 500
	plotLeft, plotRight       = 84, 26
	plotTop, plotHeight       = 66, 310
	labelSpacing, mostLetters = 32, 17
	barWidth                  = 3
	// Panels stand side by side if each has so many times the width that its labels need.
	roomy = 1.25
)

var (
	paper, rule        = palette.RGB(0xffffff), palette.RGB(0xdeddd7)
	ink, muted         = palette.RGB(0x23262e), palette.RGB(0x5d636e)
	green, yellow, red = palette.RGB(0x6fd3a8), palette.RGB(0xf2b91f), palette.RGB(0xa32b1c)
	// directionColours are those of the way out and of the way back.
	directionColours = [...]color.RGBA{palette.RGB(0x08795d), palette.RGB(0x2b55b0)}

	small = canvas.Style{Colour: muted, Size: 11}
)

// A figure is a panel for each plan, on the same axes.
type figure struct {
	*corridor.Corridor
	study *study.Study
	title string
	size  orb.Point
	// columns is the number of panels that stand side by side.
	columns int
	// The axis of time shows so many of the longest cycle.
	cycle, cycles float64
}

func newFigure(s *study.Study, c *corridor.Corridor, title string) *figure {
	f := &figure{Corridor: c, study: s, title: cmp.Or(title, c.Name), columns: 1}
	least := float64(plotLeft + plotRight + labelSpacing*len(c.Crossings))
	if float64(len(s.Plans))*roomy*least <= pageWidth {
		f.columns = len(s.Plans)
	}
	f.size = orb.Point{max(pageWidth, least), float64(headHeight + panelHeight*len(s.Plans)/f.columns + footHeight)}
	for _, p := range s.Plans {
		for _, stop := range c.Crossings {
			f.cycle = max(f.cycle, p.Shown(stop.Movement).Cycle)
		}
	}
	out := c.Directions[0].Stops
	f.cycles = min(max(math.Ceil(out[len(out)-1].Seconds/f.cycle)+1, 2), 4)
	return f
}

func (f *figure) draw(c canvas.Canvas) {
	c.Fill(canvas.Rectangle(orb.Bound{Max: f.size}), paper)
	c.Text(orb.Point{12, 22}, f.title, canvas.Style{Colour: ink, Size: 16, Bold: true})
	for i, plan := range f.study.Plans {
		width := f.size.X() / float64(f.columns)
		p := panel{f, c, plan, float64(i%f.columns)*width + plotLeft, float64(headHeight + i/f.columns*panelHeight + plotTop), width - plotLeft - plotRight}
		c.Layer(fmt.Sprint("plan-", i+1), p.draw)
	}
	for i, line := range []string{
		"Bars show the green, yellow and red of each direction. Bands are in seconds, at free-flow speed and with no queues.",
		study.Caveat(f.study.Original), f.study.Network.Provenance.Attribution,
	} {
		c.Text(orb.Point{12, f.size.Y() - footHeight + float64(16*(i+1))}, line, small)
	}
}

func seconds(t float64) string { return text.Round(math.Round(10*t)/10, 1) + " s" }

// shortened cuts the end off a long name.
func shortened(name string) string {
	if letters := []rune(name); len(letters) > mostLetters {
		return string(letters[:mostLetters-1]) + "…"
	}
	return name
}
