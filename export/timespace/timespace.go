// Package timespace draws the time-space diagram of a corridor as SVG or PNG:
// both directions, their green bands and each signal's offset, with the plan
// before and the new one side by side. The report shows the same diagram.
package timespace

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/osmnet/osmnet/export/internal/canvas"
	"github.com/osmnet/osmnet/export/internal/corridor"
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/model"
)

const defaultPixels = 1800

// Options says what a diagram shows. The zero value gives the busiest corridor.
type Options struct {
	// From and To are the intersections at the ends of the corridor: their ids,
	// or the ids that they or their controllers have in an imported file.
	From, To string
	// Title stands above the diagram, in place of the names of its streets.
	Title string
	// Width is in pixels, from 200 to 10000, or zero for 1800. Text and lines grow with it.
	Width int
}

// Validate reports an option that is out of range.
func (o Options) Validate() error {
	switch {
	case o.Width != 0 && (o.Width < canvas.MinPixels || o.Width > canvas.MaxPixels):
		return fmt.Errorf("the width of a diagram must be from %d to %d pixels", canvas.MinPixels, canvas.MaxPixels)
	case (o.From == "") != (o.To == "") || o.From != "" && o.From == o.To:
		return errors.New("a corridor needs two different ends")
	}
	return nil
}

// WriteSVG draws the diagram as SVG. The solution may be nil.
func WriteSVG(w io.Writer, n *model.Network, s *model.Solution, o Options) error {
	f, err := figureOf(n, s, o)
	if err != nil {
		return err
	}
	return canvas.WriteSVG(w, f.size, cmp.Or(o.Width, defaultPixels), f.title, f.draw)
}

// WritePNG draws the diagram as PNG. The solution may be nil.
func WritePNG(w io.Writer, n *model.Network, s *model.Solution, o Options) error {
	f, err := figureOf(n, s, o)
	if err != nil {
		return err
	}
	return canvas.WritePNG(w, f.size, cmp.Or(o.Width, defaultPixels), f.draw)
}

func figureOf(n *model.Network, s *model.Solution, o Options) (*figure, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	sc, err := scene.NewDrawable(n, s)
	if err != nil {
		return nil, err
	}
	st, err := study.New(sc)
	if err != nil {
		return nil, err
	}
	c, err := o.find(corridor.NewRoads(st))
	if err != nil {
		return nil, err
	}
	return newFigure(st, c, o.Title), nil
}

func (o Options) find(r *corridor.Roads) (*corridor.Corridor, error) {
	if o.From == "" {
		streets := r.Streets(1)
		if len(streets) == 0 {
			return nil, errors.New("no street has two signals; name the two ends of a corridor")
		}
		return r.Along(streets[0].Edges), nil
	}
	from, unknownFrom := nodeOf(r.Scene, o.From)
	to, unknownTo := nodeOf(r.Scene, o.To)
	if err := cmp.Or(unknownFrom, unknownTo); err != nil {
		return nil, err
	}
	if c := cmp.Or(r.Along(r.Route(from, to, 0)), r.Along(r.Route(to, from, 0))); c != nil {
		return c, nil
	}
	return nil, fmt.Errorf("no route between %.60q and %.60q passes two signals; choose other ends", o.From, o.To)
}

// nodeOf tries first the ids that the report shows.
func nodeOf(sc *scene.Scene, id string) (int, error) {
	for _, idOf := range []func(*scene.Node) string{
		(*scene.Node).Label, func(n *scene.Node) string { return n.SignalRef }, func(n *scene.Node) string { return text.Int(n.ID) },
	} {
		if at := slices.IndexFunc(sc.Nodes, func(n scene.Node) bool { return !n.Boundary && idOf(&n) == id }); at >= 0 {
			return at, nil
		}
	}
	return 0, fmt.Errorf("no intersection has the id %.60q; the report and the timing sheet show the ids", id)
}
