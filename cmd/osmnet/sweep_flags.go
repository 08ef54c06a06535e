package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/experiments/sweep"
	"github.com/osmnet/osmnet/internal/present/hint"
)

// storeFlags returns the flags that storeOptions reads, but for -o.
func storeFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "redo", Usage: "solve stored cases again: `WHICH` is failed (and timed out) or all"},
		&cli.BoolFlag{Name: "keep", Usage: "keep each case's network.json and solution.json, in DIR/networks/CASE"},
	}
}

func storeOptions(c *cli.Context) (sweep.Options, error) {
	o := sweep.Options{Dir: c.String("output"), Keep: c.Bool("keep"), WorkerArgs: []string{sweepWorkerName}}
	switch which := c.String("redo"); which {
	case "":
	case "failed":
		o.Redo = sweep.RedoFailed
	case "all":
		o.Redo = sweep.RedoAll
	default:
		return o, usagef("--redo is %q; %s", which, hint.Cure(which, []string{"failed", "all"}))
	}
	if o.Dir == "" || o.Dir == "-" {
		return o, usagef("%s writes several files; name a folder with -o", c.Command.Name)
	}
	return o, nil
}

func sweepOptions(c *cli.Context) (sweep.Options, error) {
	o, err := storeOptions(c)
	if err != nil {
		return o, err
	}
	if o.Jobs = c.Int("jobs"); c.IsSet("jobs") && o.Jobs < 1 {
		return o, usagef("--jobs is %d; give 1 or more", o.Jobs)
	}
	gib := c.Float64("memory-limit")
	if c.IsSet("memory-limit") && !(0 < gib && gib < 1<<30) {
		return o, usagef("--memory-limit is %v; give a number of GiB, such as 8", gib)
	}
	if gib > 0 {
		o.Memory = max(1, int64(gib*(1<<30)))
	}
	return o, nil
}

// A specFlag is a key of a sweep file on the command line.
type specFlag struct{ name, usage string }

var (
	specRegionFlags = []specFlag{
		{"file", "the `FILE` of a map, a network, a SUMO scenario or a Synchro model"},
		{"routes", "a further `FILE` of demand for a SUMO network"},
		{"name", "the region's `NAME` in the results"},
		{"center", "grow squares around `LON,LAT` to the sizes of --intersections"},
		{"bbox", "take the box `W,S,E,N`, in degrees"},
		{"polygon", "take the polygon in a GeoJSON or .poly `FILE`"},
		{"place", "take the city or district with this `NAME` in the map"},
		{"radius", "take a circle of so many `METRES` around --center or --place"},
		{"roads", "keep these highway `CLASSES`, as in primary,secondary or +service"},
	}
	specListFlags = []specFlag{
		{"intersections", "`SIZES` of the squares, such as 200,400,800"},
		{"cycle", "cycle lengths, in `SECONDS`"},
		{"demand", "entry flows, in `VEH/H`"},
		{"load", "`DEGREES` of saturation to scale the demand to, such as 0.6,0.8"},
		{"optimize", "`WHAT` to do: offsets (solve), refine (solve --refine), retime"},
		{"preset", "`NAMES` of presets: paper, city"},
		{"method", "`NAMES` of methods: lowrank, chordal"},
		{"seeds", "`SEEDS` of the solver, such as 1,2 or 1..20"},
		{"columns", "`NAMES` of the columns of results.csv that the LaTeX, Markdown and text tables show"},
	}
	specSolverFlags = []specFlag{
		{"tol", "proven relative `GAP` to which each relaxation is solved"},
		{"rounds", "`NUMBER` of randomized roundings"},
		{"time-limit", "stop solving a case after this `TIME`, such as 30s or 5m"},
	}
)

// specFlags returns the flags that sweepSpec reads.
func specFlags() []cli.Flag {
	const lists, solver = "Lists, with commas:", "Solver:"
	flags := []cli.Flag{
		&cli.StringSliceFlag{Category: lists, Name: "set", Usage: "give a flag of osmnet build a value, as `NAME=VALUE`; repeat it for more values"},
		&cli.BoolFlag{Category: solver, Name: "no-polish", Usage: "keep the best rounding as it is, as the paper does"},
	}
	for _, f := range specRegionFlags {
		flags = append(flags, &cli.StringFlag{Category: "A region, in place of a sweep file:", Name: f.name, Usage: f.usage})
	}
	for _, f := range specListFlags {
		flags = append(flags, &cli.StringSliceFlag{Category: lists, Name: f.name, Usage: f.usage})
	}
	for _, f := range specSolverFlags {
		flags = append(flags, &cli.StringFlag{Category: solver, Name: f.name, Usage: f.usage})
	}
	return flags
}

// sweepSpec returns the sweep of the file or the region flags, as the other flags amend it.
func sweepSpec(c *cli.Context) (*sweep.Spec, error) {
	spec, err := baseSpec(c)
	if err != nil {
		return nil, err
	}
	var faults []error
	for _, f := range specListFlags {
		if c.IsSet(f.name) {
			faults = append(faults, spec.Set(f.name, listFlag(c, f.name)...))
		}
	}
	for _, f := range append([]specFlag{{name: "no-polish"}}, specSolverFlags...) {
		if c.IsSet(f.name) {
			faults = append(faults, spec.Set(f.name, c.String(f.name)))
		}
	}
	if i := slices.IndexFunc(faults, func(err error) bool { return err != nil }); i >= 0 {
		return nil, usagef("--%w", faults[i])
	}
	if err := setSpecOptions(spec, c.StringSlice("set")); err != nil {
		return nil, usagef("--set: %w", err)
	}
	if err := spec.Validate(); err != nil {
		return nil, usageError{err}
	}
	return spec, nil
}

func baseSpec(c *cli.Context) (*sweep.Spec, error) {
	if err := wantArgs(c, 0, 1); err != nil {
		return nil, err
	}
	var region sweep.Region
	for _, f := range specRegionFlags {
		if !c.IsSet(f.name) {
			continue
		}
		if c.NArg() > 0 {
			return nil, usagef("--%s is for a sweep without a sweep file; name a map with --file, or list the region in %s", f.name, c.Args().First())
		}
		if err := region.Set(f.name, c.String(f.name)); err != nil {
			return nil, usagef("--%w", err)
		}
	}
	switch {
	case c.NArg() > 0:
		return awaitRead(c, c.Args().First(), sweep.ReadSpec)
	case region.File == "":
		return nil, usagef("sweep needs a sweep file, or a map with --file; see \"osmnet sweep --help\"")
	}
	return &sweep.Spec{Regions: []sweep.Region{region}}, nil
}

func setSpecOptions(spec *sweep.Spec, settings []string) error {
	values := map[string][]string{}
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return errors.New("write NAME=VALUE, such as speed=11")
		}
		values[name] = append(values[name], value)
		if err := spec.SetOption(name, values[name]...); err != nil {
			return err
		}
	}
	return nil
}

// listFlag returns the items of a flag that may be repeated, and may hold commas.
func listFlag(c *cli.Context, name string) []string {
	var items []string
	for _, value := range c.StringSlice(name) {
		for item := range strings.SplitSeq(value, ",") {
			items = append(items, strings.TrimSpace(item))
		}
	}
	return items
}
