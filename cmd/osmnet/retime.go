package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/experiments/simulate"
	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

func retimeCommand() *cli.Command {
	notForRetiming := func(f cli.Flag) bool { return f.Names()[0] == "refine" }
	return &cli.Command{
		Name:      "retime",
		Usage:     "choose cycles, greens and offsets for the least delay",
		ArgsUsage: "NETWORK.json",
		Description: describe(`Keeps each signal's phases, their order, clearances and minimum greens, and never returns
a plan that its model rates worse than the existing one. At the time limit or on Ctrl-C
it writes its best plan so far. Delay is a model's estimate, and is not proven.`,
			"osmnet retime network.json -o solution.json",
			"osmnet retime network.json --cycle 50:120:10 --lock 17,42 -o solution.json",
			"osmnet retime network.json --sumo-runs 50 -o solution.json"),
		Flags: slices.Concat([]cli.Flag{
			outputFlag("write the solution to `FILE`", "solution.json"),
			&cli.StringFlag{Name: "cycle", DefaultText: "30 to 150, and the existing ones", Usage: "allow these cycle `SECONDS` and their halves, such as 50:120:10 or 60,90"},
		}, retimeFlags(), slices.DeleteFunc(solverFlags(), notForRetiming)),
		Action: runRetime,
	}
}

func retimeFlags() []cli.Flag {
	const topic = "Retiming:"
	return []cli.Flag{
		&cli.BoolFlag{Category: topic, Name: "keep-greens", Usage: "keep every cycle and green, and move only offsets"},
		&cli.StringSliceFlag{Category: topic, Name: "lock", Usage: "leave the signals with these `IDS` as they are: the network's or the imported file's, with commas between"},
		&cli.IntFlag{Category: topic, Name: "sumo-runs", DefaultText: "none", Usage: "spend up to `NUMBER` runs of an imported SUMO scenario on correcting the model and choosing the plan"},
	}
}

func retimeSettings(c *cli.Context) (s osmnet.RetimeSettings, err error) {
	if s.Settings, err = solverSettings(c); err != nil {
		return s, err
	}
	switch s.KeepGreens, s.Runs = c.Bool("keep-greens"), c.Int("sumo-runs"); {
	case s.KeepGreens && c.IsSet("cycle"):
		return s, usagef("--keep-greens keeps the cycles too; leave out --cycle or --keep-greens")
	case s.Runs < 0:
		return s, usagef("--sumo-runs is %d; give 0 or more", s.Runs)
	}
	return s, nil
}

func runRetime(c *cli.Context) error {
	settings, err := retimeSettings(c)
	if err = cmp.Or(err, wantArgs(c, 1, 1)); err != nil {
		return err
	}
	return solveFile(c, func(n *model.Network) (*model.Solution, error) { return retimeNetwork(c, n, settings) }, printRetiming)
}

// retimeNetwork retimes with a progress bar, and warns of a result that falls short.
func retimeNetwork(c *cli.Context, n *model.Network, settings osmnet.RetimeSettings) (s *model.Solution, err error) {
	if settings.Lock, err = findSignals(n, c.StringSlice("lock")); err != nil {
		return nil, err
	}
	if settings.Runs > 0 {
		if settings.Simulate, err = simulate.Simulator(c.Context, n); err != nil {
			return nil, fmt.Errorf("--sumo-runs: %w", err)
		}
	}
	closeBar := showSolveProgress(c, &settings.Settings)
	s, err = osmnet.Retime(c.Context, n, settings)
	closeBar()
	if err != nil {
		return nil, err
	}
	warnIfUnfinished(c, solve.Status(s.Status), s.Gap)
	if len(s.Offsets) == 0 {
		ui(c).Warnf("the network has no signal, so there is nothing to time")
	} else if s.Timing == nil && s.Delay.After == s.Delay.Before {
		ui(c).Warnf("no plan that was tried does better than the existing one, which is kept")
	}
	if overloaded := s.Delay.Overloaded; len(overloaded) > 0 {
		ui(c).Warnf(`demand exceeds what any of these timings can serve at %s: %s; "osmnet evaluate" names the lanes`,
			english.Count(len(overloaded), "signal"), someNames(signalNames(n, overloaded)))
	}
	return s, nil
}

// findSignals reads lists of signals, by their ids in the imported file or else in the network.
func findSignals(n *model.Network, lists []string) (ids []model.IntersectionID, err error) {
	if len(lists) == 0 {
		return nil, nil
	}
	byName := make(map[string]model.IntersectionID)
	for _, nameOf := range []func(*model.Intersection) string{func(x *model.Intersection) string { return fmt.Sprint(x.ID) }, signalName} {
		for i := range slices.Backward(n.Intersections) { // The first of a name counts.
			if x := &n.Intersections[i]; x.Signal {
				byName[nameOf(x)] = x.ID
			}
		}
	}
	for name := range strings.SplitSeq(strings.Join(lists, ","), ",") {
		name = strings.TrimSpace(name)
		id, ok := byName[name]
		if !ok {
			return nil, fmt.Errorf(`--lock names %q, which is no signal; "osmnet export --format csv" lists them`, name)
		}
		ids = append(ids, id)
	}
	return ids, nil
}

func signalName(x *model.Intersection) string {
	return cmp.Or(x.SignalRef, x.Ref, strconv.FormatInt(int64(x.ID), 10))
}

func signalNames(n *model.Network, ids []model.IntersectionID) (names []string) {
	index := model.NewIndex(n)
	for _, id := range ids {
		names = append(names, signalName(&n.Intersections[index.Intersection(id)]))
	}
	return names
}

func printRetiming(w io.Writer, n *model.Network, s *model.Solution) {
	fmt.Fprintf(w, "Retimed %s in %.1f s\n", english.Count(len(s.Offsets), "signal"), s.Seconds)
	before := "zero offsets"
	if _, ok := n.ExistingOffsets(); ok {
		before = "existing plan"
	}
	printRow(w, "delay of a trip, "+before, fmt.Sprintf("%.1f s", s.Delay.Before), "a model's estimate; not proven")
	printRow(w, "delay of a trip, new plan", fmt.Sprintf("%.1f s", s.Delay.After), change(s.Delay.Before, s.Delay.After))
	if timed, err := n.WithTiming(s.Timing); err == nil {
		fmt.Fprintln(w, "  cycles:", describeCycles(timed))
	}
	cost := costFormat(s.Upper)
	fmt.Fprintf(w, "  The queue cost is %s; under these greens, no offsets cost less than %s (proven).\n", cost(s.Upper), cost(s.Lower))
}

// describeCycles counts the signals on each cycle, the most common first.
func describeCycles(n *model.Network) string {
	var cycles []float64
	counts := make(map[float64]int)
	for i := range n.Intersections {
		if x := &n.Intersections[i]; x.Signal {
			cycle := n.PlanOf(x).Cycle
			if counts[cycle]++; counts[cycle] == 1 {
				cycles = append(cycles, cycle)
			}
		}
	}
	slices.SortFunc(cycles, func(a, b float64) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
	words := make([]string, len(cycles))
	for i, cycle := range cycles {
		words[i] = fmt.Sprintf("%d at %g s", counts[cycle], cycle)
	}
	return cmp.Or(strings.Join(words, ", "), "none")
}
