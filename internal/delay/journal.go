package delay

import "slices"

// A journal holds what a try has overwritten. It reuses its memory.
type journal struct {
	open     bool
	signals  []saved[signalState]
	lanes    []saved[laneFigures]
	profiles []saved[profile]
}

// saved is a place with its former value.
type saved[T any] struct {
	at    *T
	value T
}

// overwrite gives p so many bins, of any values, and returns it. In a try, it
// trades memory with the journal, which spares a copy.
func (j *journal) overwrite(p *profile, bins int) profile {
	if j.open {
		j.profiles = slices.Grow(j.profiles, 1)[:len(j.profiles)+1]
		last := &j.profiles[len(j.profiles)-1]
		last.at, last.value, *p = p, *p, last.value
	}
	return p.sized(bins)
}

func (j *journal) undo() {
	swapBack(j.signals)
	swapBack(j.lanes)
	swapBack(j.profiles)
}

func swapBack[T any](list []saved[T]) {
	for k := len(list) - 1; k >= 0; k-- {
		s := &list[k]
		*s.at, s.value = s.value, *s.at
	}
}

func (j *journal) close() { *j = journal{false, j.signals[:0], j.lanes[:0], j.profiles[:0]} }
