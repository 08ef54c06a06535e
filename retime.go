package osmnet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/retime"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// RetimeSettings control [Retime]. The zero value is ready to use.
type RetimeSettings struct {
	// Settings are those of the relaxation and of the proof. Cycles limits the
	// cycles that a signal may run, or run twice; by default they are the
	// existing ones and 30 to 150 s. Refine has no effect.
	Settings
	// KeepGreens keeps every cycle and green, and moves only offsets.
	KeepGreens bool
	// Lock lists signals that stay as they are.
	Lock []model.IntersectionID
	// Simulate, if not nil, is called up to Runs times, possibly at once. What it
	// sees corrects the model, and it then chooses among the plans.
	Simulate Simulator
	Runs     int
}

// A Simulator runs the traffic of a network under a solution, or under the
// existing plan if that is nil. The solution has a timing and offsets, but no proof.
type Simulator func(ctx context.Context, s *model.Solution, seed int) (Observation, error)

// An Observation is what a [Simulator] saw.
type Observation struct {
	// Delay is the mean time that a trip lost, in seconds.
	Delay float64
	// LinkDelays holds the seconds that all vehicles together lost on each
	// link, or waiting to enter it, in the order of the network.
	LinkDelays []float64
}

// usualCycles are tried unless the settings name others, in seconds.
var usualCycles = []float64{30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100, 110, 120, 135, 150}

// Retime returns cycles, greens and offsets for the signals of n that make the
// delay small in a model of flow profiles. It keeps each signal's phases, their
// order, their clearances and their minimum greens. Unless a simulator decides,
// the plan is never one that the model rates worse than the existing one.
//
// The solution's bound is proven for the queue cost under the chosen greens. It
// says nothing of delay. If ctx ends or the time limit passes first, Retime
// returns its best plan so far, and the status says so. It does not change n.
func Retime(ctx context.Context, n *model.Network, s RetimeSettings) (*model.Solution, error) {
	start := time.Now()
	if err := cmp.Or(s.Validate(), n.Validate()); err != nil {
		return nil, err
	}
	ctx, cancel := s.limited(ctx)
	defer cancel()
	r, err := newRetiming(n, s)
	if err != nil {
		return nil, err
	}
	plan, estimates, err := r.choose(ctx)
	if err != nil {
		return nil, err
	}
	chosen := r.model.Solution(plan)
	result, err := solveTimed(ctx, n, chosen.Timing, s.inStage("proving the bound: "))
	if err != nil {
		return nil, err
	}
	result.stopped(ctx)
	result.setOffsets(fractions(chosen))
	result.Delay, result.UpperRounded = estimates, 0
	return result.finish(n, s.options(), start)
}

// Validate reports the first setting that is out of range.
func (s RetimeSettings) Validate() error {
	switch {
	case s.KeepGreens && len(s.Cycles) > 0:
		return errors.New("keeping the greens keeps the cycles too; give no cycles, or let the greens change")
	case s.Runs < 0:
		return fmt.Errorf("the number of simulations is %d; give 0 or more", s.Runs)
	}
	return s.Settings.Validate()
}

func (s RetimeSettings) options() map[string]string {
	options := s.Settings.options()
	delete(options, "refine")
	options["keep-greens"] = strconv.FormatBool(s.KeepGreens)
	if len(s.Lock) > 0 {
		options["lock"] = strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Lock), "[]"), " ", ",")
	}
	if s.Simulate != nil && s.Runs > 0 {
		options["sumo-runs"] = strconv.Itoa(s.Runs)
	}
	return options
}

// A retiming is where the search for less delay meets the relaxation.
type retiming struct {
	RetimeSettings
	model    *delay.Model
	existing delay.Plan
	locked   map[int]bool
}

func newRetiming(n *model.Network, s RetimeSettings) (*retiming, error) {
	m, err := delay.New(n)
	if err != nil {
		return nil, err
	}
	offsets, _ := n.ExistingOffsets()
	r := &retiming{RetimeSettings: s, model: m, existing: m.Plan(offsets), locked: make(map[int]bool)}
	for _, id := range s.Lock {
		at, ok := slices.BinarySearchFunc(m.Controllers, m.Index.Intersection(id), func(c signal.Controller, at int) int { return c.Intersection - at })
		if !ok {
			return nil, fmt.Errorf("there is no signal at intersection %d to lock; give the id of one that has a signal", id)
		}
		r.locked[at] = true
	}
	return r, nil
}

func (r *retiming) choose(ctx context.Context) (delay.Plan, *model.Delay, error) {
	options := retime.Options{
		Cycles: r.Cycles, Threads: r.Threads,
		Relax:    func(plan delay.Plan, threads int) ([]float64, error) { return r.relax(ctx, plan, threads) },
		Progress: r.report,
	}
	if len(r.Cycles) == 0 && !r.KeepGreens {
		options.Cycles, options.OwnCycles = append(slices.Clone(usualCycles), r.model.Network.Cycle), true
	}
	if r.Simulate != nil {
		options.Runs = r.Runs
		options.Simulate = func(plan delay.Plan, seed int) (retime.Observation, error) {
			seen, err := r.Simulate(ctx, r.model.Solution(plan), seed)
			return retime.Observation(seen), err
		}
	}
	result, err := retime.New(r.model, r.locked, !r.KeepGreens).Best(ctx, r.existing, options)
	if err != nil {
		return nil, nil, err
	}
	estimates := &model.Delay{Before: result.Before, After: result.After}
	if _, ok := r.model.Network.ExistingOffsets(); ok {
		estimates.Existing = result.Before
	}
	for _, cycle := range slices.Sorted(maps.Keys(result.ByCycle)) {
		estimates.Cycles = append(estimates.Cycles, model.CycleDelay{Cycle: cycle, Delay: result.ByCycle[cycle]})
	}
	for _, i := range result.Overloaded {
		estimates.Overloaded = append(estimates.Overloaded, r.model.Controllers[i].ID)
	}
	return result.Plan, estimates, nil
}

// relax returns the offsets, in seconds, that make the queue cost small under a plan's greens.
func (r *retiming) relax(ctx context.Context, plan delay.Plan, threads int) ([]float64, error) {
	// They are only a start, so a rough solve serves.
	rough := Settings{Tol: 1e-2, Rounds: 16, Seed: r.Seed, Threads: threads}
	result, err := solveTimed(ctx, r.model.Network, r.model.Solution(plan).Timing, rough)
	if err != nil {
		return nil, err
	}
	seconds := make([]float64, len(plan))
	for i, o := range result.Offsets {
		if seconds[i] = o.Seconds; result.Timing == nil {
			seconds[i] += r.model.Controllers[i].Start
		}
	}
	return seconds, nil
}
