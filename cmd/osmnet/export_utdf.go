package main

import (
	"fmt"
	"io"
	"strings"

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
	return func(n *model.Network, s *model.Solution) error { return writeUTDF(c, path, c.String("base"), n, s) }, nil
}

// writeUTDF hands a plan back in a copy of base, or of the imported file if base is empty.
func writeUTDF(c *cli.Context, path, base string, n *model.Network, s *model.Solution) error {
	if base == "" && n.Imported != nil {
		base = n.Imported.File
	}
	if err := atomicfile.Check(path, base); err != nil {
		return err
	}
	var changes utdf.Changes
	err := atomicfile.Write(path, func(w io.Writer) (err error) {
		changes, err = utdf.Write(c.Context, w, base, n, s)
		return err
	})
	if err != nil {
		return err
	}
	warn := func(kind string, ids []model.IntersectionID) {
		const most = 20
		var names []string
		for _, id := range ids[:min(len(ids), most)] {
			names = append(names, fmt.Sprint(id))
		}
		if len(ids) > most {
			names = append(names, "…")
		}
		if len(ids) > 0 {
			ui(c).Warnf("%s: %d (%s)", kind, len(ids), strings.Join(names, ", "))
		}
	}
	warn("uncoordinated controllers, which keep to their new timing only once you make them coordinated", changes.Uncoordinated)
	warn("controllers that are no master any more, since a master's offset is zero", changes.Demoted)
	warn("controllers that keep the file's yellows and all-reds within the plan's splits", changes.KeptClearances)
	return nil
}
