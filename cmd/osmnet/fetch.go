package main

import (
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/overpass"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/osmimport"
)

func fetchCommand() *cli.Command {
	return &cli.Command{
		Name:      "fetch",
		Usage:     "download a region's roads, signals and turn restrictions from an Overpass server",
		ArgsUsage: "REGION -o FILE",
		Description: describe("The file is OSM XML, or Overpass JSON if its name ends in .json; a further .gz compresses it.\n"+
			"The public server is shared: for more than a city, download an extract.",
			"osmnet fetch --bbox -122.2854,37.8602,-122.2606,37.8798 -o berkeley.osm"),
		Flags:  slices.Concat(regionFlags(), []cli.Flag{outputFlag("write the map to `FILE`", "")}, overpassFlags()),
		Action: runFetch,
	}
}

// overpassFlags returns the flags that overpassClient reads.
func overpassFlags() []cli.Flag {
	const topic = "Overpass server:"
	return []cli.Flag{
		&cli.StringFlag{
			Category: topic, Name: "endpoint", Value: "https://overpass-api.de/api/interpreter", EnvVars: []string{"OSMNET_OVERPASS_URL"},
			Usage: "ask the Overpass interpreter at `URL`",
		},
		&cli.DurationFlag{Category: topic, Name: "timeout", Value: 3 * time.Minute, Usage: "let the server work on a query for this `TIME`"},
		&cli.IntFlag{Category: topic, Name: "retries", Value: 3, Usage: "ask a busy server again up to `N` times"},
		&cli.DurationFlag{Category: topic, Name: "retry-wait", Value: 10 * time.Second, Usage: "wait this `TIME`, doubled at each retry, unless the server or its rules ask for another"},
	}
}

func runFetch(c *cli.Context) error {
	if err := wantArgs(c, 0, 0); err != nil {
		return err
	}
	o, err := importOptions(c)
	if err != nil {
		return err
	}
	if o.Region == nil {
		return usagef("fetch needs a region; give --bbox, --polygon, or --center with --radius or --intersections")
	}
	if c.IsSet("place") {
		return usagef("--place looks a name up in a map, and fetch has none yet; give --center with --radius, or --bbox, or download an extract and use --place with build")
	}
	client, err := overpassClient(c)
	if err != nil {
		return err
	}
	path, err := outputFile(c, c.String("polygon"))
	if err != nil {
		return err
	}
	name, compress := strings.CutSuffix(strings.ToLower(path), ".gz")
	request := overpass.Request{Region: o.Region, Roads: o.Roads, JSON: filepath.Ext(name) == ".json"}

	bar := ui(c).Progress("asking " + client.Endpoint.Host)
	var fetched *overpass.Result
	err = atomicfile.Write(path, func(w io.Writer) (err error) {
		if !compress {
			fetched, err = client.Fetch(c.Context, request, w)
			return err
		}
		zipped := gzip.NewWriter(w)
		if fetched, err = client.Fetch(c.Context, request, zipped); err != nil {
			return err
		}
		return zipped.Close()
	})
	bar.Close()
	if err != nil {
		return err
	}
	if extension := filepath.Ext(name); extension == ".pbf" || extension == ".bz2" {
		ui(c).Warnf("%s holds %s, whatever its name: osmnet reads it, but other programs may need it named .osm", path, fetched.Format)
	}
	return printFetched(c, path, fetched)
}

func overpassClient(c *cli.Context) (*overpass.Client, error) {
	endpoint, err := overpass.ParseEndpoint(c.String("endpoint"))
	switch {
	case err != nil:
		return nil, usagef("--endpoint: %w", err)
	case c.Duration("timeout") <= 0:
		return nil, usagef("--timeout must be more than 0, as in 3m")
	case c.Int("retries") < 0 || c.Duration("retry-wait") < 0:
		return nil, usagef("--retries and --retry-wait must be 0 or more")
	}
	return &overpass.Client{
		Endpoint: endpoint, Timeout: c.Duration("timeout"), Retries: c.Int("retries"), RetryWait: c.Duration("retry-wait"),
		Notify: func(message string) { ui(c).Notef("%s", message) },
	}, nil
}

func printFetched(c *cli.Context, path string, fetched *overpass.Result) error {
	result := struct {
		File         string    `json:"file"`
		Box          []float64 `json:"bbox"`
		Date         time.Time `json:"date,omitzero"`
		Roads        int       `json:"roads"`
		Signals      int       `json:"signals"`
		Restrictions int       `json:"restrictions"`
		Attribution  string    `json:"attribution"`
	}{path, boxNumbers(fetched.Box), fetched.Date, roadCount(fetched.Info), fetched.Signals, fetched.Restrictions, osmimport.Attribution}
	return ui(c).Result(result, func(w io.Writer) {
		fmt.Fprintf(w, "Wrote %s: %d roads, %d signals and %d turn restrictions for the box %s\n%s\n",
			path, result.Roads, result.Signals, result.Restrictions, fetched.Box.Coordinates(), result.Attribution)
	})
}
