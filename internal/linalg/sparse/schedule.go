package sparse

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"github.com/osmnet/osmnet/internal/machine/parallel"
)

const (
	// minTaskWork is the least work, in multiplications, worth a thread's waking.
	minTaskWork = 1 << 17
	// tasksPerThread is how finely subtrees are divided to balance the load.
	tasksPerThread = 16
	// pollWork is the number of values finished between looks at the context.
	pollWork = 1 << 14
)

// An eliminator does the arithmetic of a left-looking factorisation. Each thread
// has its own, and works on one panel at a time.
type eliminator interface {
	// load starts on panel p, and fills it with the matrix's entries.
	load(p int32)
	// subtract applies an earlier panel's update.
	subtract(u update)
	// subtractWithin updates the panel's columns from mid to end by its finished
	// columns from start to mid.
	subtractWithin(start, mid, end int)
	// finishNarrow factorises at most narrowPanel columns that lack no update from
	// before start. It returns the first with a bad pivot, or end.
	finishNarrow(start, end int) int
}

// A schedule shares the panels among threads. Small subtrees go first, each to
// one thread. The panels above them follow one by one as a pipeline: a thread
// applies the updates that are ready while others finish the rest. A panel takes
// its updates in a fixed order, so the threads have no bearing on the result.
type schedule struct {
	*layout
	workers []eliminator
	tasks   []span

	done []atomic.Bool
	// stop is the first column that is not wanted: the least with a bad pivot so
	// far, or zero after a cancellation.
	stop atomic.Int32
	// progress is signalled at the end of each task.
	progress *sync.Cond
}

// A span is the panels from first to last, inclusive.
type span struct{ first, last int32 }

func newSchedule(l *layout, threads int, newWorker func() eliminator) *schedule {
	threads = parallel.Threads(threads)
	s := &schedule{
		layout:   l,
		tasks:    divideIntoTasks(l.panels, threads),
		done:     make([]atomic.Bool, len(l.panels)),
		progress: sync.NewCond(new(sync.Mutex)),
	}
	for range min(threads, len(s.tasks)) {
		s.workers = append(s.workers, newWorker())
	}
	return s
}

// divideIntoTasks returns tasks such that each depends on earlier ones only.
func divideIntoTasks(panels []Supernode, threads int) []span {
	work := make([]float64, len(panels))
	var total float64
	for p, panel := range panels {
		own := float64(panel.Width) * float64(len(panel.Rows)) * float64(len(panel.Rows))
		total += own
		work[p] += own
		if panel.Parent != None {
			work[panel.Parent] += work[p]
		}
	}
	whole := []span{{0, int32(len(panels)) - 1}}
	if threads == 1 || total < 2*minTaskWork {
		return whole
	}
	limit := max(minTaskWork, total/float64(tasksPerThread*threads))

	var subtrees, top []span
	// The light panels from first on await no light panel beyond reach.
	first, reach, load := int32(0), int32(0), 0.0
	for p := range int32(len(panels)) {
		parent := panels[p].Parent
		switch {
		case work[p] > limit && reach > p:
			return whole // Subtrees interleave: the order is no postorder.
		case work[p] > limit:
			top = append(top, span{p, p})
			first = p + 1
		case parent != None && work[parent] <= limit:
			reach = max(reach, parent)
		default:
			load += work[p]
			if reach <= p && (p == whole[0].last || load > limit || work[p+1] > limit) {
				subtrees = append(subtrees, span{first, p})
				first, load = p+1, 0
			}
		}
	}
	return append(subtrees, top...)
}

// run factorises the matrix. It returns the first column with a bad pivot, all
// before which are finished, or None.
func (s *schedule) run(ctx context.Context) (int, error) {
	if err := ctx.Err(); err != nil {
		return None, err
	}
	clear(s.done)
	s.stop.Store(math.MaxInt32)
	if len(s.tasks) == 1 {
		s.perform(ctx, s.workers[0], s.tasks[0])
	} else {
		parallel.For(len(s.workers), len(s.tasks), func(worker, task int) {
			s.perform(ctx, s.workers[worker], s.tasks[task])
			s.progress.L.Lock()
			defer s.progress.L.Unlock()
			s.progress.Broadcast()
		})
	}
	if stop := s.stop.Load(); stop != math.MaxInt32 {
		return int(stop), ctx.Err()
	}
	return None, nil
}

func (s *schedule) perform(ctx context.Context, e eliminator, task span) {
	polled := -pollWork
	for p := task.first; p <= task.last; p++ {
		if s.offset[p]-polled >= pollWork {
			polled = s.offset[p]
			if ctx.Err() != nil {
				s.stopAt(0)
			}
		}
		if !s.wanted(p) {
			return
		}
		e.load(p)
		for _, u := range s.updatesOf(p) {
			if u.source < task.first && !s.await(u.source, p) {
				return
			}
			e.subtract(u)
		}
		panel := &s.panels[p]
		if good := int32(finishColumns(e, 0, int(panel.Width))); good < panel.Width {
			s.stopAt(panel.First + good)
			return
		}
		s.done[p].Store(true)
	}
}

func (s *schedule) wanted(p int32) bool { return s.panels[p].First < s.stop.Load() }

func (s *schedule) stopAt(column int32) {
	s.progress.L.Lock()
	defer s.progress.L.Unlock()
	s.stop.Store(min(s.stop.Load(), column))
}

// await waits for the panel source, and reports false if the panel target ceases
// to be wanted first.
func (s *schedule) await(source, target int32) bool {
	if s.done[source].Load() {
		return true
	}
	s.progress.L.Lock()
	defer s.progress.L.Unlock()
	for !s.done[source].Load() && s.wanted(target) {
		s.progress.Wait()
	}
	return s.wanted(target)
}
