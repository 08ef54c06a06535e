// Package schedule shares passes over the rows of a sparse matrix among threads.
package schedule

import (
	"slices"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve/internal/lanes"
)

const (
	// spanRows keeps the sums over a span accurate in single precision.
	spanRows = 128
	// taskRows is the least number of rows that pays for a task.
	taskRows = 300
	maxTasks = 16
)

// A Pass works on some rows, and returns their share of up to four sums.
type Pass func(rows lanes.Span) Sums

// Sums are what a pass adds up.
type Sums [4]float64

func (s *Sums) add(part Sums) {
	for k, v := range part {
		s[k] += v
	}
}

// A Schedule passes over all rows on several threads, in an order that suits
// triangular solves and Gauss–Seidel sweeps. It cuts the elimination tree into
// tiers: small subtrees, then the separators that join them in pairs, and so on
// to the root. No entry joins two tasks of a tier.
//
// The tasks depend on the matrix alone, so that sums come out the same at any
// number of threads.
type Schedule struct {
	tiers []tier
	// top is what is too small or too narrow to share.
	top  []lanes.Span
	team *parallel.Team

	// The pass under way, and the team's steps for it, which are bound once so
	// that a pass allocates nothing.
	visit            Pass
	tier             tier
	parts            []Sums
	upStep, downStep func(task int)
}

// A tier holds the rows of each task.
type tier [][]lanes.Span

// New returns the schedule of an elimination tree in postorder. It must be closed.
func New(tree *sparse.Symbolic, threads int) *Schedule {
	subtree, rest := make([]int, len(tree.Parent)), make([]int, len(tree.Parent))
	for i, parent := range tree.Parent {
		rest[i] = i
		if subtree[i]++; parent != sparse.None {
			subtree[parent] += subtree[i]
		}
	}
	tasks := min(max(len(rest)/taskRows, 1), maxTasks)
	s := &Schedule{team: parallel.NewTeam(threads, tasks), parts: make([]Sums, tasks)}
	for limit := max(len(rest)/tasks, 1); limit < len(subtree); limit *= 2 {
		inTier := func(i int) bool { return i != sparse.None && subtree[i] <= limit }
		rows := slices.DeleteFunc(slices.Clone(rest), func(i int) bool { return !inTier(i) })
		if len(rows) < taskRows {
			continue
		}
		t, task := make(tier, tasks), 0
		for k, i := range rows {
			t[task] = addRow(t[task], i)
			// In a postorder, a subtree ends at its root.
			if !inTier(int(tree.Parent[i])) {
				task = (k + 1) * tasks / len(rows)
			}
		}
		s.tiers, rest = append(s.tiers, t), slices.DeleteFunc(rest, inTier)
	}
	for _, i := range rest {
		s.top = addRow(s.top, i)
	}
	s.upStep = func(task int) { s.parts[task] = ascend(s.visit, s.tier[task]) }
	s.downStep = func(task int) { s.parts[task] = descend(s.visit, s.tier[task]) }
	return s
}

func addRow(spans []lanes.Span, row int) []lanes.Span {
	if n := len(spans); n > 0 && spans[n-1].Hi == row && row-spans[n-1].Lo < spanRows {
		spans[n-1].Hi++
		return spans
	}
	return append(spans, lanes.Span{Lo: row, Hi: row + 1})
}

// Up visits every row after its descendants, and totals what the visits return.
func (s *Schedule) Up(visit Pass) (total Sums) {
	for _, t := range s.tiers {
		total.add(s.share(visit, t, s.upStep))
	}
	total.add(ascend(visit, s.top))
	return total
}

// Down is like Up, but visits every row after its ancestors.
func (s *Schedule) Down(visit Pass) Sums {
	total := descend(visit, s.top)
	for _, t := range slices.Backward(s.tiers) {
		total.add(s.share(visit, t, s.downStep))
	}
	return total
}

func (s *Schedule) share(visit Pass, t tier, step func(task int)) (total Sums) {
	s.visit, s.tier = visit, t
	s.team.Step(step)
	for _, part := range s.parts {
		total.add(part)
	}
	return total
}

// Spans returns all rows, in an order that Up could take on one thread.
func (s *Schedule) Spans() []lanes.Span {
	return append(slices.Concat(slices.Concat(s.tiers...)...), s.top...)
}

func ascend(visit Pass, spans []lanes.Span) (total Sums) {
	for _, rows := range spans {
		total.add(visit(rows))
	}
	return total
}

func descend(visit Pass, spans []lanes.Span) (total Sums) {
	for _, rows := range slices.Backward(spans) {
		total.add(visit(rows))
	}
	return total
}

// Close ends the threads.
func (s *Schedule) Close() { s.team.Close() }
