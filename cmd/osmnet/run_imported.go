package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/export/sumoplan"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport"
)

// isImport tells by its name whether run was given another tool's network, and no map.
func isImport(c *cli.Context) bool {
	return c.IsSet("routes") || netimport.Recognizes(c.Args().First())
}

// runImported imports, retimes, reports, and hands the plan back in the format that it came in.
func runImported(c *cli.Context) error {
	notForImports := slices.DeleteFunc(slices.Concat(regionFlags(), scenarioFlags()), func(f cli.Flag) bool { return f.Names()[0] == "cycle" })
	if err := cmp.Or(wantArgs(c, 1, 1), refuseFlags(c, notForImports, "is for a map, and an imported network brings its own roads, signals and traffic; leave it out")); err != nil {
		return err
	}
	settings, err := retimeSettings(c)
	if err != nil {
		return err
	}
	options, err := netimportOptions(c)
	if err != nil {
		return err
	}
	files, err := planRunFiles(c)
	if err != nil {
		return err
	}
	n, imported, err := importNetwork(c, c.Args().First(), options)
	if err != nil {
		return err
	}
	name, writePlan := planWriter(c, n)
	if name != "" {
		files.Plan = filepath.Join(c.String("output"), name)
		if err := atomicfile.Check(files.Plan, slices.Concat(c.Args().Slice(), options.Additional)...); err != nil {
			return err
		}
	}
	s, err := retimeNetwork(c, n, settings)
	if err != nil {
		return err
	}
	if err := files.write(c, n, s, func(w io.Writer) error { return writePlan(w, n, s) }); err != nil {
		return err
	}
	result := runResult{solutionSummary: summarizeSolution(n, s, c.String("output")), Import: imported, Files: files}
	return ui(c).Result(result, func(w io.Writer) {
		printImport(w, imported)
		fmt.Fprintln(w)
		printRetiming(w, n, s)
		files.print(w)
	})
}

// planWriter returns the name and the writer of the file that hands a plan back, if there can be one.
func planWriter(c *cli.Context, n *model.Network) (name string, write func(io.Writer, *model.Network, *model.Solution) error) {
	switch {
	case n.Imported.Format == "sumo":
		return "plan.add.xml", sumoplan.Write
	case strings.EqualFold(filepath.Ext(n.Imported.File), ".xlsx"):
		ui(c).Warnf("a plan cannot be written into a workbook; to get one back, save the file as CSV and run that")
		return "", nil
	}
	return "retimed.csv", utdfWriter(c, n.Imported.File)
}

// refuseFlags fails on the first of some flags that is set, for a reason.
func refuseFlags(c *cli.Context, flags []cli.Flag, reason string) error {
	for _, f := range flags {
		if name := f.Names()[0]; c.IsSet(name) {
			return usagef("--%s %s", name, reason)
		}
	}
	return nil
}
