package sweep

import (
	"cmp"
	"os"
	"strconv"
	"sync"

	"github.com/osmnet/osmnet/internal/machine/memory"
)

// A budget admits cases while their estimated memory, with what this process
// holds for maps and networks, stays within a limit.
type budget struct {
	limit int64
	held  func() int64

	changed  *sync.Cond
	reserved int64
	// Cases are admitted in order of arrival, or small ones would starve a large one.
	arrived, admitted int
}

func newBudget(limit int64, held func() int64) *budget {
	return &budget{limit: limit, held: held, changed: sync.NewCond(new(sync.Mutex))}
}

// reserve waits for room. A case that exceeds the limit runs alone.
func (b *budget) reserve(bytes int64) (release func()) {
	b.changed.L.Lock()
	defer b.changed.L.Unlock()
	turn := b.arrived
	b.arrived++
	for turn != b.admitted || b.reserved > 0 && b.held()+b.reserved+bytes > b.limit {
		b.changed.Wait()
	}
	b.admitted++
	b.reserved += bytes
	b.changed.Broadcast()
	return func() {
		b.changed.L.Lock()
		defer b.changed.L.Unlock()
		b.reserved -= bytes
		b.changed.Broadcast()
	}
}

// defaultBudget returns four fifths of the memory that is free, or of what
// Slurm has granted, which a site need not enforce through a control group.
func defaultBudget() int64 {
	number := func(name string) int64 {
		n, _ := strconv.ParseInt(os.Getenv(name), 10, 32) // Zero outside a job.
		return n
	}
	free := memory.Available()
	if granted := cmp.Or(number("SLURM_MEM_PER_NODE"), number("SLURM_MEM_PER_CPU")*number("SLURM_CPUS_ON_NODE")); granted > 0 {
		free = min(free, granted*mebibyte)
	}
	return free / 5 * 4
}
