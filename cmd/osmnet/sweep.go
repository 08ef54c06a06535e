package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/experiments/sweep"
	"github.com/osmnet/osmnet/internal/present/table"
)

func sweepCommand() *cli.Command {
	return &cli.Command{
		Name:      "sweep",
		Usage:     "solve every combination of regions, sizes and options, here or on a cluster",
		ArgsUsage: "[SWEEP.yaml]",
		Description: describe(`Takes its lists from a YAML file, from flags, or from both, where a flag replaces the
file's list. Each finished case is stored, so after an interruption the same command
does only what is missing. Writes results.csv, .md and .tex, and plots.

A sweep file at its simplest:
  regions:
    - {name: berkeley, file: berkeley.osm.pbf, center: [-122.273, 37.872]}
  intersections: [200, 400, 800]
  cycle: [60, 90]
  seeds: [1, 2]`,
			"osmnet sweep sweep.yaml -o out",
			"osmnet sweep --file city.osm.pbf --center -122.273,37.872 --intersections 200,400 --seeds 1..5 -o out",
			"osmnet sweep --file city.sumocfg --optimize offsets,refine,retime --columns case,delay_s,delay_saved_pct -o out",
			"osmnet sweep sweep.yaml --slurm 20 --sbatch=--time=1:00:00 -o out"),
		Flags: slices.Concat([]cli.Flag{
			outputFlag("write the results into the folder `DIR`", "sweep"),
			&cli.BoolFlag{Name: "dry-run", Usage: "list the cases, and solve none; with --slurm, write the job script but do not submit it"},
			&cli.IntFlag{Name: "jobs", Aliases: []string{"j"}, DefaultText: "one for each core", Usage: "solve `N` cases at a time; 1 gives clean timings"},
			&cli.Float64Flag{Name: "memory-limit", DefaultText: "80% of what is free", Usage: "run cases side by side only within so many `GIB`"},
		}, storeFlags(), specFlags(), clusterFlags()),
		Action: runSweep,
	}
}

const sweepWorkerName = "sweep-worker"

// sweepWorkerCommand is the process in which a sweep solves one case.
func sweepWorkerCommand() *cli.Command {
	return &cli.Command{
		Name: sweepWorkerName, Hidden: true,
		Action: func(*cli.Context) error { return sweep.Serve(os.Stdin, os.Stdout) },
	}
}

func runSweep(c *cli.Context) error {
	options, err := sweepOptions(c)
	if err != nil {
		return err
	}
	part, err := chosenShard(c)
	if err != nil {
		return err
	}
	spec, err := sweepSpec(c)
	if err != nil {
		return err
	}
	var cases []sweep.Case
	err = await(c, "listing the cases", func() (err error) {
		cases, err = spec.Cases()
		return err
	})
	if err != nil {
		return err
	}
	switch {
	case c.IsSet("slurm"):
		return submitSweep(c, spec, options)
	case c.Bool("dry-run"):
		return listSweep(c, part.of(cases), options)
	case c.Bool("merge"):
		return mergeSweep(c, cases, spec.Columns, options)
	}
	progress, closeBar := showSweepProgress(c, 10*time.Second)
	options.Progress = progress
	rows, err := sweep.Run(c.Context, part.of(cases), options)
	closeBar()
	if err != nil {
		return err
	}
	if err := finishSweep(c, rows, spec.Columns); err != nil {
		return err
	}
	return reportFailures(c, rows)
}

// mostRowsPrinted is the size of a table that still suits a terminal.
const mostRowsPrinted = 40

// finishSweep writes the tables and plots, which a shard leaves to the merge,
// and prints the outcome.
func finishSweep(c *cli.Context, rows []sweep.Row, columns []string) error {
	result := summarizeSweep(c, rows)
	if c.IsSet("shard") {
		return ui(c).Result(result, func(w io.Writer) {
			fmt.Fprintf(w, "%s\nWhen all shards have run, --merge writes the tables and plots.\n", result.tally)
		})
	}
	err := await(c, "writing the tables and plots", func() (err error) {
		result.Files, err = sweep.WriteColumns(result.Output, rows, columns)
		return err
	})
	if err != nil {
		return err
	}
	text, err := os.ReadFile(filepath.Join(result.Output, "results.txt"))
	if err != nil {
		return err
	}
	return ui(c).Result(result, func(w io.Writer) {
		if len(rows) <= mostRowsPrinted {
			fmt.Fprintf(w, "%s\n", text)
		}
		fmt.Fprintf(w, "%s\nWrote into %s: %s\n", result.tally, result.Output, strings.Join(result.Files, " "))
	})
}

// loadSweep is [sweep.Load], which Ctrl-C can leave.
func loadSweep(c *cli.Context, cases []sweep.Case, options sweep.Options) ([]sweep.Row, error) {
	var rows []sweep.Row
	err := await(c, "looking for stored results", func() (err error) {
		rows, err = sweep.Load(cases, options)
		return err
	})
	if err != nil {
		return nil, err
	}
	return rows, nil
}

func listSweep(c *cli.Context, cases []sweep.Case, options sweep.Options) error {
	rows, err := loadSweep(c, cases, options)
	if err != nil {
		return err
	}
	list, left := table.New("case", "state"), 0
	for i := range rows {
		row, state := &rows[i], "to run"
		switch {
		case row.Pending():
			left++
		case row.Reused:
			state = "stored, " + string(row.Status)
		default:
			state = "will fail: " + row.Reason
		}
		list.Add(table.Text(row.Name), table.Text(state))
	}
	return ui(c).Result(summarizeSweep(c, rows), func(w io.Writer) {
		_ = list.WriteText(w) // The console's buffer cannot fail.
		fmt.Fprintf(w, "\n%s, %d to run\n", countCases(len(rows)), left)
	})
}
