package osmnet

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
	"github.com/osmnet/osmnet/solve"
)

// solveBestCycle solves n for each of s.Cycles that holds its phases, and keeps
// the one with the least delay. The queue cost cannot choose, as it knows
// nothing of capacity and so always falls with the cycle.
func solveBestCycle(ctx context.Context, n *model.Network, s Settings) (best *solved, err error) {
	var trials []model.CycleDelay
	var tooShort error
	for i, cycle := range s.Cycles {
		if best != nil && best.stopped(ctx) {
			break
		}
		trial, err := solveCycle(ctx, n, cycle, s.inStage(fmt.Sprintf("cycle %v s (%d of %d): ", cycle, i+1, len(s.Cycles))))
		if _, short := errors.AsType[*scenario.ShortCycleError](err); short {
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

func solveCycle(ctx context.Context, n *model.Network, cycle float64, s Settings) (*solved, error) {
	timing, err := scenario.Retime(n, cycle)
	if err != nil {
		return nil, err
	}
	if cycle == n.Cycle && len(timing.Plans) == 0 {
		timing = nil
	}
	timed, err := n.WithTiming(timing)
	if err != nil {
		return nil, err
	}
	result, err := solveOnce(ctx, timed, s)
	if err != nil {
		return nil, err
	}
	seconds := delay.Delay(timed, result.fractions())
	result.Timing, result.Delay = timing, &model.Delay{Before: seconds, After: seconds}
	return result, nil
}

// refine moves the offsets on to less delay. The bound and its proof stay.
func (r *solved) refine(ctx context.Context, s Settings) error {
	improved, err := delay.Improve(ctx, r.network, r.fractions(), func(pass int, _ float64) {
		if s.Progress != nil {
			s.Progress(solve.Progress{Stage: "refining", Iteration: pass, Gap: math.Inf(1)})
		}
	})
	if err != nil && !r.stopped(ctx) {
		return err
	}
	if r.Delay == nil {
		r.Delay = new(model.Delay)
	}
	r.Delay.Before, r.Delay.After = improved.Before, improved.After
	r.setOffsets(improved.Offsets)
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

func (r *solved) fractions() []float64 {
	offsets := make([]float64, len(r.Offsets))
	for i, o := range r.Offsets {
		offsets[i] = o.Fraction
	}
	return offsets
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
