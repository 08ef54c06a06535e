package parallel

import (
	"sync/atomic"
	"testing"
)

func TestForDoesEachTaskOnceAndKeepsWorkersApart(t *testing.T) {
	for threads := range 5 {
		done := make([]int, 500)
		busy := make([]atomic.Bool, Threads(threads))
		For(threads, len(done), func(worker, task int) {
			if busy[worker].Swap(true) {
				t.Errorf("two calls overlap on worker %d", worker)
			}
			done[task]++
			busy[worker].Store(false)
		})
		for task, times := range done {
			if times != 1 {
				t.Fatalf("%d threads: task %d ran %d times", threads, task, times)
			}
		}
	}
}

func TestTeamFinishesEachStepBeforeTheNext(t *testing.T) {
	for threads := range 4 {
		done := make([]int, 7)
		team := NewTeam(threads, len(done))
		count := func(task int) { done[task]++ }
		for step := 1; step <= 2000; step++ {
			team.Step(count)
			for task, times := range done {
				if times != step {
					t.Fatalf("%d threads: task %d ran %d times in %d steps", threads, task, times, step)
				}
			}
		}
		if allocations := testing.AllocsPerRun(10, func() { team.Step(count) }); allocations > 0 {
			t.Errorf("%d threads: a step allocates %v times", threads, allocations)
		}
		team.Close()
	}
}
