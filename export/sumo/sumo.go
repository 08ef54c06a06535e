package sumo

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/format/sumofile"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// The files of a scenario.
const (
	ConfigurationFile = "scenario.sumocfg"
	NetworkFile       = "network.net.xml"
	RoutesFile        = "routes.rou.xml"
)

// DefaultDuration is an hour, in seconds.
const DefaultDuration = 3600

// Options governs the trips. The zero value is ready to use.
type Options struct {
	// Seed selects the departure times and the routes.
	Seed uint64
	// Duration is the time over which trips begin, in seconds. Zero means [DefaultDuration].
	Duration float64
}

// A Summary describes a scenario that was written.
type Summary struct {
	Trips int `json:"trips"`
	// Notices say, for the user, where the scenario departs from the model.
	Notices []string `json:"notices,omitempty"`
}

// Write writes a scenario into the folder dir, which it makes if need be. It
// replaces all of the scenario's files or none. Without a solution, the
// offsets are those of the existing plan, or else zero.
func Write(ctx context.Context, dir string, n *model.Network, s *model.Solution, o Options) (*Summary, error) {
	duration := cmp.Or(o.Duration, DefaultDuration)
	if !(duration > 0) || math.IsInf(duration, 0) {
		return nil, fmt.Errorf("the duration is %g s; it must be a positive number", duration)
	}
	timed, err := signal.Join(n, s)
	if err != nil {
		return nil, err
	}
	scenario, err := sumofile.New(timed.Network)
	if err != nil {
		return nil, err
	}
	var trips sumofile.Trips
	var notices []string
	files := []struct {
		name  string
		write func(io.Writer) error
	}{
		{NetworkFile, func(w io.Writer) (err error) {
			notices, err = scenario.WriteNetwork(ctx, w, timed.Offsets)
			return err
		}},
		{RoutesFile, func(w io.Writer) (err error) {
			trips, err = scenario.WriteRoutes(w, o.Seed, duration)
			return err
		}},
		{ConfigurationFile, func(w io.Writer) error {
			return scenario.WriteConfiguration(w, sumofile.Files{Network: NetworkFile, Routes: RoutesFile})
		}},
	}
	var set atomicfile.Set
	defer set.Discard()
	for _, file := range files {
		if err := cmp.Or(set.Write(filepath.Join(dir, file.name), file.write), ctx.Err()); err != nil {
			return nil, err
		}
	}
	if err := set.Commit(); err != nil {
		return nil, err
	}
	return &Summary{Trips: trips.Total, Notices: append(notices, trips.Notices()...)}, nil
}
