package main

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/export/report"
)

func reportCommand() *cli.Command {
	return &cli.Command{
		Name:      "report",
		Usage:     "write a page that compares the plans, with a map and time-space diagrams",
		ArgsUsage: "NETWORK [SOLUTION]",
		Description: describe("The report is one HTML file that works offline. It compares the plans by delay,\n"+
			"stops and queue cost, and has a map with each signal's phases and movements,\n"+
			"and the time-space diagram of any corridor.",
			"osmnet report network.json solution.json -o report.html"),
		Flags:  []cli.Flag{outputFlag("`FILE` to write; - is standard output", "report.html")},
		Action: runReport,
	}
}

func runReport(c *cli.Context) error {
	if err := wantArgs(c, 1, 2); err != nil {
		return err
	}
	path, err := outputFile(c)
	if err != nil {
		return err
	}
	if err := withScenario(c, intoFile(c, path, report.Write)); err != nil {
		return err
	}
	result := struct {
		Output string `json:"output"`
	}{path}
	return ui(c).Result(result, func(w io.Writer) { fmt.Fprintf(w, "wrote %s; open it in a browser\n", path) })
}
