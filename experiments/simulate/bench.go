package simulate

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
)

// drainTime is how long a run goes on after the last trip was due to begin, in
// seconds. The longest of random walks through a town centre take over an hour.
const drainTime = 3 * 3600

// A bench runs plans on one stage. Between two runs with the same seed, only the plan differs.
type bench struct {
	programs programs
	dir      folder
	stage    stage
	// names and timings hold those of each plan. Where offsets depend on the seed, they are zero here.
	names   []string
	timings []timing
}

// trial simulates one plan with one seed.
func (b *bench) trial(ctx context.Context, plan int, seed uint64) (Trial, error) {
	t, err := b.timingOf(ctx, plan, seed)
	if err != nil {
		return Trial{}, err
	}
	stem := fmt.Sprintf("%d-%d", seed, plan)
	run, err := b.stage.setUp(ctx, stem, t, seed)
	if err != nil {
		return Trial{}, err
	}
	tripsFile, statisticsFile := stem+".trips.xml", stem+".statistics.xml"
	err = b.programs.sumo.Run(ctx, string(b.dir), append(run.arguments,
		"--seed", strconv.FormatUint(seed&math.MaxInt32, 10),
		"--end", strconv.FormatFloat(math.Ceil(run.lastDeparture+drainTime), 'f', 0, 64),
		"--tripinfo-output", tripsFile,
		"--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted",
		"--statistic-output", statisticsFile,
		"--no-warnings")...)
	if err != nil {
		return Trial{}, err
	}
	trial := Trial{Seed: seed}
	if err := cmp.Or(b.dir.consume(tripsFile, trial.readTrips), b.dir.consume(statisticsFile, trial.readTeleports)); err != nil {
		return Trial{}, err
	}
	if trial.Trips != run.trips {
		return Trial{}, fmt.Errorf("sumo reported on %d of %d trips, which would bias the time loss; use SUMO 1.15 or later", trial.Trips, run.trips)
	}
	return trial, nil
}

func (b *bench) timingOf(ctx context.Context, plan int, seed uint64) (t timing, err error) {
	switch t = b.timings[plan]; b.names[plan] {
	case Random:
		random := rand.New(rand.NewPCG(seed, 1))
		t.offsets = make([]float64, len(t.offsets))
		for i := range t.offsets {
			t.offsets[i] = random.Float64()
		}
	case Coordinator:
		t.offsets, err = b.coordinate(ctx, seed)
	}
	return t, err
}

// coordinate runs tlsCoordinator.py on the very routes that its offsets will meet.
func (b *bench) coordinate(ctx context.Context, seed uint64) (offsets []float64, err error) {
	name := fmt.Sprintf("%d.coordinated.xml", seed)
	network, routes := b.stage.coordinatorInput(seed)
	err = b.programs.coordinator.Run(ctx, string(b.dir), "--net-file", network, "--route-file", routes, "--output-file", name)
	if err != nil {
		return nil, err
	}
	err = b.dir.consume(name, func(r io.Reader) (err error) {
		offsets, err = b.stage.readOffsets(r)
		return err
	})
	return offsets, err
}
