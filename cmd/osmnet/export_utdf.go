package main

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/export/utdf"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/model"
)

func utdfFlags() []cli.Flag {
	return []cli.Flag{&cli.StringFlag{
		Name: "base", TakesFile: true, Category: "UTDF:", DefaultText: "where it was then",
		Usage: "the `FILE` that the network was imported from",
	}}
}

func exportUTDF(c *cli.Context, path string) (scenarioWriter, error) {
	return func(n *model.Network, s *model.Solution) error {
		base := c.String("base")
		if base == "" && n.Imported != nil {
			base = n.Imported.File
		}
		if err := atomicfile.Check(path, base); err != nil {
			return err
		}
		return intoFile(c, path, utdfWriter(c, base))(n, s)
	}, nil
}

// utdfWriter returns what hands a plan back in a copy of base.
func utdfWriter(c *cli.Context, base string) func(io.Writer, *model.Network, *model.Solution) error {
	return func(w io.Writer, n *model.Network, s *model.Solution) error {
		changes, err := utdf.Write(c.Context, w, base, n, s)
		if err == nil {
			warnOfChanges(c, changes)
		}
		return err
	}
}

func warnOfChanges(c *cli.Context, changes utdf.Changes) {
	warn := func(kind string, ids []model.IntersectionID) {
		var names []string
		for _, id := range ids {
			names = append(names, fmt.Sprint(id))
		}
		if len(ids) > 0 {
			ui(c).Warnf("%s: %d (%s)", kind, len(ids), firstNames(names, 20, "…"))
		}
	}
	warn("uncoordinated controllers, which keep to their new timing only once you make them coordinated", changes.Uncoordinated)
	warn("controllers that are no master any more, since a master's offset is zero", changes.Demoted)
	warn("controllers that keep the file's yellows and all-reds within the plan's splits", changes.KeptClearances)
}
