// Package schedule shares passes over the rows of a sparse matrix among threads.
package schedule

import (
	"slices"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve/internal/lanes"
)

const (
	// spanRows keeps the vectors of one span in the first-level cache while
	// several kernels pass over them.
	spanRows = 128
	// taskWork is the least work, in factor entries, that pays for a task.
	taskWork = 4000
	maxTasks = 16
	// rowWork is the cost of a row apart from its entries, in entries.
	rowWork = 8
)

// A Pass works on some rows, and returns their share of up to three sums.
type Pass func(rows lanes.Span) Sums

// Sums are what a pass adds up.
type Sums [3]float64

func (s *Sums) add(part Sums) { s[0], s[1], s[2] = s[0]+part[0], s[1]+part[1], s[2]+part[2] }

// A Schedule passes over all rows on several threads, in an order that suits
// triangular solves and Gauss–Seidel sweeps. Whole subtrees of the elimination
// tree go to tasks, which no entry joins; the top stays with the caller.
//
// The tasks depend on the matrix alone, so that sums come out the same at any
// number of threads.
type Schedule struct {
	tasks [][]lanes.Span
	top   []lanes.Span
	team  *parallel.Team

	// The pass under way, and the team's steps for it, which are bound once so
	// that a pass allocates nothing.
	visit            Pass
	parts            []Sums
	upStep, downStep func(task int)
}

// New returns the schedule of an elimination tree in postorder. It must be closed.
func New(tree *sparse.Symbolic, threads int) *Schedule {
	subtree := make([]int, len(tree.Parent))
	total := 0
	for i, parent := range tree.Parent {
		work := int(tree.Count[i]) + rowWork
		total += work
		subtree[i] += work
		if parent != sparse.None {
			subtree[parent] += subtree[i]
		}
	}
	s := &Schedule{tasks: make([][]lanes.Span, min(max(total/taskWork, 1), maxTasks))}
	limit := total / len(s.tasks)
	task, done := 0, 0
	for i, parent := range tree.Parent {
		if subtree[i] > limit {
			s.top = addRow(s.top, i)
			continue
		}
		s.tasks[task] = addRow(s.tasks[task], i)
		// In a postorder, a subtree ends at its root.
		if parent == sparse.None || subtree[parent] > limit {
			done += subtree[i]
			task = min(done/limit, len(s.tasks)-1)
		}
	}
	s.team = parallel.NewTeam(threads, len(s.tasks))
	s.parts = make([]Sums, len(s.tasks))
	s.upStep = func(task int) { s.parts[task] = ascend(s.visit, s.tasks[task]) }
	s.downStep = func(task int) { s.parts[task] = descend(s.visit, s.tasks[task]) }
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
func (s *Schedule) Up(visit Pass) Sums {
	s.visit = visit
	s.team.Step(s.upStep)
	return s.total(ascend(visit, s.top))
}

// Down is like Up, but visits every row after its ancestors.
func (s *Schedule) Down(visit Pass) Sums {
	s.visit = visit
	top := descend(visit, s.top)
	s.team.Step(s.downStep)
	return s.total(top)
}

// Spans returns all rows, in an order that Up could take on one thread.
func (s *Schedule) Spans() []lanes.Span { return append(slices.Concat(s.tasks...), s.top...) }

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

func (s *Schedule) total(top Sums) Sums {
	for _, part := range s.parts {
		top.add(part)
	}
	return top
}

// Close ends the threads.
func (s *Schedule) Close() { s.team.Close() }
