package simulate

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/osmnet/osmnet/internal/format/sumofile"
	"github.com/osmnet/osmnet/model"
)

// A stage provides the files that SUMO runs. Its methods after prepare may run
// concurrently, and names of files are relative to its folder.
type stage interface {
	// prepare writes what the runs with consecutive seeds share, and returns notices for the user.
	prepare(ctx context.Context, firstSeed uint64, seeds int) ([]string, error)
	// setUp writes the files of one run, with names that begin with the stem.
	setUp(ctx context.Context, stem string, t timing, seed uint64) (setup, error)
	// coordinatorInput returns the network and the routes for tlsCoordinator.py.
	coordinatorInput(seed uint64) (network, routes string)
	// readOffsets turns that tool's output into offsets for the network's own timing.
	readOffsets(r io.Reader) ([]float64, error)
}

// A timing is a network with the cycles and greens of a plan, and its offsets.
type timing struct {
	network *model.Network
	offsets []float64
}

// A setup is one run, ready for SUMO.
type setup struct {
	// arguments name its input.
	arguments []string
	// trips counts those that are due, and lastDeparture is in seconds.
	trips         int
	lastDeparture float64
}

const networkFile = "network.net.xml"

// exported is the stage that runs our own export of a network.
type exported struct {
	folder
	duration float64
	// own has the network's own timing, and scenarios holds one for each timing.
	own       *sumofile.Scenario
	signals   int
	scenarios map[*model.Network]*sumofile.Scenario
}

// newExported lays the roads out once, for all timings. The first is the network's own.
func newExported(dir folder, duration float64, timings []timing) (stage, error) {
	own, err := sumofile.New(timings[0].network)
	if err != nil {
		return nil, err
	}
	e := &exported{dir, duration, own, len(timings[0].offsets), map[*model.Network]*sumofile.Scenario{timings[0].network: own}}
	for _, t := range timings {
		if e.scenarios[t.network] == nil {
			if e.scenarios[t.network], err = own.Retimed(t.network); err != nil {
				return nil, err
			}
		}
		own.Step = min(own.Step, e.scenarios[t.network].Step)
	}
	// Drivers behave differently with another step.
	for _, s := range e.scenarios {
		s.Step = own.Step
	}
	return e, nil
}

func (e *exported) prepare(ctx context.Context, firstSeed uint64, seeds int) (notices []string, err error) {
	err = e.write(ctx, networkFile, func(w io.Writer) (err error) {
		notices, err = e.own.WriteNetwork(ctx, w, make([]float64, e.signals))
		return err
	})
	if err != nil {
		return nil, err
	}
	var all sumofile.Trips
	for k := range uint64(seeds) {
		seed := firstSeed + k
		_, routes := e.coordinatorInput(seed)
		trips, err := e.writeRoutes(ctx, routes, e.own, seed)
		if err != nil {
			return nil, err
		}
		if trips.Total == 0 {
			return nil, fmt.Errorf("no trip begins in %g s with seed %d; raise the duration, or the flow_vph of the entry links", e.duration, seed)
		}
		all.Total, all.Cut = all.Total+trips.Total, all.Cut+trips.Cut
	}
	return append(notices, all.Notices()...), nil
}

func (e *exported) writeRoutes(ctx context.Context, name string, s *sumofile.Scenario, seed uint64) (trips sumofile.Trips, err error) {
	err = e.write(ctx, name, func(w io.Writer) (err error) {
		trips, err = s.WriteRoutes(w, seed, e.duration)
		return err
	})
	return trips, err
}

// setUp writes the trips again, since the model has them arrive in step with the cycle.
func (e *exported) setUp(ctx context.Context, stem string, t timing, seed uint64) (setup, error) {
	s, plan, routes, configuration := e.scenarios[t.network], stem+".add.xml", stem+".rou.xml", stem+".sumocfg"
	trips, err := e.writeRoutes(ctx, routes, s, seed)
	return setup{[]string{"--configuration-file", configuration, "--additional-files", plan}, trips.Total, e.duration}, cmp.Or(err,
		e.write(ctx, plan, func(w io.Writer) error { return s.WritePlan(w, t.offsets) }),
		e.write(ctx, configuration, func(w io.Writer) error {
			return s.WriteConfiguration(w, sumofile.Files{Network: networkFile, Routes: routes})
		}))
}

func (e *exported) coordinatorInput(seed uint64) (network, routes string) {
	return networkFile, fmt.Sprintf("%d.rou.xml", seed)
}

func (e *exported) readOffsets(r io.Reader) ([]float64, error) { return e.own.ReadOffsets(r) }
