// Package parallel runs independent tasks on several goroutines.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// mostPerCore bounds the threads, since each has scratch space of its own. It is
// above one so that a small machine can test how a larger one divides the work.
const mostPerCore = 4

// Threads resolves a thread limit, in which zero or less means GOMAXPROCS. The
// result is never far above that, so it may size an allocation.
func Threads(limit int) int {
	cores := runtime.GOMAXPROCS(0)
	if limit <= 0 {
		return cores
	}
	return min(limit, mostPerCore*cores)
}

// For calls do once for each task in [0, tasks) and waits for all of them.
// Calls with the same worker, which lies in [0, Threads(threads)), never
// overlap, so worker may index scratch space. Which worker gets a task varies
// from run to run: a result must not depend on it.
func For(threads, tasks int, do func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(worker, task)
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(Threads(threads), tasks); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}
