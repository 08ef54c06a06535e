package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/present/hint"
	"github.com/osmnet/osmnet/model"
)

func exportCommand() *cli.Command {
	var list strings.Builder
	for _, f := range exportFormats() {
		fmt.Fprintf(&list, "\n  %-10s %s", f.name, f.summary)
	}
	return &cli.Command{
		Name:      "export",
		Usage:     "write a network and its offsets for another program, or as a picture",
		ArgsUsage: "NETWORK [SOLUTION]",
		Description: describe("The formats are:"+list.String(),
			"osmnet export network.json solution.json --format csv -o timing.csv",
			"osmnet export network.json solution.json --format gmns -o gmns",
			"osmnet export network.json solution.json --links queue -o map.png"),
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "format", Aliases: []string{"f"}, Usage: "`NAME` of the format", DefaultText: "by the ending of -o"},
			outputFlag("`PATH` of the file or the folder to write; - is standard output", ""),
		}, exportFormatFlags()),
		Action: runExport,
	}
}

func runExport(c *cli.Context) error {
	if err := wantArgs(c, 1, 2); err != nil {
		return err
	}
	format, err := chosenExportFormat(c)
	if err != nil {
		return err
	}
	path, err := format.destination(c)
	if err != nil {
		return err
	}
	write, err := format.prepare(c, path)
	if err != nil {
		return err
	}
	if err := withScenario(c, write); err != nil {
		return err
	}
	result := struct {
		Format string `json:"format"`
		Output string `json:"output"`
	}{format.name, path}
	return ui(c).Result(result, func(w io.Writer) { fmt.Fprintf(w, "wrote %s (%s)\n", path, format.name) })
}

// chosenExportFormat finds the format, and refuses flags that it would ignore.
func chosenExportFormat(c *cli.Context) (exportFormat, error) {
	formats := exportFormats()
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	at := slices.Index(names, strings.ToLower(c.String("format")))
	if !c.IsSet("format") {
		ending := strings.ToLower(filepath.Ext(c.String("output")))
		if at = slices.IndexFunc(formats, func(f exportFormat) bool { return ending != "" && f.ending == ending }); at < 0 {
			return exportFormat{}, usagef("export needs --format; use one of %s", strings.Join(names, ", "))
		}
	}
	if at < 0 {
		return exportFormat{}, usagef("unknown format %q; %s", c.String("format"), hint.Cure(c.String("format"), names))
	}
	for _, flag := range exportFormatFlags() {
		if name := flag.Names()[0]; c.IsSet(name) && findFlag(formats[at].flags, "--"+name) == nil {
			return exportFormat{}, usagef("--%s does not apply to the format %s; leave it out", name, names[at])
		}
	}
	return formats[at], nil
}

// exportFormatFlags returns the flags of all formats, each once.
func exportFormatFlags() []cli.Flag {
	var flags []cli.Flag
	for _, f := range exportFormats() {
		for _, flag := range f.flags {
			if findFlag(flags, "--"+flag.Names()[0]) == nil {
				flags = append(flags, flag)
			}
		}
	}
	return flags
}

func (f exportFormat) destination(c *cli.Context) (string, error) {
	if f.ending != "" {
		return outputFile(c)
	}
	dir := c.String("output")
	if dir == "" || atomicfile.IsStdout(dir) {
		return "", usagef("the format %s is a folder of several files; name the folder with -o", f.name)
	}
	return dir, nil
}

// A scenarioWriter writes a network and its solution, which may be nil.
type scenarioWriter func(*model.Network, *model.Solution) error

// withScenario reads the arguments NETWORK [SOLUTION], and hands them to write.
func withScenario(c *cli.Context, write scenarioWriter) error {
	n, err := awaitRead(c, c.Args().Get(0), model.ReadNetwork)
	if err != nil {
		return err
	}
	var s *model.Solution
	if c.NArg() > 1 {
		if s, err = awaitRead(c, c.Args().Get(1), model.ReadSolution); err != nil {
			return err
		}
	}
	if err := write(n, s); err != nil {
		return fmt.Errorf("%s: %w", strings.Join(c.Args().Slice(), " with "), err)
	}
	return nil
}
