package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/experiments/paper"
	"github.com/osmnet/osmnet/experiments/sweep"
)

func paperCommand() *cli.Command {
	// Refined offsets have no place in a table of queue costs.
	solver := slices.DeleteFunc(solverFlags(), func(f cli.Flag) bool { return f.Names()[0] == "refine" })
	return &cli.Command{
		Name:  "paper",
		Usage: "reproduce the paper's tables and figures from maps in a folder",
		Description: describe(`Solves the twelve cases in Berkeley, Manhattan and Los Angeles and the five in Midtown,
one at a time, and sets the results beside the published ones. Maps are found by what
they cover, whatever their names. --fetch downloads them as they stood at the paper's date.
Finished downloads and cases are remembered, so the same command goes on where it stopped.`,
			"osmnet paper --fetch -o out",
			"osmnet paper --data maps -o out",
			"osmnet paper --data maps --method chordal --cases Berk-1,LA -o out-chordal"),
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "data", TakesFile: true, Usage: "look for OSM extracts in the folder `DIR`"},
			&cli.BoolFlag{Name: "fetch", Usage: "first download the cities into --data, or else into the output's folder maps"},
			outputFlag("write the results into the folder `DIR`", "paper"),
			&cli.StringSliceFlag{Name: "cases", Usage: "run only these `NAMES`: Berk, NYC, LA, Midtown, or single cases such as NYC-2"},
		}, storeFlags(), solver, overpassFlags()),
		Action: runPaper,
	}
}

func runPaper(c *cli.Context) error {
	settings, options, err := paperSettings(c)
	if err != nil {
		return err
	}
	data := cmp.Or(c.String("data"), filepath.Join(options.Dir, "maps"))
	if c.Bool("fetch") {
		if err := fetchCities(c, data); err != nil {
			return err
		}
	}
	study, err := surveyMaps(c, data)
	if err != nil {
		return err
	}
	progress, closeBar := showSweepProgress(c, 0)
	options.Progress = progress
	err = study.Run(c.Context, settings, options)
	closeBar()
	if err != nil {
		return err
	}
	files, err := study.Write(c.Context, options.Dir)
	if err != nil {
		return err
	}
	return printPaper(c, study, files)
}

func paperSettings(c *cli.Context) (osmnet.Settings, sweep.Options, error) {
	settings, err := solverSettings(c)
	if err != nil {
		return settings, sweep.Options{}, err
	}
	if c.String("data") == "" && !c.Bool("fetch") {
		return settings, sweep.Options{}, usagef("paper needs maps; name their folder with --data, or download them with --fetch")
	}
	if err := wantArgs(c, 0, 0); err != nil {
		return settings, sweep.Options{}, err
	}
	if _, err := paper.Select(listFlag(c, "cases")...); err != nil {
		return settings, sweep.Options{}, usagef("--cases: %w", err)
	}
	options, err := storeOptions(c)
	return settings, options, err
}

// fetchCities downloads the maps of the chosen cases that dir lacks.
func fetchCities(c *cli.Context, dir string) error {
	client, err := overpassClient(c)
	if err != nil {
		return err
	}
	cities, err := paper.Cities(listFlag(c, "cases")...)
	if err != nil {
		return err
	}
	for _, city := range cities {
		path := filepath.Join(dir, city.File)
		if exists(path) {
			continue
		}
		ui(c).Notef("downloading %s from %s; after a break, the same command goes on", path, client.Endpoint.Host)
		if err := client.FetchCity(c.Context, city.Area, city.Date, path); err != nil {
			return err
		}
	}
	return nil
}

// surveyMaps finds the maps, and warns of the cases that have none or too small a one.
func surveyMaps(c *cli.Context, data string) (*paper.Study, error) {
	bar := ui(c).Progress("looking for maps")
	defer bar.Close()
	study, err := paper.Survey(c.Context, data, listFlag(c, "cases"), func(path string) { bar.Describe("reading " + path) })
	if err != nil {
		return nil, err
	}
	for _, err := range study.PassedOver {
		ui(c).Notef("passed over: %v", err)
	}
	for _, shortage := range study.Shortages() {
		ui(c).Warnf("%s", shortage)
	}
	return study, nil
}

type paperCaseSummary struct {
	caseSummary
	ObjectiveRatioRounded float64         `json:"objective_ratio_rounded,omitzero"`
	Published             paper.Published `json:"published"`
	TooSmall              bool            `json:"too_small"`
	Altered               bool            `json:"stitched_or_derived"`
}

func printPaper(c *cli.Context, study *paper.Study, files []string) error {
	result := struct {
		Output string             `json:"output"`
		Files  []string           `json:"files"`
		Cases  []paperCaseSummary `json:"cases"`
	}{Output: c.String("output"), Files: files}
	var rows []sweep.Row
	for _, row := range study.Rows {
		result.Cases = append(result.Cases, paperCaseSummary{summarizeCase(&row.Row), row.ObjectiveRatioRounded(), row.Published, row.TooSmall, row.Altered})
		if row.Status != paper.NoData {
			rows = append(rows, row.Row)
		}
	}
	if reused := tallyRows(rows).Reused; reused > 0 {
		ui(c).Notef("%d of %d cases were finished earlier; --redo all times them again", reused, len(rows))
	}
	text, err := os.ReadFile(filepath.Join(result.Output, "tables.txt"))
	if err != nil {
		return err
	}
	err = ui(c).Result(result, func(w io.Writer) {
		fmt.Fprintf(w, "%s\nWrote the full tables and the figures into %s (%d files).\n", text, result.Output, len(files))
	})
	if err != nil {
		return err
	}
	return reportFailures(c, rows)
}
