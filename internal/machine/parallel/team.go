package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// spinTime is how long an idle helper stays awake. Waking a thread takes about
// as long as a whole step of an iterative solver on a city.
const spinTime = 200 * time.Microsecond

// A Team runs many short parallel steps, one after another, without allocating.
// Each member starts on the same share of the tasks in every step, which keeps
// their data in its cache, and then helps the others. The caller is a member,
// and never waits for a helper that has not begun a task.
//
// A Team belongs to one goroutine, which must close it.
type Team struct {
	do func(task int)
	// claimed[task] is the last step in which the task was taken.
	claimed    []atomic.Uint64
	step       atomic.Uint64
	unfinished atomic.Int64
	wake       []chan struct{}
}

// NewTeam returns a team of up to Threads(threads) members, whose every step
// has the given number of tasks.
func NewTeam(threads, tasks int) *Team {
	t := &Team{claimed: make([]atomic.Uint64, tasks)}
	members := min(Threads(threads), runtime.GOMAXPROCS(0), tasks)
	for member := 1; member < members; member++ {
		wake := make(chan struct{}, 1)
		t.wake = append(t.wake, wake)
		go t.help(wake, member*tasks/members)
	}
	return t
}

// Step calls do once for each task and waits for all of them.
func (t *Team) Step(do func(task int)) {
	t.do = do
	t.unfinished.Store(int64(len(t.claimed)))
	step := t.step.Add(1)
	for _, wake := range t.wake {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
	t.work(step, 0)
	for spins := 1; t.unfinished.Load() > 0; spins++ {
		if spins%spinsPerCheck == 0 {
			runtime.Gosched()
		}
	}
}

// Close ends the team's goroutines.
func (t *Team) Close() {
	for _, wake := range t.wake {
		close(wake)
	}
}

// spinsPerCheck spaces out the costly parts of a busy wait.
const spinsPerCheck = 1 << 12

func (t *Team) help(wake <-chan struct{}, first int) {
	for range wake {
		step := t.step.Load()
		t.work(step, first)
		idle := time.Now()
		for spins := 1; t.step.Load() == step; spins++ {
			if spins%spinsPerCheck == 0 && time.Since(idle) > spinTime {
				break
			}
		}
	}
}

func (t *Team) work(step uint64, first int) {
	for k := range t.claimed {
		task := (first + k) % len(t.claimed)
		if claim := &t.claimed[task]; claim.Load() == step-1 && claim.CompareAndSwap(step-1, step) {
			t.do(task)
			t.unfinished.Add(-1)
		}
	}
}
