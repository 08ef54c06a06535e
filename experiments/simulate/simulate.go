package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/osmnet/osmnet/internal/format/sumofile"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/model"
)

// The names of the plans that every comparison begins with.
const (
	Zero        = "zero"
	Random      = "random"
	Coordinator = "tlscoordinator"
)

// baselines is the number of those plans.
const baselines = 3

// The defaults of [Settings].
const (
	DefaultSeeds    = 5
	DefaultDuration = 1800
)

// Settings governs a comparison. The zero value is ready to use.
type Settings struct {
	// Seeds is the number of runs of each plan, with the seeds FirstSeed,
	// FirstSeed+1 and so on. Zero means [DefaultSeeds].
	Seeds     int
	FirstSeed uint64
	// Duration is the time over which trips begin, in seconds. Zero means [DefaultDuration].
	Duration float64
	// Threads limits the simulations that run at once. Zero means GOMAXPROCS.
	Threads int
	// Progress, unless nil, is called after each run, one call at a time.
	Progress func(done, total int)
}

// A Candidate is a solution to compare, with the name of its plan in the results.
type Candidate struct {
	Name     string
	Solution *model.Solution
}

// Run simulates a network under the plans [Zero], [Random] and [Coordinator],
// and under each candidate. All get the cycle and the greens of the candidates,
// which must agree on them. The error wraps [ErrNoSUMO] where that is missing.
func Run(ctx context.Context, n *model.Network, candidates []Candidate, s Settings) (*Results, error) {
	s.Seeds, s.Duration = cmp.Or(s.Seeds, DefaultSeeds), cmp.Or(s.Duration, DefaultDuration)
	if s.Seeds < 0 || !(s.Duration > 0) || math.IsInf(s.Duration, 0) {
		return nil, fmt.Errorf("%d seeds of %g s each: both must be positive numbers", s.Seeds, s.Duration)
	}
	b, err := newBench(n, candidates)
	if err != nil {
		return nil, err
	}
	if b.programs, err = findPrograms(ctx); err != nil {
		return nil, err
	}
	if b.dir, err = os.MkdirTemp("", "osmnet-simulate-"); err != nil {
		return nil, err
	}
	defer os.RemoveAll(b.dir) //nolint:errcheck // What is left is in the temporary folder.
	b.duration = s.Duration
	return b.compare(ctx, s)
}

func newBench(n *model.Network, candidates []Candidate) (*bench, error) {
	if len(candidates) == 0 || slices.ContainsFunc(candidates, func(c Candidate) bool { return c.Solution == nil }) {
		return nil, errors.New("a comparison needs a solution for each candidate, and at least one")
	}
	b := &bench{plans: []string{Zero, Random, Coordinator}, offsets: make(map[string][]float64)}
	for _, c := range candidates {
		if slices.Contains(b.plans, c.Name) {
			return nil, fmt.Errorf("two plans are called %q; give each its own name", c.Name)
		}
		if first := candidates[0]; !reflect.DeepEqual(c.Solution.Timing, first.Solution.Timing) {
			return nil, fmt.Errorf("the plans %q and %q differ in cycle or greens, so their offsets cannot be compared; simulate them one at a time", first.Name, c.Name)
		}
		scenario, offsets, err := sumofile.ForSolution(n, c.Solution)
		if err != nil {
			return nil, err
		}
		b.scenario, b.plans, b.offsets[c.Name] = scenario, append(b.plans, c.Name), offsets
		b.offsets[Zero] = make([]float64, len(offsets))
	}
	return b, nil
}

func (b *bench) compare(ctx context.Context, s Settings) (*Results, error) {
	trips, err := b.prepare(ctx, s.FirstSeed, s.Seeds)
	if err != nil {
		return nil, err
	}
	var all sumofile.Trips
	for _, t := range trips {
		all.Total, all.Cut = all.Total+t.Total, all.Cut+t.Cut
	}
	results := &Results{Plans: make([]Plan, len(b.plans)), Notices: b.scenario.Notices(all)}

	var mu sync.Mutex
	done := 0
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(parallel.Threads(s.Threads))
	for p, name := range b.plans {
		results.Plans[p] = Plan{Name: name, Trials: make([]Trial, s.Seeds)}
		for k := 0; k < s.Seeds && running.Err() == nil; k++ {
			group.Go(func() error {
				seed := s.FirstSeed + uint64(k)
				trial, err := b.trial(running, p, seed, trips[k].Total)
				if err != nil {
					return fmt.Errorf("plan %s, seed %d: %w", name, seed, err)
				}
				mu.Lock()
				defer mu.Unlock()
				results.Plans[p].Trials[k] = trial
				if done++; s.Progress != nil {
					s.Progress(done, len(b.plans)*s.Seeds)
				}
				return nil
			})
		}
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	results.summarize()
	return results, nil
}
