package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/experiments/simulate"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

func simulateCommand() *cli.Command {
	return &cli.Command{
		Name:      "simulate",
		Usage:     "compare a solution with other plans in SUMO",
		ArgsUsage: "NETWORK SOLUTION [SOLUTION...]",
		Description: describe(`Runs SUMO on the same roads, trips and seeds with zero offsets, random offsets,
those of SUMO's tlsCoordinator.py and the existing ones, all under the network's
own greens; and with the solution (the plan "osmnet"), which may have other greens.
A network imported from SUMO runs on its own files.
Further solutions become plans named after their files. Writes results.csv,
trials.csv and a chart. Needs SUMO: on Debian, the packages sumo and sumo-tools.`,
			"osmnet simulate network.json solution.json -o simulation",
			"osmnet simulate network.json solution.json refined.json --seeds 10 -o simulation"),
		Flags: []cli.Flag{
			outputFlag("write the results into the folder `DIR`", "simulation"),
			&cli.IntFlag{Name: "seeds", Value: simulate.DefaultSeeds, Usage: "run each plan `N` times"},
			&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "give the first run the seed `N`, and count up from it"},
			&cli.Float64Flag{Name: "duration", Value: simulate.DefaultDuration, Usage: "let trips begin for `SECONDS`"},
			&cli.IntFlag{Name: "threads", DefaultText: "all cores", Usage: "run at most `N` simulations at once"},
		},
		Action: runSimulate,
	}
}

func runSimulate(c *cli.Context) error {
	if err := wantArgs(c, 2, -1); err != nil {
		return err
	}
	settings, err := simulateSettings(c)
	if err != nil {
		return err
	}
	dir := c.String("output")
	if err := atomicfile.Check(filepath.Join(dir, "results.csv"), c.Args().Slice()...); err != nil {
		return err
	}
	network, err := awaitRead(c, c.Args().First(), model.ReadNetwork)
	if err != nil {
		return err
	}
	if c.IsSet("duration") && simulate.RunsOwnFiles(network) {
		return usagef("--duration does not apply to a scenario from SUMO, which has its own trips; import it with --begin and --end instead")
	}
	candidates, err := readCandidates(c, network, c.Args().Tail())
	if err != nil {
		return err
	}
	out := ui(c)
	bar := out.Progress("simulating")
	settings.Progress = func(done, total int) { bar.Set(int64(done), int64(total)) }
	results, err := simulate.Run(c.Context, network, candidates, settings)
	bar.Close()
	if err != nil {
		return err
	}
	if err := results.Save(dir); err != nil {
		return err
	}
	for _, notice := range results.Notices {
		out.Notef("%s", notice)
	}
	for _, warning := range results.Warnings {
		out.Warnf("%s", warning)
	}
	return out.Result(results, func(w io.Writer) {
		_ = results.WriteText(w) // The console reports a failure to print.
		fmt.Fprintf(w, "Wrote results.csv, trials.csv, results.svg and results.png in %s\n", dir)
	})
}

func simulateSettings(c *cli.Context) (simulate.Settings, error) {
	s := simulate.Settings{Seeds: c.Int("seeds"), FirstSeed: c.Uint64("seed"), Duration: c.Float64("duration"), Threads: c.Int("threads")}
	switch {
	case s.Seeds < 1:
		return s, usagef("--seeds is %d; give 1 or more", s.Seeds)
	case s.Threads < 0:
		return s, usagef("--threads is %d; give 1 or more, or 0 for all cores", s.Threads)
	case c.String("output") == "" || c.String("output") == "-":
		return s, usagef("simulate writes several files; name a folder with -o")
	}
	return s, checkDuration(s.Duration)
}

// readCandidates calls the first solution "osmnet", and names the others after their files.
func readCandidates(c *cli.Context, network *model.Network, paths []string) ([]simulate.Candidate, error) {
	candidates := make([]simulate.Candidate, len(paths))
	for i, path := range paths {
		solution, err := awaitRead(c, path, model.ReadSolution)
		if err != nil {
			return nil, err
		}
		if _, err := signal.Join(network, solution); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		candidates[i] = simulate.Candidate{Name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), Solution: solution}
	}
	candidates[0].Name = "osmnet"
	return candidates, nil
}
