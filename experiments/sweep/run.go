package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Options control a run. Only Dir is required.
type Options struct {
	// Dir is the folder that remembers finished cases.
	Dir string
	// Jobs is the number of cases solved at a time, among which the cores are
	// shared. Zero means one for each core.
	Jobs int
	// Memory is the budget, in bytes, within which cases run side by side. Zero
	// means four fifths of what is free.
	Memory int64
	// Redo says which stored results to replace.
	Redo Redo
	// Keep writes each case's network and solution into Dir/networks/NAME. Those
	// that are there already are brought up to date with or without it.
	Keep bool
	// WorkerArgs are the arguments that make this program call [Serve]. With
	// them a case has a worker process to itself, so that its memory is measured
	// and its crash harms no other. Without, it is solved in this process.
	WorkerArgs []string
	// Progress, if not nil, is called at the start and after each case, by one
	// goroutine at a time.
	Progress func(Progress)
}

// Redo selects stored results to be computed again.
type Redo int

// The selections of stored results.
const (
	RedoNone Redo = iota
	// RedoFailed selects the cases that failed or timed out.
	RedoFailed
	RedoAll
)

// Progress is a report on a run.
type Progress struct {
	// Done of Total cases have a result, those of earlier runs included.
	Done, Total int
	// Share is the part of this run's work that is done, weighing cases by size.
	Share float64
	// Row has just finished. It is nil in the first report.
	Row *Row
}

// Load returns a row for each case, with the result that o.Dir holds for it or
// else the status [Missing]. It solves nothing and writes nothing. A case whose
// map cannot be read has failed.
func Load(cases []Case, o Options) ([]Row, error) { return load(context.Background(), cases, o) }

func load(ctx context.Context, cases []Case, o Options) ([]Row, error) {
	self, err := thisProgram()
	if err != nil {
		return nil, fmt.Errorf("cannot tell which program this is: %w", err)
	}
	rows, hashes, results := make([]Row, len(cases)), mapHashes{}, store(o.Dir)
	for i := range rows {
		if ctx.Err() != nil {
			break
		}
		row := &rows[i]
		row.Case, row.Status = cases[i], Missing
		if row.mapHash, err = hashes.of(ctx, &row.Case); err != nil {
			row.fail(err)
			continue
		}
		row.key = caseKey(&row.Case, self.hash, row.mapHash)
		row.keep = o.Keep || results.keptKey(folderName(row.Name)) != ""
		result, ok := results.load(row.key)
		if !ok {
			continue
		}
		row.Result = result
		redo := result.Accident || o.Redo == RedoAll || o.Redo == RedoFailed && result.Status != OK
		row.Reused = !redo && (!row.keep || !result.Solved || results.kept(row))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return rows, nil
}

// Pending reports whether [Run] would solve a row that [Load] returned.
func (r *Row) Pending() bool { return !r.Reused && r.key != "" }

// Run solves the cases that o.Dir lacks, storing each as it finishes, and
// returns a row for every case. A case that fails is a row with its reason.
// The error is for a cancelled context or a folder that cannot be written.
func Run(ctx context.Context, cases []Case, o Options) ([]Row, error) {
	if o.Dir == "" {
		return nil, errors.New("a sweep needs a folder for its results")
	}
	rows, err := load(ctx, cases, o)
	if err != nil {
		return nil, err
	}
	queue := pending(rows)
	cores := runtime.GOMAXPROCS(0)
	if o.Jobs <= 0 {
		o.Jobs = cores
	}
	o.Jobs = max(1, min(o.Jobs, len(queue)))
	r := &runner{
		Options: o, threads: max(1, cores/o.Jobs), store: store(o.Dir),
		networks: newNetworks(queue), budget: newBudget(cmp.Or(o.Memory, defaultBudget()), heldMemory),
		workers: newPool(o.WorkerArgs, o.Jobs),
	}
	defer r.workers.close()
	if len(queue) > 0 {
		if err := r.store.prepare(); err != nil {
			return nil, err
		}
	}
	finished := tracker(len(rows), queue, o.Progress)
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(o.Jobs)
	for _, row := range queue {
		if groupCtx.Err() != nil {
			break
		}
		group.Go(func() error {
			if err := r.run(groupCtx, row); err != nil {
				return err
			}
			finished(row)
			return nil
		})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	return rows, r.store.discardStale(rows)
}

// pending returns the rows to solve, map by map, so that few maps are held at once.
func pending(rows []Row) []*Row {
	var queue []*Row
	first := map[string]int{}
	for i := range rows {
		if row := &rows[i]; row.Pending() {
			queue = append(queue, row)
			first[row.mapHash] = cmp.Or(first[row.mapHash], len(queue))
		}
	}
	slices.SortStableFunc(queue, func(a, b *Row) int { return first[a.mapHash] - first[b.mapHash] })
	return queue
}

// tracker makes the first report, and returns the function that makes the others.
func tracker(total int, queue []*Row, report func(Progress)) func(*Row) {
	if report == nil {
		return func(*Row) {}
	}
	const usualSize = 2000
	weight := func(row *Row) float64 { return float64(cmp.Or(row.size(), usualSize)) }
	var work, done float64
	for _, row := range queue {
		work += weight(row)
	}
	state := Progress{Done: total - len(queue), Total: total}
	report(state)
	var mu sync.Mutex
	return func(row *Row) {
		mu.Lock()
		defer mu.Unlock()
		done += weight(row)
		state.Done, state.Share, state.Row = state.Done+1, done/work, row
		report(state)
	}
}
