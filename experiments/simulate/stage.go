package simulate

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/osmnet/osmnet/internal/format/sumofile"
	"github.com/osmnet/osmnet/internal/machine/sumorun"
	"github.com/osmnet/osmnet/model"
)

// A stage runs SUMO on one scenario. Its methods after prepare may run concurrently.
type stage interface {
	// prepare writes what the runs with consecutive seeds share, and returns notices for the user.
	prepare(ctx context.Context, firstSeed uint64, seeds int) ([]string, error)
	// run simulates a timing, with files whose names begin with the stem.
	run(ctx context.Context, stem string, t timing, seed uint64) (sumorun.Outcome, error)
	// coordinate returns the offsets of tlsCoordinator.py for the network's own timing.
	coordinate(ctx context.Context, seed uint64) ([]float64, error)
}

// A timing is a network with the cycles and greens of a plan, and its offsets.
type timing struct {
	network *model.Network
	offsets []float64
}

const networkFile = "network.net.xml"

func routesFile(seed uint64) string { return fmt.Sprintf("%d.rou.xml", seed) }

// exported is the stage that runs our own export of a network.
type exported struct {
	folder
	programs
	duration float64
	// own has the network's own timing, and scenarios holds one for each timing.
	own       *sumofile.Scenario
	signals   int
	scenarios map[*model.Network]*sumofile.Scenario
}

// newExported lays the roads out once, for all timings. The first is the network's own.
func newExported(dir folder, p programs, duration float64, timings []timing) (stage, error) {
	own, err := sumofile.New(timings[0].network)
	if err != nil {
		return nil, err
	}
	e := &exported{dir, p, duration, own, len(timings[0].offsets), map[*model.Network]*sumofile.Scenario{timings[0].network: own}}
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
		trips, err := e.writeRoutes(ctx, routesFile(seed), e.own, seed)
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

// run writes the trips again, since the model has them arrive in step with the cycle.
func (e *exported) run(ctx context.Context, stem string, t timing, seed uint64) (sumorun.Outcome, error) {
	s, plan, routes, configuration := e.scenarios[t.network], stem+".add.xml", stem+".rou.xml", stem+".sumocfg"
	trips, err := e.writeRoutes(ctx, routes, s, seed)
	err = cmp.Or(err,
		e.write(ctx, plan, func(w io.Writer) error { return s.WritePlan(w, t.offsets) }),
		e.write(ctx, configuration, func(w io.Writer) error {
			return s.WriteConfiguration(w, sumofile.Files{Network: networkFile, Routes: routes})
		}))
	if err != nil {
		return sumorun.Outcome{}, err
	}
	outcome, err := sumorun.Measure(ctx, e.sumo, sumorun.Job{
		Dir: string(e.folder), Stem: stem, Seed: seed, LastDeparture: e.duration,
		Arguments: []string{"--configuration-file", configuration, "--additional-files", plan},
	})
	if err == nil && outcome.Trips != trips.Total {
		err = fmt.Errorf("sumo reported on %d of %d trips, which would bias the time loss; use SUMO 1.15 or later", outcome.Trips, trips.Total)
	}
	return outcome, err
}

// coordinate runs the tool on the very routes that its offsets will meet.
func (e *exported) coordinate(ctx context.Context, seed uint64) (offsets []float64, err error) {
	name := fmt.Sprintf("%d.coordinated.xml", seed)
	err = e.coordinator.Run(ctx, string(e.folder), "--net-file", networkFile, "--route-file", routesFile(seed), "--output-file", name)
	if err != nil {
		return nil, err
	}
	err = e.consume(name, func(r io.Reader) (err error) {
		offsets, err = e.own.ReadOffsets(r)
		return err
	})
	return offsets, err
}
