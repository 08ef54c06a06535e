package netmap

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/canvas"
	"github.com/osmnet/osmnet/model"
)

// DefaultWidth is the width of a map, in pixels, unless [Options] gives another.
const DefaultWidth = 1800

// Options says what a map shows. The zero value gives the whole network,
// coloured by flow.
type Options struct {
	// Title stands above the map.
	Title string
	// Width is in pixels, from 200 to 10000. The height follows from the shape
	// of the frame, and text and lines grow with the width.
	Width int
	// Links chooses what the colours of the links tell.
	Links Colouring
	// Frame is the box of longitudes and latitudes to show. The zero value
	// holds the network and the Boxes. In a box that crosses the 180th
	// meridian, Min is the western edge and so has the larger longitude.
	Frame orb.Bound
	// Boxes are outlined and labelled.
	Boxes []Box
}

// A Box is a labelled region on a map.
type Box struct {
	Label string
	Bound orb.Bound
}

// Colouring is a quantity to colour links by.
type Colouring int

// The colourings.
const (
	// Flow is the mean flow.
	Flow Colouring = iota
	// Queue is the mean queue at the offsets of the solution, or else of the existing plan.
	Queue
	// ZeroOffsetQueue is the mean queue with all offsets at zero. It has the
	// same scale as Queue, so that the two maps can stand side by side.
	ZeroOffsetQueue
	// Plain draws the streets alone, in grey, without signals or marks.
	Plain
	// ExistingQueue is the mean queue under the existing plan, on the scale of Queue.
	ExistingQueue
)

// WriteSVG draws the network as SVG. The solution may be nil.
func WriteSVG(w io.Writer, n *model.Network, s *model.Solution, o Options) error {
	p, err := newPicture(n, s, o)
	if err != nil {
		return err
	}
	return canvas.WriteSVG(w, p.size, cmp.Or(o.Width, DefaultWidth), cmp.Or(o.Title, "Network map"), p.draw)
}

// WritePNG draws the network as PNG. The solution may be nil.
func WritePNG(w io.Writer, n *model.Network, s *model.Solution, o Options) error {
	p, err := newPicture(n, s, o)
	if err != nil {
		return err
	}
	return canvas.WritePNG(w, p.size, cmp.Or(o.Width, DefaultWidth), p.draw)
}

// Validate reports an option that is out of range.
func (o Options) Validate() error {
	switch {
	case o.Width != 0 && (o.Width < canvas.MinPixels || o.Width > canvas.MaxPixels):
		return fmt.Errorf("the width of a map must be from %d to %d pixels", canvas.MinPixels, canvas.MaxPixels)
	case o.Links < Flow || o.Links > ExistingQueue:
		return fmt.Errorf("unknown colouring %d", o.Links)
	case !o.Frame.IsZero() && !hasArea(o.Frame):
		return errors.New("the frame of the map is no box; give its west, south, east and north edges, in degrees")
	}
	for _, box := range o.Boxes {
		if !hasArea(box.Bound) {
			return fmt.Errorf("the box %q has no area; give its west, south, east and north edges, in degrees", box.Label)
		}
	}
	return nil
}

func hasArea(b orb.Bound) bool {
	width := b.Right() - b.Left()
	return -90 <= b.Bottom() && b.Bottom() < b.Top() && b.Top() <= 90 && width != 0 && -360 < width && width < 360
}
