package osmnet

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/retime"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

// solveBestCycle solves n for each of s.Cycles that holds its phases, and keeps
// the one with the least delay. The queue cost cannot choose, as it knows
// nothing of capacity and so always falls with the cycle.
func solveBestCycle(ctx context.Context, n *model.Network, s Settings) (best *solved, err error) {
	m, err := delay.New(n)
	if err != nil {
		return nil, err
	}
	var trials []model.CycleDelay
	var tooShort error
	for i, cycle := range s.Cycles {
		if best != nil && best.stopped(ctx) {
			break
		}
		trial, err := solveCycle(ctx, m, cycle, s.inStage(fmt.Sprintf("cycle %v s (%d of %d): ", cycle, i+1, len(s.Cycles))))
		if _, short := errors.AsType[*signal.ShortCycleError](err); short {
			tooShort = err
			continue
		}
		if err != nil {
			return nil, err
		}
		trials = append(trials, model.CycleDelay{Cycle: cycle, Delay: trial.Delay.Before})
		if best == nil || trial.Delay.Before < best.Delay.Before {
			best = trial
		} else if trial.Status == string(solve.TimeLimit) || trial.Status == string(solve.Interrupted) {
			best.Status = trial.Status
		}
	}
	if best == nil {
		return nil, tooShort
	}
	best.Delay.Cycles = trials
	return best, nil
}

// solveCycle sets the greens of the signals that have phases. The others keep their green splits.
func solveCycle(ctx context.Context, m *delay.Model, cycle float64, s Settings) (*solved, error) {
	n, unplanned := m.Network, make(map[int]bool)
	for i, c := range m.Controllers {
		unplanned[i] = c.Derived
	}
	plan, err := retime.New(m, unplanned, true).Greens(ctx, m.Plan(make([]float64, len(m.Controllers))), cycle)
	if err != nil {
		return nil, err
	}
	timing := &model.Timing{Cycle: cycle}
	for i, c := range m.Controllers {
		if !c.Derived {
			timing.Plans = append(timing.Plans, m.NetworkPlan(i, plan[i], cycle))
		}
	}
	if cycle == n.Cycle && len(timing.Plans) == 0 {
		timing = nil
	}
	result, err := solveTimed(ctx, n, timing, s)
	if err != nil {
		return nil, err
	}
	if m, err = delay.New(result.network); err != nil {
		return nil, err
	}
	seconds := m.Run(m.Plan(fractions(result.Solution))).Delay()
	result.Delay = &model.Delay{Before: seconds, After: seconds}
	return result, nil
}

func solveTimed(ctx context.Context, n *model.Network, timing *model.Timing, s Settings) (*solved, error) {
	timed, err := n.WithTiming(timing)
	if err != nil {
		return nil, err
	}
	result, err := solveOnce(ctx, timed, s)
	if err != nil {
		return nil, err
	}
	result.Timing = timing
	return result, nil
}

// refine moves the offsets on to less delay. The bound and its proof stay.
func (r *solved) refine(ctx context.Context, s Settings) error {
	m, err := delay.New(r.network)
	if err != nil {
		return err
	}
	existing, _ := r.network.ExistingOffsets()
	start := m.Plan(fractions(r.Solution))
	before := m.Run(start).Delay()
	// The queue cost knows nothing of short roads, on which greens that start together can do better.
	if other := m.Plan(existing); m.Run(other).Delay() < before {
		start = other
	}
	refined := retime.New(m, nil, false).Refine(ctx, start, retime.Options{Threads: s.Threads, Progress: s.report})
	r.stopped(ctx)
	if r.Delay == nil {
		r.Delay = new(model.Delay)
	}
	r.Delay.Before, r.Delay.After = before, m.Run(refined).Delay()
	r.setOffsets(fractions(m.Solution(refined)))
	return nil
}

// stopped reports whether ctx has ended, and if so records that in the status.
func (r *solved) stopped(ctx context.Context) bool {
	switch err := ctx.Err(); {
	case err == nil:
		return false
	case errors.Is(err, context.DeadlineExceeded):
		r.Status = string(solve.TimeLimit)
	default:
		r.Status = string(solve.Interrupted)
	}
	return true
}

// fractions returns the offsets of a solution that lists them in the order of its network.
func fractions(s *model.Solution) []float64 {
	offsets := make([]float64, len(s.Offsets))
	for i, o := range s.Offsets {
		offsets[i] = o.Fraction
	}
	return offsets
}

// report tells of a stage that has no gap.
func (s Settings) report(stage string) {
	if s.Progress != nil {
		s.Progress(solve.Progress{Stage: stage, Gap: math.Inf(1)})
	}
}

// inStage returns s with a prefix on the stages that it reports.
func (s Settings) inStage(prefix string) Settings {
	if report := s.Progress; report != nil {
		s.Progress = func(p solve.Progress) {
			p.Stage = prefix + p.Stage
			report(p)
		}
	}
	return s
}
