package main

import (
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/format/survey"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

func buildCommand() *cli.Command {
	return &cli.Command{
		Name:      "build",
		Usage:     "make a traffic network from a map",
		ArgsUsage: "FILE...",
		Description: describe(`Reads OpenStreetMap files ("-" is standard input), and writes the signals, links, turns
and flows of a region. A preset sets every default, and each flag changes one part of it.`,
			"osmnet build berkeley.osm.pbf --bbox -122.2854,37.8602,-122.2606,37.8798 -o network.json",
			"osmnet build portland.osm.pbf --preset city --templates counts -o network.json",
			"osmnet build portland.osm.pbf --preset city --flows-csv counts/flows.csv -o network.json"),
		Flags: slices.Concat([]cli.Flag{
			outputFlag("write the network to `FILE`", "network.json"),
			&cli.StringFlag{Name: "templates", TakesFile: true, Usage: "also write CSV files to fill in with measured data, into `DIR`"},
		}, regionFlags(), scenarioFlags()),
		Action: runBuild,
	}
}

func runBuild(c *cli.Context) error {
	if err := wantArgs(c, 1, -1); err != nil {
		return err
	}
	o, err := scenarioOptions(c)
	if err != nil {
		return err
	}
	path, err := outputFile(c, scenarioInputs(c)...)
	if err != nil {
		return err
	}
	templates := c.String("templates")
	err = eachTemplate(templates, func(kind survey.Kind, path string) error { return kind.CheckTemplatePath(c.Context, path) })
	if err != nil {
		return err
	}
	n, summary, err := buildNetwork(c, c.Args().Slice(), o)
	if err != nil {
		return err
	}
	if err := writeBuild(c, n, path, templates); err != nil {
		return err
	}
	result := struct {
		Network   string `json:"network"`
		Templates string `json:"templates,omitempty"`
		Region    string `json:"region,omitempty"`
		*scenario.Summary
	}{path, templates, n.Provenance.Region, summary}
	return ui(c).Result(result, func(w io.Writer) {
		printBuild(w, n, summary)
		printField(w, "network", "%s", path)
		if templates != "" {
			printField(w, "templates", "%s", templates)
		}
	})
}

// eachTemplate visits the path of each template in dir, unless that is empty.
func eachTemplate(dir string, visit func(kind survey.Kind, path string) error) error {
	if dir == "" {
		return nil
	}
	for _, kind := range survey.Kinds {
		if err := visit(kind, filepath.Join(dir, kind.Name+".csv")); err != nil {
			return err
		}
	}
	return nil
}

func writeBuild(c *cli.Context, n *model.Network, path, templates string) error {
	bar := ui(c).Progress("writing the network")
	defer bar.Close()
	var files atomicfile.Set
	defer files.Discard()
	err := eachTemplate(templates, func(kind survey.Kind, path string) error {
		return files.Write(path, func(w io.Writer) error { return kind.WriteTemplate(w, n) })
	})
	if err != nil {
		return err
	}
	if err := files.Write(path, n.Write); err != nil {
		return err
	}
	if err := c.Err(); err != nil {
		return err
	}
	return files.Commit()
}

func printField(w io.Writer, label, format string, args ...any) {
	fmt.Fprintf(w, "%-14s %s\n", label, fmt.Sprintf(format, args...))
}

// printBuild says what a build made and what it dropped.
func printBuild(w io.Writer, n *model.Network, s *scenario.Summary) {
	some := func(count int, label, meaning string) {
		if count > 0 {
			printField(w, label, "%d%s", count, meaning)
		}
	}
	if n.Provenance.Region != "" {
		printField(w, "region", "%s", n.Provenance.Region)
	}
	if s.SideEvidence != "" {
		side := scenario.SideRight
		if n.DriveOnLeft {
			side = scenario.SideLeft
		}
		printField(w, "driving side", "%s, by %s", side, s.SideEvidence)
	}
	printField(w, "intersections", "%d", s.Intersections)
	some(s.Merged, "  merged", ", each from several nodes")
	printField(w, "signals", "%d", s.Signals)
	some(s.ProtectedSignals, "  protected", ", with a phase for turns")
	printSignalTags(w, s)
	printField(w, "links", "%d", s.Links)
	printField(w, "  entries", "%d, with %.0f veh/h in all", s.Entries, s.EntryFlow)
	some(s.Signs, "  with signs", ", to stop or give way")
	some(s.MarkedLinks, "  turn lanes", ", grouped by their arrows")
	some(s.Copies, "  copies", ", for restrictions with via ways")
	some(s.Trapped, "  trapped", ", with no way to an exit; traffic ends there")
	some(s.Circling, "  circling", ", with hardly a way out; some traffic ends there")
	some(s.Blind, "  dead-end", ", with no way on; traffic ends there")
	some(s.Unreached, "  unreachable", ", with flow 0")
	some(len(s.Overloads), "  overloaded", ", with more flow than capacity; --json lists them")
	printField(w, "exits", "%d", s.Exits)
	printField(w, "turns", "%d", s.Turns)
	some(s.Restrictions, "restrictions", "")
	some(s.Barred, "barriers", ", each closing a road")
	if s.Parts > 1 {
		printField(w, "components", "%d, which no road joins", s.Parts)
	}
	printDemand(w, n, s)
}

func printSignalTags(w io.Writer, s *scenario.Summary) {
	if s.GuessedSignals > 0 {
		printField(w, "  guessed", "at %d nodes", s.GuessedSignals)
	}
	if s.JunctionTags.Tagged+s.CrossingTags.Tagged > 0 {
		printField(w, "  tags used", "%d of %d for junctions, %d of %d for crossings",
			s.JunctionTags.Used, s.JunctionTags.Tagged, s.CrossingTags.Used, s.CrossingTags.Tagged)
	}
	nodes := map[string][]int64{}
	for _, skipped := range s.SkippedSignals {
		nodes[skipped.Reason] = append(nodes[skipped.Reason], skipped.Node)
	}
	for _, reason := range slices.Sorted(maps.Keys(nodes)) {
		more := ""
		if len(nodes[reason]) > 1 {
			more = "; --json lists all"
		}
		printField(w, "  left out", "%d × %s (node %d%s)", len(nodes[reason]), reason, nodes[reason][0], more)
	}
}
