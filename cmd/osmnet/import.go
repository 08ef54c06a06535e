package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/console"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/format/sumoxml"
	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport"
)

func importCommand() *cli.Command {
	return &cli.Command{
		Name:      "import",
		Usage:     "make a traffic network from a SUMO scenario or a Synchro file",
		ArgsUsage: "FILE",
		Description: describe(`Reads the roads, the signal plans and the demand of a .sumocfg, a .net.xml or a UTDF file.
Whatever it does not understand, it counts and names.`,
			"osmnet import city.sumocfg -o network.json",
			"osmnet import city.net.xml --routes trips.rou.xml --begin 25200 --end 28800 -o network.json"),
		Flags:  append([]cli.Flag{outputFlag("write the network to `FILE`", "network.json")}, importFlags()...),
		Action: runImport,
	}
}

func importFlags() []cli.Flag {
	const category = "SUMO:"
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "routes", TakesFile: true, Category: category, Usage: "also read the demand in `FILE`; may be repeated"},
		&cli.StringSliceFlag{Name: "additional", TakesFile: true, Category: category, Usage: "also read the programs, types and stops in `FILE`; may be repeated"},
		&cli.Float64Flag{Name: "begin", Category: category, DefaultText: "the scenario's", Usage: "count departures from `SECONDS` on"},
		&cli.Float64Flag{Name: "end", Category: category, DefaultText: "the scenario's", Usage: "count departures before `SECONDS`"},
	}
}

func netimportOptions(c *cli.Context) (netimport.Options, error) {
	var o netimport.Options
	// SUMO takes commas between files, so no file of a scenario has one in its name.
	for _, list := range c.StringSlice("routes") {
		o.Routes = append(o.Routes, strings.Split(list, ",")...)
	}
	for _, list := range c.StringSlice("additional") {
		o.Additional = append(o.Additional, strings.Split(list, ",")...)
	}
	for _, bound := range []struct {
		flag string
		time **float64
	}{{"begin", &o.Begin}, {"end", &o.End}} {
		if seconds := c.Float64(bound.flag); !(seconds >= 0) || math.IsInf(seconds, 0) {
			return o, usagef("--%s is %g; give a number of seconds, 0 or more", bound.flag, seconds)
		} else if c.IsSet(bound.flag) {
			*bound.time = &seconds
		}
	}
	if o.Begin != nil && o.End != nil && *o.End <= *o.Begin {
		return o, usagef("--end is %g; give a time after --begin", *o.End)
	}
	return o, nil
}

// importInputs returns the files that are read beside the one named, which no output may replace.
func importInputs(c *cli.Context, file string, o netimport.Options) []string {
	inputs := slices.Concat(o.Routes, o.Additional)
	if file == "-" {
		return inputs
	}
	if config, err := sumoxml.ReadConfig(c.Context, file); err == nil {
		inputs = slices.Concat(inputs, []string{config.Net}, config.Routes, config.Additional)
	}
	return inputs
}

// importNetwork reads a file, and prints the notices.
func importNetwork(c *cli.Context, file string, o netimport.Options) (*model.Network, *netimport.Summary, error) {
	bar := ui(c).Progress("importing")
	n, summary, err := netimport.Read(c.Context, file, o)
	bar.Close()
	if err != nil {
		return nil, nil, err
	}
	for _, notice := range summary.Notices {
		ui(c).Warnf("%s", notice)
	}
	return n, summary, nil
}

func runImport(c *cli.Context) error {
	if err := wantArgs(c, 1, 1); err != nil {
		return err
	}
	o, err := netimportOptions(c)
	if err != nil {
		return err
	}
	path, err := outputFile(c, importInputs(c, c.Args().First(), o)...)
	if err != nil {
		return err
	}
	n, summary, err := importNetwork(c, c.Args().First(), o)
	if err != nil {
		return err
	}
	if err := atomicfile.Write(path, n.Write); err != nil {
		return err
	}
	result := struct {
		Network string `json:"network"`
		Format  string `json:"format"`
		*netimport.Summary
	}{path, n.Imported.Format, summary}
	return ui(c).Result(result, func(w io.Writer) {
		printImport(w, summary)
		printField(w, "network", "%s", path)
	})
}

// printImport says what an import found.
func printImport(w io.Writer, s *netimport.Summary) {
	printField(w, "intersections", "%d", s.Intersections)
	printField(w, "links", "%d", s.Links)
	printField(w, "trips", "%.0f an hour", s.Trips)
	printField(w, "signals", "%d", s.Signals)
	for _, g := range s.Cycles.Groups {
		printField(w, fmt.Sprintf("  at %g s", g.Cycle), "%s in one group: %s", english.Count(len(g.Signals), "signal"), someNames(g.Signals))
		if len(g.Half) > 0 {
			printField(w, "", "and %d at half that: %s", len(g.Half), someNames(g.Half))
		}
	}
	var reasons []string
	alone := make(map[string][]string)
	for _, lone := range s.Cycles.Alone {
		if alone[lone.Reason] == nil {
			reasons = append(reasons, lone.Reason)
		}
		alone[lone.Reason] = append(alone[lone.Reason], fmt.Sprintf("%s (%g s)", lone.Signal, lone.Cycle))
	}
	for _, reason := range reasons {
		printField(w, "  alone", "%d × %s: %s", len(alone[reason]), reason, someNames(alone[reason]))
	}
}

// someNames lists the first few names, which --json gives in full.
func someNames(names []string) string { return firstNames(names, 8, "… (--json lists all)") }

// firstNames lists at most so many names, with some words in place of the rest.
func firstNames(names []string, most int, rest string) string {
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, console.Printable(shortName(name)))
	}
	if len(names) > most {
		shown = append(shown, rest)
	}
	return strings.Join(shown, ", ")
}

// shortName cuts the middle from a long id, such as SUMO gives to a cluster of junctions.
func shortName(name string) string {
	const head, tail = 18, 16
	if letters := []rune(name); len(letters) > head+tail+1 {
		return string(letters[:head]) + "…" + string(letters[len(letters)-tail:])
	}
	return name
}
