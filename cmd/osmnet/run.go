package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/export/report"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport"
	"github.com/osmnet/osmnet/scenario"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "from a map, a SUMO scenario or a Synchro file to a plan and a report; with no file, on a sample town",
		ArgsUsage: "[FILE...]",
		Description: describe(`Writes network.json, solution.json and report.html into a folder. With no map file it
makes up a small town, writes that as town.osm.pbf, and goes on as with any other map.
It takes the flags of build and of solve; --cycle may be a range to search.

A .sumocfg, a .net.xml or a UTDF .csv file is imported and retimed, with the flags of import
and of retime. The new plan is also written as plan.add.xml or retimed.csv.`,
			"osmnet run -o town",
			"osmnet run berkeley.osm.pbf --center -122.273,37.872 --intersections 400 -o berkeley",
			"osmnet run portland.osm.pbf --preset city --cycle 60:120:10 --refine -o portland",
			"osmnet run portland.osm.pbf --preset city --load 0.8 --retime -o portland",
			"osmnet run city.sumocfg -o city"),
		Flags: slices.Concat([]cli.Flag{
			outputFlag("write into the folder `DIR`", "out"),
			&cli.BoolFlag{Name: "retime", Usage: "choose cycles and greens as well as offsets, for the least delay"},
		}, regionFlags(), scenarioFlags(), importFlags(), solverFlags(), retimeFlags()),
		Action: runAll,
	}
}

// runFiles names what run writes.
type runFiles struct {
	// Town is set where the map is the sample town.
	Town     string `json:"town,omitempty"`
	Network  string `json:"network"`
	Solution string `json:"solution"`
	Report   string `json:"report"`
	// Plan is set where an imported network's plan is handed back.
	Plan string `json:"plan,omitempty"`
}

type runResult struct {
	Synthetic bool `json:"synthetic"`
	solutionSummary
	Build  *scenario.Summary  `json:"build,omitzero"`
	Import *netimport.Summary `json:"import,omitzero"`
	Files  runFiles           `json:"files"`
}

func runAll(c *cli.Context) error {
	if isImport(c) {
		return runImported(c)
	}
	options, settings, err := runOptions(c)
	if err != nil {
		return err
	}
	files, err := planRunFiles(c)
	if err != nil {
		return err
	}
	maps := c.Args().Slice()
	if files.Town != "" {
		if err := atomicfile.Write(files.Town, synth.Town().WritePBF); err != nil {
			return err
		}
		maps = []string{files.Town}
	}
	n, built, err := buildNetwork(c, maps, options)
	if err != nil {
		return err
	}
	if files.Town != "" {
		n.Provenance.Attribution = synth.Attribution
	}
	var s *model.Solution
	if c.Bool("retime") {
		s, err = retimeNetwork(c, n, settings)
	} else {
		s, err = solveNetwork(c, n, settings.Settings)
	}
	if err != nil {
		return err
	}
	if err := files.write(c, n, s, nil); err != nil {
		return err
	}
	result := runResult{files.Town != "", summarizeSolution(n, s, c.String("output")), built, nil, files}
	return ui(c).Result(result, func(w io.Writer) {
		if result.Synthetic {
			fmt.Fprintf(w, "No map was given, so this is a synthetic sample town: %s\n\n", files.Town)
		}
		printBuild(w, n, built)
		fmt.Fprintln(w)
		if c.Bool("retime") {
			printRetiming(w, n, s)
		} else {
			result.print(w)
		}
		files.print(w)
	})
}

func (f runFiles) print(w io.Writer) {
	fmt.Fprintf(w, "\nWrote %s and %s\n", f.Network, f.Solution)
	if f.Plan != "" {
		fmt.Fprintf(w, "The plan for your own tool is %s\n", f.Plan)
	}
	fmt.Fprintf(w, "Open %s in a browser to see the map.\n", f.Report)
}

// runOptions shares --cycle out: one cycle is that of the network, while a
// search starts from the longest, which holds the phases if any does.
func runOptions(c *cli.Context) (o scenario.Options, s osmnet.RetimeSettings, err error) {
	if err = refuseFlags(c, importFlags(), "is for a SUMO scenario; leave it out"); err == nil && !c.Bool("retime") {
		err = refuseFlags(c, retimeFlags(), "is for retiming; add --retime")
	}
	if err != nil {
		return o, s, err
	}
	if s, err = retimeSettings(c); err != nil {
		return o, s, err
	}
	if len(s.Cycles) > 0 {
		if err := c.Set("cycle", fmt.Sprint(slices.Max(s.Cycles))); err != nil {
			return o, s, err
		}
	}
	if len(s.Cycles) == 1 && !c.Bool("retime") {
		s.Cycles = nil
	}
	o, err = scenarioOptions(c)
	return o, s, err
}

// planRunFiles finds out, before any work, whether the files can be written.
func planRunFiles(c *cli.Context) (runFiles, error) {
	dir := c.String("output")
	if dir == "" || dir == "-" {
		return runFiles{}, usagef("run writes several files; name a folder for them with -o")
	}
	region, err := importOptions(c)
	if err != nil {
		return runFiles{}, err
	}
	in := func(name string) string { return filepath.Join(dir, name) }
	files := runFiles{Network: in("network.json"), Solution: in("solution.json"), Report: in("report.html")}
	if c.NArg() == 0 {
		if region.Region != nil {
			return files, usagef(`a region needs a map; name an OSM file, or get one with "osmnet fetch"`)
		}
		files.Town = in("town.osm.pbf")
	}
	for _, path := range []string{files.Network, files.Solution, files.Report} {
		if err := atomicfile.Check(path, append(c.Args().Slice(), scenarioInputs(c)...)...); err != nil {
			return files, err
		}
	}
	return files, nil
}

// write replaces the files together, so that a folder never mixes two runs.
func (f runFiles) write(c *cli.Context, n *model.Network, s *model.Solution, writePlan func(io.Writer) error) error {
	bar := ui(c).Progress("writing the files")
	defer bar.Close()
	var set atomicfile.Set
	defer set.Discard()
	if err := set.Write(f.Network, n.Write); err != nil {
		return err
	}
	if err := set.Write(f.Solution, s.Write); err != nil {
		return err
	}
	if err := set.Write(f.Report, func(w io.Writer) error { return report.Write(w, n, s) }); err != nil {
		return err
	}
	if f.Plan != "" {
		if err := set.Write(f.Plan, writePlan); err != nil {
			return err
		}
	}
	return set.Commit()
}
