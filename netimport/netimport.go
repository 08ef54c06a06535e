package netimport

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/internal/format/utdffile"
	"github.com/osmnet/osmnet/internal/version"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport/internal/sumo"
	"github.com/osmnet/osmnet/netimport/internal/utdf"
)

// Options complete a SUMO scenario. The zero value reads it as it is.
type Options struct {
	// Routes and Additional are files to load after those of a configuration.
	Routes, Additional []string
	// Begin and End bound the departures that count, in seconds. Nil means the
	// time in the configuration, or else no bound.
	Begin, End *float64
}

// A Summary tells what an import found.
type Summary struct {
	Intersections int `json:"intersections"`
	Signals       int `json:"signals"`
	Links         int `json:"links"`
	// Trips counts those that start in an hour.
	Trips  float64 `json:"trips_vph"`
	Cycles Cycles  `json:"cycles"`
	// Notices count and name what was not understood, or was simplified.
	Notices []string `json:"notices,omitempty"`
}

// Recognizes reports whether a file is named like one that [Read] takes, and so unlike a map.
func Recognizes(path string) bool {
	name := strings.TrimSuffix(strings.ToLower(path), ".gz")
	return slices.ContainsFunc([]string{".sumocfg", ".sumo.cfg", ".net.xml", ".csv", ".txt", ".tsv", ".xlsx"},
		func(ending string) bool { return strings.HasSuffix(name, ending) })
}

// Read imports a file, whose format it tells by the content.
func Read(ctx context.Context, path string, o Options) (*model.Network, *Summary, error) {
	n, notices, err := readFormat(ctx, path, o)
	if err != nil {
		return nil, nil, err
	}
	n.Provenance.Version = version.Number
	if n.Imported.File, err = filepath.Abs(path); err != nil {
		return nil, nil, err
	}
	if err := n.Validate(); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return n, summarize(n, notices), nil
}

func summarize(n *model.Network, notices []string) *Summary {
	offsets, _ := n.ExistingOffsets()
	entering := 0.0
	for i := range n.Links {
		if entering += n.Links[i].SourceFlow; n.Links[i].IsEntry() {
			entering += n.Links[i].Flow
		}
	}
	return &Summary{
		Intersections: len(n.Intersections), Signals: len(offsets), Links: len(n.Links),
		Trips: cmp.Or(n.Traffic.Trips, entering), Cycles: findCycles(n), Notices: notices,
	}
}

// readFormat returns the network, with Imported set, and the notices.
func readFormat(ctx context.Context, path string, o Options) (*model.Network, []string, error) {
	isXML, err := startsAsXML(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	if isXML {
		return sumo.Read(ctx, path, sumo.Options(o))
	}
	n, notices, err := utdf.Read(ctx, path)
	switch {
	case errors.Is(err, utdffile.ErrOtherFormat):
		return nil, nil, fmt.Errorf("%s is in no known format; give a .sumocfg, a .net.xml or a UTDF file", path)
	case err == nil && (len(o.Routes)+len(o.Additional) > 0 || o.Begin != nil || o.End != nil):
		return nil, nil, fmt.Errorf("%s is a UTDF file, which has its own counts; leave out the routes, additional files, begin and end", path)
	}
	return n, notices, err
}

func startsAsXML(ctx context.Context, path string) (bool, error) {
	if path == "-" {
		return false, textfile.Refusal("a network cannot be imported from standard input, since its file is needed again to hand a plan back; name the file")
	}
	f, err := textfile.Open(ctx, path, textfile.Kind{Name: "a network", Limit: 1 << 40, Legacy: true, Zip: true})
	if err != nil {
		return false, err
	}
	defer f.Close()
	start, _ := bufio.NewReader(f).Peek(1024) // A failure is the format's reader's to report.
	return bytes.HasPrefix(bytes.TrimSpace(start), []byte("<")), nil
}
