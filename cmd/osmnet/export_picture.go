package main

import (
	"cmp"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/export/netmap"
	"github.com/osmnet/osmnet/export/timespace"
	"github.com/osmnet/osmnet/internal/present/hint"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
)

var linkColourings = map[string]netmap.Colouring{
	"flow": netmap.Flow, "queue": netmap.Queue, "zero-offset-queue": netmap.ZeroOffsetQueue, "plain": netmap.Plain,
	"existing-queue": netmap.ExistingQueue,
}

func pictureFlags() []cli.Flag {
	const category = "svg and png:"
	return append([]cli.Flag{
		&cli.StringFlag{Name: "links", Value: "flow", Category: category, Usage: "colour links by `WHAT`: flow, queue, existing-queue, zero-offset-queue or plain"},
		&cli.StringFlag{Name: "bbox", Category: category, Usage: "show only the box `W,S,E,N`, in degrees"},
	}, pageFlags()...)
}

func diagramFlags() []cli.Flag {
	return append(pageFlags(), &cli.StringFlag{
		Name: "corridor", Category: "time-space:", DefaultText: "the busiest", Usage: "the ids `FROM,TO` of the intersections at its ends, as the report shows them",
	})
}

func pageFlags() []cli.Flag {
	const category = "svg, png and time-space:"
	return []cli.Flag{
		&cli.StringFlag{Name: "title", Category: category, Usage: "`TEXT` above the picture"},
		&cli.IntFlag{Name: "width", Value: netmap.DefaultWidth, Category: category, Usage: "width in `PIXELS`"},
	}
}

// pictureWidth returns a width that is out of range for zero, which does not stand for the default when typed.
func pictureWidth(c *cli.Context) int { return cmp.Or(c.Int("width"), -1) }

func exportDiagram(c *cli.Context, path string) (scenarioWriter, error) {
	o := timespace.Options{Title: c.String("title"), Width: pictureWidth(c)}
	if c.IsSet("corridor") {
		from, to, _ := strings.Cut(c.String("corridor"), ",")
		if o.From, o.To = strings.TrimSpace(from), strings.TrimSpace(to); o.From == "" || o.To == "" {
			return nil, usagef("--corridor %q is not two ids; give those of its ends as FROM,TO", c.String("corridor"))
		}
	}
	if err := o.Validate(); err != nil {
		return nil, usageError{err}
	}
	draw := timespace.WriteSVG
	if strings.EqualFold(filepath.Ext(path), ".png") {
		draw = timespace.WritePNG
	}
	return intoFile(c, path, func(w io.Writer, n *model.Network, s *model.Solution) error { return draw(w, n, s, o) }), nil
}

func exportPicture(draw func(io.Writer, *model.Network, *model.Solution, netmap.Options) error) exportPreparer {
	return func(c *cli.Context, path string) (scenarioWriter, error) {
		o, err := pictureOptions(c)
		return intoFile(c, path, func(w io.Writer, n *model.Network, s *model.Solution) error { return draw(w, n, s, o) }), err
	}
}

func pictureOptions(c *cli.Context) (netmap.Options, error) {
	links, known := linkColourings[c.String("links")]
	o := netmap.Options{Title: c.String("title"), Width: pictureWidth(c), Links: links}
	if !known {
		return o, usagef("unknown --links %q; %s", c.String("links"), hint.Cure(c.String("links"), slices.Sorted(maps.Keys(linkColourings))))
	}
	if links == netmap.Queue && c.NArg() < 2 {
		return o, usagef("--links queue needs a solution; name one after the network, or use --links existing-queue or zero-offset-queue")
	}
	if c.IsSet("bbox") {
		box, err := osmimport.ParseBox(c.String("bbox"))
		if err != nil {
			return o, usagef("--bbox: %w", err)
		}
		o.Frame = orb.Bound{Min: orb.Point{box.West, box.South}, Max: orb.Point{box.East, box.North}}
	}
	if err := o.Validate(); err != nil {
		return o, usageError{err}
	}
	return o, nil
}
