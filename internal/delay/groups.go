package delay

import (
	"cmp"
	"maps"
	"slices"
)

// groupLevels is how often groups are paired, so the largest has 2^groupLevels signals.
const groupLevels = 4

// A tie is the traffic of a cycle that passes from one signal directly to another.
type tie struct {
	a, b   int
	volume float64
}

// groups returns the sets of signals that the search shifts as one: each busy
// signal alone, then pairs along the strongest ties, pairs of pairs, and so on.
// A signal in a green wave can gain nothing alone, where the whole wave can.
func (net *network) groups() [][]int {
	var all [][]int
	members := make([][]int, len(net.approaches))
	owner := make([]int, len(net.approaches))
	for signal, approaches := range net.approaches {
		members[signal], owner[signal] = []int{signal}, signal
		if len(approaches) > 0 {
			all = append(all, members[signal])
		}
	}
	ties := net.ties()
	for range groupLevels {
		ties = mergeTies(ties, owner)
		paired := make([]bool, len(owner))
		for _, t := range ties {
			if paired[t.a] || paired[t.b] {
				continue
			}
			paired[t.a], paired[t.b] = true, true
			members[t.a] = slices.Concat(members[t.a], members[t.b])
			for _, signal := range members[t.b] {
				owner[signal] = t.a
			}
			all = append(all, members[t.a])
		}
	}
	return all
}

// ties follows each approach upstream, along its largest feed, to the signal before it.
func (net *network) ties() []tie {
	var ties []tie
	for signal, approaches := range net.approaches {
		for _, i := range approaches {
			if upstream := net.signalBefore(&net.links[i]); upstream != noSignal {
				ties = append(ties, tie{upstream, signal, net.links[i].volume})
			}
		}
	}
	return ties
}

func (net *network) signalBefore(l *link) int {
	const reach = 10 // links, after which little of a platoon is left
	for range reach {
		if len(l.feeds) == 0 {
			break
		}
		largest := slices.MaxFunc(l.feeds, func(f, g feed) int {
			return cmp.Compare(f.ratio*net.links[f.from].volume, g.ratio*net.links[g.from].volume)
		})
		if l = &net.links[largest.from]; l.signal != noSignal {
			return l.signal
		}
	}
	return noSignal
}

// mergeTies sums the ties between each two owners, and sorts the strongest first.
func mergeTies(ties []tie, owner []int) []tie {
	merged := make(map[[2]int]tie)
	for _, t := range ties {
		if a, b := min(owner[t.a], owner[t.b]), max(owner[t.a], owner[t.b]); a != b {
			merged[[2]int{a, b}] = tie{a, b, merged[[2]int{a, b}].volume + t.volume}
		}
	}
	return slices.SortedFunc(maps.Values(merged), func(s, t tie) int {
		return cmp.Or(cmp.Compare(t.volume, s.volume), cmp.Compare(s.a, t.a), cmp.Compare(s.b, t.b))
	})
}
