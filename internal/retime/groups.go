package retime

import (
	"cmp"
	"maps"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
)

// groupsOf returns the sets of signals that the search moves as one: each free
// signal alone, then pairs along the strongest ties, pairs of pairs, and so on up to a size.
// A signal in a green wave can gain nothing alone, where the whole wave can.
func groupsOf(free []bool, ties []delay.Tie, most int) [][]int {
	var all [][]int
	members, owner := make([][]int, len(free)), make([]int, len(free))
	for signal := range free {
		if members[signal], owner[signal] = []int{signal}, signal; free[signal] {
			all = append(all, members[signal])
		}
	}
	ties = slices.DeleteFunc(slices.Clone(ties), func(t delay.Tie) bool { return !free[t.A] || !free[t.B] })
	tooLarge := func(t delay.Tie) bool { return len(members[owner[t.A]])+len(members[owner[t.B]]) > most }
	for {
		if ties = mergeTies(slices.DeleteFunc(ties, tooLarge), owner); len(ties) == 0 {
			return all
		}
		paired := make([]bool, len(owner))
		for _, t := range ties {
			if paired[t.A] || paired[t.B] {
				continue
			}
			paired[t.A], paired[t.B] = true, true
			members[t.A] = slices.Concat(members[t.A], members[t.B])
			for _, signal := range members[t.B] {
				owner[signal] = t.A
			}
			all = append(all, members[t.A])
		}
	}
}

// mergeTies sums the ties between each two owners, and sorts the strongest first.
func mergeTies(ties []delay.Tie, owner []int) []delay.Tie {
	merged := make(map[[2]int]delay.Tie)
	for _, t := range ties {
		if a, b := min(owner[t.A], owner[t.B]), max(owner[t.A], owner[t.B]); a != b {
			merged[[2]int{a, b}] = delay.Tie{A: a, B: b, Flow: merged[[2]int{a, b}].Flow + t.Flow}
		}
	}
	return slices.SortedFunc(maps.Values(merged), func(s, t delay.Tie) int {
		return cmp.Or(cmp.Compare(t.Flow, s.Flow), cmp.Compare(s.A, t.A), cmp.Compare(s.B, t.B))
	})
}
