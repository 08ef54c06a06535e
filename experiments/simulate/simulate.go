package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// The names of the plans that every comparison begins with.
const (
	Zero        = "zero"
	Random      = "random"
	Coordinator = "tlscoordinator"
)

// Existing names the plan that follows them where the network came with offsets.
const Existing = "existing"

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
	// Duration is the time over which trips begin, in seconds. Zero means
	// [DefaultDuration]. A scenario from SUMO has its own.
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

// Run simulates a network under the plans [Zero], [Random], [Coordinator] and,
// if it has one, [Existing], which all have its own cycles and greens; and under
// each candidate, with those of its solution. The error wraps [ErrNoSUMO] where
// that is missing.
func Run(ctx context.Context, n *model.Network, candidates []Candidate, s Settings) (*Results, error) {
	s.Seeds, s.Duration = cmp.Or(s.Seeds, DefaultSeeds), cmp.Or(s.Duration, DefaultDuration)
	if s.Seeds < 0 || !(s.Duration > 0) || math.IsInf(s.Duration, 0) {
		return nil, fmt.Errorf("%d seeds of %g s each: both must be positive numbers", s.Seeds, s.Duration)
	}
	b, err := newBench(n, candidates)
	if err != nil {
		return nil, err
	}
	found, err := findPrograms(ctx)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "osmnet-simulate-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // What is left is in the temporary folder.
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	if RunsOwnFiles(n) {
		b.stage, err = newImported(ctx, folder(dir), found, n)
	} else {
		b.stage, err = newExported(folder(dir), found, s.Duration, b.timings)
	}
	if err != nil {
		return nil, err
	}
	return b.compare(ctx, s)
}

func newBench(n *model.Network, candidates []Candidate) (*bench, error) {
	if len(candidates) == 0 || slices.ContainsFunc(candidates, func(c Candidate) bool { return c.Solution == nil }) {
		return nil, errors.New("a comparison needs a solution for each candidate, and at least one")
	}
	own, err := signal.Join(n, nil)
	if err != nil {
		return nil, err
	}
	zero := timing{own.Network, make([]float64, len(own.Offsets))}
	b := &bench{names: []string{Zero, Random, Coordinator}, timings: []timing{zero, zero, zero}}
	if own.HasExisting {
		b.names, b.timings = append(b.names, Existing), append(b.timings, timing{own.Network, own.Offsets})
	}
	for _, c := range candidates {
		if slices.Contains(b.names, c.Name) {
			return nil, fmt.Errorf("two plans are called %q; give each its own name", c.Name)
		}
		t, err := signal.Join(n, c.Solution)
		if err != nil {
			return nil, fmt.Errorf("plan %s: %w", c.Name, err)
		}
		b.names, b.timings = append(b.names, c.Name), append(b.timings, timing{t.Network, t.Offsets})
	}
	return b, nil
}

func (b *bench) compare(ctx context.Context, s Settings) (*Results, error) {
	notices, err := b.stage.prepare(ctx, s.FirstSeed, s.Seeds)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	results := &Results{Plans: make([]Plan, len(b.names)), Notices: notices}

	var mu sync.Mutex
	done := 0
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(parallel.Threads(s.Threads))
	for p, name := range b.names {
		results.Plans[p] = Plan{Name: name, Trials: make([]Trial, s.Seeds)}
		for k := 0; k < s.Seeds && running.Err() == nil; k++ {
			group.Go(func() error {
				seed := s.FirstSeed + uint64(k)
				trial, err := b.trial(running, p, seed)
				if err != nil {
					return fmt.Errorf("plan %s, seed %d: %w", name, seed, err)
				}
				mu.Lock()
				defer mu.Unlock()
				results.Plans[p].Trials[k] = trial
				if done++; s.Progress != nil {
					s.Progress(done, len(b.names)*s.Seeds)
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
