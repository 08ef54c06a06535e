package simulate

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/format/sumofile"
)

// drainTime is how long a run goes on after the last trip was due to begin, in
// seconds. The longest of random walks through a town centre take over an hour.
const drainTime = 3 * 3600

const networkFile = "network.net.xml"

func routesFile(seed uint64) string        { return fmt.Sprintf("%d.rou.xml", seed) }
func configurationFile(seed uint64) string { return fmt.Sprintf("%d.sumocfg", seed) }

// A bench runs plans on one scenario. Between two runs with the same seed, only
// the file of offsets differs.
type bench struct {
	programs programs
	dir      string
	scenario *sumofile.Scenario
	duration float64
	plans    []string
	// offsets holds those that are the same for every seed, by plan.
	offsets map[string][]float64
}

// write stops at the next write once ctx is done, as the routes of a long run are many.
func (b *bench) write(ctx context.Context, name string, write func(io.Writer) error) error {
	return atomicfile.Write(filepath.Join(b.dir, name), func(w io.Writer) error { return write(cancellable{w, ctx.Err}) })
}

type cancellable struct {
	io.Writer
	cancelled func() error
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.cancelled(); err != nil {
		return 0, err
	}
	return c.Writer.Write(p)
}

// prepare writes the network, and the routes and the configuration for each seed.
func (b *bench) prepare(ctx context.Context, firstSeed uint64, seeds int) ([]sumofile.Trips, error) {
	err := b.write(ctx, networkFile, func(w io.Writer) error { return b.scenario.WriteNetwork(w, b.offsets[Zero]) })
	if err != nil {
		return nil, err
	}
	var all []sumofile.Trips
	for k := range uint64(seeds) {
		seed := firstSeed + k
		var trips sumofile.Trips
		routesErr := b.write(ctx, routesFile(seed), func(w io.Writer) (err error) {
			trips, err = b.scenario.WriteRoutes(w, seed, b.duration)
			return err
		})
		configurationErr := b.write(ctx, configurationFile(seed), func(w io.Writer) error {
			return b.scenario.WriteConfiguration(w, sumofile.Files{Network: networkFile, Routes: routesFile(seed)})
		})
		if err := cmp.Or(ctx.Err(), routesErr, configurationErr); err != nil {
			return nil, err
		}
		if trips.Total == 0 {
			return nil, fmt.Errorf("no trip begins in %g s with seed %d; raise the duration, or the flow_vph of the entry links", b.duration, seed)
		}
		all = append(all, trips)
	}
	return all, nil
}

// trial simulates one plan with one seed, for which so many trips were written.
func (b *bench) trial(ctx context.Context, plan int, seed uint64, trips int) (Trial, error) {
	offsets, err := b.offsetsOf(ctx, b.plans[plan], seed)
	if err != nil {
		return Trial{}, err
	}
	stem := fmt.Sprintf("%d-%d", seed, plan)
	offsetsFile, tripsFile, statisticsFile := stem+".add.xml", stem+".trips.xml", stem+".statistics.xml"
	if err := b.write(ctx, offsetsFile, func(w io.Writer) error { return b.scenario.WriteOffsets(w, offsets) }); err != nil {
		return Trial{}, err
	}
	err = b.programs.sumo.Run(ctx, b.dir,
		"--configuration-file", configurationFile(seed),
		"--additional-files", offsetsFile,
		"--seed", strconv.FormatUint(seed&math.MaxInt32, 10),
		"--end", strconv.FormatFloat(math.Ceil(b.duration+drainTime), 'f', 0, 64),
		"--tripinfo-output", tripsFile,
		"--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted",
		"--statistic-output", statisticsFile,
		"--no-warnings")
	if err != nil {
		return Trial{}, err
	}
	trial := Trial{Seed: seed}
	if err := cmp.Or(b.consume(tripsFile, trial.readTrips), b.consume(statisticsFile, trial.readTeleports)); err != nil {
		return Trial{}, err
	}
	if trial.Trips != trips {
		return Trial{}, fmt.Errorf("sumo reported on %d of %d trips, which would bias the time loss; use SUMO 1.15 or later", trial.Trips, trips)
	}
	return trial, nil
}

func (b *bench) offsetsOf(ctx context.Context, plan string, seed uint64) ([]float64, error) {
	switch plan {
	case Random:
		random := rand.New(rand.NewPCG(seed, 1))
		offsets := make([]float64, len(b.offsets[Zero]))
		for i := range offsets {
			offsets[i] = random.Float64()
		}
		return offsets, nil
	case Coordinator:
		return b.coordinate(ctx, seed)
	default:
		return b.offsets[plan], nil
	}
}

// coordinate runs tlsCoordinator.py on the very routes that its offsets will meet.
func (b *bench) coordinate(ctx context.Context, seed uint64) (offsets []float64, err error) {
	name := fmt.Sprintf("%d.coordinated.xml", seed)
	err = b.programs.coordinator.Run(ctx, b.dir, "--net-file", networkFile, "--route-file", routesFile(seed), "--output-file", name)
	if err != nil {
		return nil, err
	}
	err = b.consume(name, func(r io.Reader) (err error) {
		offsets, err = b.scenario.ReadOffsets(r)
		return err
	})
	return offsets, err
}

// consume reads a file that a program wrote, and then removes it to save space.
func (b *bench) consume(name string, read func(io.Reader) error) error {
	path := filepath.Join(b.dir, name)
	file, err := os.Open(path)
	if err == nil {
		err = cmp.Or(read(file), file.Close(), os.Remove(path))
	}
	if err != nil {
		return fmt.Errorf("reading SUMO's output %s: %w", name, err)
	}
	return nil
}
