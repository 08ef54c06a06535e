package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/machine/memory"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
	"github.com/osmnet/osmnet/solve/chordal"
)

// A runner takes single cases from map to store.
type runner struct {
	Options
	threads  int
	store    store
	networks *networks
	budget   *budget
	workers  *pool
}

// A transientError is a failure that need not happen again.
type transientError struct{ error }

// isTransient counts a shortage of memory too, which another day or machine may not have.
func isTransient(err error) bool {
	_, marked := errors.AsType[transientError](err)
	return marked || errors.Is(err, memory.ErrShort) || errors.Is(err, chordal.ErrTooLarge)
}

// run fills in the row's result and stores it. Its error ends the sweep.
func (r *runner) run(ctx context.Context, row *Row) error {
	defer r.networks.done(row)
	row.Result = Result{Jobs: r.Jobs}
	network, solution, failure := r.solve(ctx, row)
	// What an interrupted case came to is not its result.
	if err := ctx.Err(); err != nil {
		return err
	}
	if self, _ := thisProgram(); r.WorkerArgs != nil {
		if err := self.checkUnchanged(); err != nil {
			return err
		}
	}
	switch {
	case errors.Is(failure, context.DeadlineExceeded):
		row.Status, row.Reason = Timeout, fmt.Sprintf("no result within the time limit of %v", row.Settings.TimeLimit)
	case failure != nil:
		row.fail(failure)
		row.Accident = isTransient(failure)
	default:
		row.record(network, solution)
		if row.keep {
			if err := r.store.keep(row, network, solution); err != nil {
				return err
			}
		}
	}
	return r.store.save(row)
}

// solve notes in the row what it learns on the way, so that even a failed case
// has its size.
func (r *runner) solve(ctx context.Context, row *Row) (*model.Network, *model.Solution, error) {
	built, err := r.networks.get(ctx, row)
	if err != nil {
		return nil, nil, err
	}
	network, box, summary := built.network, built.box, built.summary
	row.BBox = [4]float64{box.West, box.South, box.East, box.North}
	row.Intersections, row.N, row.Links, row.Entries = summary.Intersections, summary.Signals, summary.Links, summary.Entries
	row.Warnings = slices.Concat(row.inputWarnings, summary.Warnings)
	defer r.budget.reserve(estimateMemory(row))()
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	solution, err := r.optimize(ctx, network, row)
	if err != nil || !row.wantsDelay() {
		return network, solution, err
	}
	base, err := built.baseline()
	if err == nil {
		row.Delay, err = base.compare(solution)
	}
	return network, solution, err
}

// optimize is the part of a case whose time and memory are measured.
func (r *runner) optimize(ctx context.Context, network *model.Network, row *Row) (*model.Solution, error) {
	work := newJob(network, &row.Case)
	work.Settings.Threads, work.Settings.Progress = parallel.Threads(cmp.Or(row.Settings.Threads, r.threads)), nil
	if r.WorkerArgs == nil {
		answer := work.run(ctx)
		return answer.Solution, answer.err()
	}
	answer, err := r.workers.solve(ctx, work)
	row.Memory = answer.Memory
	return answer.Solution, cmp.Or(err, answer.err())
}

func (r *Row) record(n *model.Network, s *model.Solution) {
	r.Status, r.Solved = OK, true
	r.Omega, r.Gap, r.Seconds = s.Omega, s.Gap, s.Seconds
	r.Lower, r.Upper, r.Ratio, r.UpperRounded = s.Lower, s.Upper, s.Ratio, s.UpperRounded
	if r.PlanCycle = n.Cycle; s.Timing != nil {
		r.PlanCycle = s.Timing.Cycle
	}
	switch solve.Status(s.Status) {
	case solve.TimeLimit:
		r.Status, r.Reason = Timeout, fmt.Sprintf("stopped at the time limit of %v; the bounds are valid", r.Settings.TimeLimit)
	case solve.Stalled:
		r.Reason = fmt.Sprintf("the relaxation stalled at a gap of %.1e; the bounds are valid", s.Gap)
	}
}

// estimateMemory returns the bytes to reserve for solving a built case: about
// twice what each method takes on city maps of up to 30,000 links.
func estimateMemory(row *Row) int64 {
	const process = 24 << 20
	perLink := int64(4 << 10)
	switch {
	case row.Settings.Method == osmnet.Chordal:
		perLink = 64 << 10
	case row.optimization() != optimizeOffsets:
		perLink = 16 << 10
	}
	return process + perLink*int64(row.Links)
}
