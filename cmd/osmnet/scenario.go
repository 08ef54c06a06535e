package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/internal/format/survey"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// scenarioFlags returns the flags that say how a map becomes a network.
func scenarioFlags() []cli.Flag {
	flags := []cli.Flag{&cli.StringFlag{
		Name: "preset", Value: "paper",
		Usage: "`NAME` of the defaults: paper (a signal at every corner) or city (the map's signals, speeds and turns)",
	}}
	paperOptions, cityOptions := scenario.PaperOptions(), scenario.CityOptions()
	paper, city := paperOptions.Values(), cityOptions.Values()
	for _, f := range scenario.Flags() {
		category, defaults := f.Topic+":", strings.ReplaceAll(paper[f.Name], ",", ", ")
		if city[f.Name] != paper[f.Name] {
			defaults += "; city: " + city[f.Name]
		}
		if strings.Contains(f.Usage, "`") {
			flags = append(flags, &cli.StringFlag{Name: f.Name, Category: category, Usage: f.Usage, DefaultText: defaults})
			continue
		}
		if city[f.Name] != paper[f.Name] {
			f.Usage += " (city: on, unless --" + f.Name + "=false)"
		}
		flags = append(flags, &cli.BoolFlag{Name: f.Name, Category: category, Usage: f.Usage})
	}
	for _, kind := range survey.Kinds {
		flags = append(flags, &cli.StringFlag{
			Name: kind.Flag(), Category: "Measured data:", TakesFile: true, Usage: "read " + kind.Holds + " from a CSV or .xlsx `FILE`",
		})
	}
	return flags
}

// scenarioInputs returns the files that the region and scenario flags name.
func scenarioInputs(c *cli.Context) []string {
	paths := []string{c.String("polygon")}
	for _, kind := range survey.Kinds {
		paths = append(paths, c.String(kind.Flag()))
	}
	return paths
}

// scenarioOptions reads the flags of [scenarioFlags], and the files that they name.
func scenarioOptions(c *cli.Context) (scenario.Options, error) {
	o, err := scenario.Preset(c.String("preset"))
	if err != nil {
		return o, usagef("--preset: %w", err)
	}
	for _, f := range scenario.Flags() {
		if !c.IsSet(f.Name) {
			continue
		}
		if err := o.Set(f.Name, fmt.Sprint(c.Value(f.Name))); err != nil {
			return o, usageError{err}
		}
	}
	warnOfIdleFlags(c, &o)
	for _, kind := range survey.Kinds {
		if !c.IsSet(kind.Flag()) {
			continue
		}
		warnings, err := kind.Read(c.Context, c.String(kind.Flag()), &o.Measured)
		if err != nil {
			return o, err
		}
		for _, warning := range warnings {
			ui(c).Warnf("%s", warning)
		}
	}
	return o, nil
}

// warnOfIdleFlags tells of flags that belong to a rule that is not in force.
func warnOfIdleFlags(c *cli.Context, o *scenario.Options) {
	warn := func(idle bool, needs string, names ...string) {
		for _, name := range names {
			if idle && c.IsSet(name) {
				ui(c).Warnf("--%s has no effect without %s", name, needs)
			}
		}
	}
	warn(o.Speeds != scenario.Uniform, "--speeds uniform", "speed")
	warn(o.Speeds != scenario.ByRoad, "--speeds road", "class-speeds")
	warn(o.Demand != scenario.ByRoad && o.Turns != scenario.ByRoad, "--demand road or --turns road", "class-weights")
	warn(o.DemandSeed == 0, "--demand-seed", "demand-spread")
	warn(o.Timing != scenario.TimingWebster, "--timing webster", "min-green", "yellow", "all-red", "walk", "saturation-flow")
	warn(o.Signals == scenario.SignalsAll, "--signals tagged", "crossing-signals")
	warn(o.Signals == scenario.SignalsAll && !o.PhysicalJunctions, "--signals tagged or --physical-junctions", "merge-distance")
	warn(o.Signals == scenario.SignalsAll || o.Signals == scenario.SignalsTagged, "--signals guess", "guess-class")
}

// buildNetwork reads map files and builds the network of the region on the
// command line. It prints the notices and warnings.
func buildNetwork(c *cli.Context, paths []string, o scenario.Options) (*model.Network, *scenario.Summary, error) {
	g, err := readGraph(c, paths)
	if err != nil {
		return nil, nil, err
	}
	bar := ui(c).Progress("building the network")
	// Only a template's cells are compared with a second build. Otherwise the graph's memory is free early.
	var unmeasured func() (*model.Network, error)
	if plain := o; len(o.Measured.Shown) > 0 {
		plain.Measured = scenario.Measured{}
		unmeasured = func() (*model.Network, error) {
			n, _, err := scenario.Build(c.Context, g, plain)
			return n, err
		}
	}
	n, summary, err := scenario.Build(c.Context, g, o)
	if err == nil {
		summary.Warnings = append(summary.Warnings, survey.TypedOver(o.Measured.Shown, n, unmeasured)...)
		err = c.Err()
	}
	bar.Close()
	if err != nil {
		return nil, nil, err
	}
	if c.IsSet("roads") {
		n.Provenance.Options["roads"] = c.String("roads")
	}
	for _, notice := range summary.Notices {
		ui(c).Notef("%s", notice)
	}
	for _, warning := range summary.Warnings {
		ui(c).Warnf("%s", warning)
	}
	return n, summary, nil
}
