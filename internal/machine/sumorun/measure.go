// Package sumorun runs SUMO once, and measures the time that trips lose.
package sumorun

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
	"github.com/osmnet/osmnet/internal/machine/sumoprog"
)

// DrainTime is how long a run goes on after the last trip was due to begin, in
// seconds. The longest of random walks through a town centre take over an hour.
const DrainTime = 4 * 3600

const tripsEnding, statisticsEnding = ".trips.xml", ".statistics.xml"

// An Outcome is that of one run. Its means are over all trips, also those that
// had not ended, or not begun, when the run did.
type Outcome struct {
	// TimeLoss is the mean time that a trip lost against driving at its desired
	// speed, in seconds. It includes DepartDelay, the wait for room to set off.
	TimeLoss, DepartDelay, Stops float64
	Trips, Finished, Teleports   int
	// waits sums the departure delays by the edge that trips set off on.
	waits map[string]float64
}

// A Job is one run of SUMO.
type Job struct {
	// Dir is the working folder, and the names of the run's files there begin with Stem.
	Dir, Stem string
	// Arguments name the input.
	Arguments []string
	Seed      uint64
	// LastDeparture is in seconds. Trips that are due later do not count.
	LastDeparture float64

	// prefix is SUMO's output-prefix.
	prefix string
}

// Measure runs a job.
func Measure(ctx context.Context, sumo sumoprog.Program, j Job) (Outcome, error) {
	err := sumo.Run(ctx, j.Dir, append(slices.Clone(j.Arguments),
		"--seed", strconv.FormatUint(j.Seed&math.MaxInt32, 10), "--end", formatTime(j.end()),
		"--tripinfo-output", j.Stem+tripsEnding, "--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted",
		"--statistic-output", j.Stem+statisticsEnding, "--no-warnings")...)
	if err != nil {
		return Outcome{}, err
	}
	return j.read(ctx)
}

func (j Job) end() float64 { return math.Ceil(j.LastDeparture + DrainTime) }

// read sums up the outputs of a run.
func (j Job) read(ctx context.Context) (Outcome, error) {
	o := Outcome{Teleports: -1, waits: make(map[string]float64)}
	err := cmp.Or(
		j.readAndRemove(ctx, j.Stem+tripsEnding, "tripinfo", func(trip *sumoxml.Element) { o.add(trip, j.LastDeparture, j.end()) }),
		j.readAndRemove(ctx, j.Stem+statisticsEnding, "teleports", func(e *sumoxml.Element) { o.Teleports = int(e.Number("total", -1)) }))
	switch {
	case err != nil:
		return Outcome{}, err
	case o.Teleports < 0:
		return Outcome{}, errors.New("sumo reported no count of teleports; use SUMO 1.15 or later")
	case o.Trips == 0:
		return Outcome{}, errors.New("no trip begins in the simulation; give the scenario some demand")
	}
	count := float64(o.Trips)
	o.TimeLoss, o.DepartDelay, o.Stops = o.TimeLoss/count, o.DepartDelay/count, o.Stops/count
	return o, nil
}

// add sums a trip, from a run that stopped at end.
func (o *Outcome) add(trip *sumoxml.Element, lastDeparture, end float64) {
	const rounding = 0.02
	departure, delay := trip.Time("depart", -1), trip.Time("departDelay", 0)
	if departure < 0 {
		departure = end
	}
	if departure-delay > lastDeparture+rounding {
		return
	}
	o.Trips++
	o.TimeLoss += trip.Time("timeLoss", 0) + delay
	o.DepartDelay += delay
	if lane := trip.Text("departLane"); strings.Contains(lane, "_") {
		o.waits[lane[:strings.LastIndex(lane, "_")]] += delay
	}
	o.Stops += trip.Number("waitingCount", 0)
	if trip.Time("arrival", -1) >= 0 {
		o.Finished++
	}
}

// readAndRemove reads the elements with a name from an output, and then removes it to save space.
func (j Job) readAndRemove(ctx context.Context, file, name string, read func(*sumoxml.Element)) error {
	path := filepath.Join(j.Dir, j.prefix+file)
	_, err := sumoxml.Read(ctx, path, func(e *sumoxml.Element) error {
		if e.Name == name {
			read(e)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("reading SUMO's output: %w", err)
	}
	return os.Remove(path)
}

func formatTime(seconds float64) string { return strconv.FormatFloat(seconds, 'f', -1, 64) }
