package balance

import "slices"

// strongShare is the least share of a row's largest value that makes a feeder strong.
// A loop that barely leaks thus becomes one unknown before it joins any other.
const strongShare = 0.2

const none = -1

// aggregate puts each unknown in a group, after Vaněk, Mandel and Brezina. One whose
// strong feeders are all free starts a group with them, and the rest join a feeder's.
func (a *matrix) aggregate() (group []int32, groups int) {
	founded := slices.Repeat([]int32{none}, a.size())
	var members []int32
	for i := range int32(a.size()) {
		if founded[i] != none {
			continue
		}
		members = a.appendStrongFeeders(append(members[:0], i), int(i))
		if !slices.ContainsFunc(members, func(j int32) bool { return founded[j] != none }) {
			for _, j := range members {
				founded[j] = int32(groups)
			}
			groups++
		}
	}
	group = slices.Clone(founded)
	for i := range group {
		if founded[i] != none {
			continue
		}
		feeders, values := a.row(i)
		strongest := -1.0
		for k, j := range feeders {
			if founded[j] != none && values[k] > strongest {
				strongest, group[i] = values[k], founded[j]
			}
		}
	}
	return group, groups
}

func (a *matrix) appendStrongFeeders(list []int32, i int) []int32 {
	feeders, values := a.row(i)
	if len(values) == 0 {
		return list
	}
	least := strongShare * slices.Max(values)
	for k, j := range feeders {
		if values[k] >= least {
			list = append(list, j)
		}
	}
	return list
}

// contract sums the rows of each group, and its columns. That keeps what leaks.
func (a *matrix) contract(group []int32, groups int) *matrix {
	// The members of g are first[g], and then follow each other through next.
	first, next := slices.Repeat([]int32{none}, groups), make([]int32, len(group))
	for i, g := range group {
		first[g], next[i] = int32(i), first[g]
	}
	c := &matrix{
		diagonal: make([]float64, groups),
		start:    make([]int32, groups+1),
		index:    make([]int32, 0, len(a.index)/2),
		value:    make([]float64, 0, len(a.index)/2),
	}
	// latest[g] is the last entry made in column g.
	latest := slices.Repeat([]int32{none}, groups)
	for g := range groups {
		for i := first[g]; i != none; i = next[i] {
			c.diagonal[g] += a.diagonal[i]
			for k := a.start[i]; k < a.start[i+1]; k++ {
				switch from := group[a.index[k]]; {
				case int(from) == g:
					c.diagonal[g] -= a.value[k]
				case latest[from] >= c.start[g]:
					c.value[latest[from]] += a.value[k]
				default:
					latest[from] = int32(len(c.index))
					c.index, c.value = append(c.index, from), append(c.value, a.value[k])
				}
			}
		}
		c.start[g+1] = int32(len(c.index))
	}
	return c
}
