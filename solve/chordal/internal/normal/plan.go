package normal

import (
	"slices"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve/chordal/internal/cliquetree"
)

// A plan fixes the order of work on a tree and the place of every front in
// memory, so that the memory needed is known before any of it is taken.
type plan struct {
	fronts []*front
	// subtrees are independent of each other and hold only small fronts, in postorder.
	subtrees [][]*front
	// top holds the large fronts and their ancestors, in postorder.
	top []*front
	// subtreeStack and topStack count the values that updates take at once.
	subtreeStack, topStack int
}

func newPlan(tree cliquetree.Tree) *plan {
	p := &plan{fronts: make([]*front, len(tree))}
	for j, c := range tree {
		p.fronts[j] = newFront(j, c)
	}
	inTop := make([]bool, len(tree))
	for j, f := range p.fronts {
		inTop[j] = inTop[j] || f.order >= largeFront
		if parent := tree[j].Parent; parent != cliquetree.NoParent {
			f.parent = p.fronts[parent]
			f.parent.children = append(f.parent.children, f)
			inTop[parent] = inTop[parent] || inTop[j]
		}
	}
	first := 0 // of the subtree at hand
	for j, f := range p.fronts {
		switch {
		case inTop[j]:
			p.top = append(p.top, f)
			first = j + 1
		case f.parent == nil || inTop[f.parent.clique]:
			f.outsideStack = true
			p.subtrees = append(p.subtrees, p.fronts[first:j+1])
			p.subtreeStack = max(p.subtreeStack, planStack(p.fronts[first:j+1]))
			first = j + 1
		}
	}
	p.topStack = planStack(p.top)
	return p
}

// planStack places the updates of fronts in postorder in a stack with two ends,
// and returns its size. A front and its children use opposite ends, so an update
// is built where it stays and no gap opens when the children's are released.
func planStack(fronts []*front) int {
	for _, f := range slices.Backward(fronts) {
		if f.parent != nil {
			f.stackEnd = 1 - f.parent.stackEnd
		}
	}
	var used [2]int
	size := 0
	for _, f := range fronts {
		if !f.outsideStack {
			f.stackOffset = used[f.stackEnd]
			used[f.stackEnd] += valueCount(f.update)
		}
		size = max(size, used[0]+used[1])
		for _, child := range f.children {
			if !child.outsideStack {
				used[child.stackEnd] -= valueCount(child.update)
			}
		}
	}
	return size
}

// placeUpdate gives f's update its planned place in the stack.
func (f *front) placeUpdate(stack []float64) {
	switch {
	case f.outsideStack:
	case f.stackEnd == 0:
		place(f.update, stack[f.stackOffset:])
	default:
		place(f.update, stack[len(stack)-f.stackOffset-valueCount(f.update):])
	}
}

// valuesOutsideStack returns the number of values that f holds outside any stack.
func (f *front) valuesOutsideStack() int {
	if f.outsideStack {
		return f.order + valueCount(f.factor) + valueCount(f.update)
	}
	return f.order + valueCount(f.factor)
}

// Bytes returns the memory that [New] takes for a tree. For cliques so large
// that even the plan would be, it returns that of the largest front alone.
func Bytes(tree cliquetree.Tree, threads int) float64 {
	const largestPlanned = 1000
	if omega := float64(tree.Omega()); omega > largestPlanned {
		order := omega * (omega - 1)
		return 8 * order * order / 2
	}
	p := newPlan(tree)
	bytes := 8 * float64(p.topStack+p.workers(threads)*p.subtreeStack)
	for _, f := range p.fronts {
		bytes += 8*float64(f.valuesOutsideStack()) + 4*float64((f.order-f.pivots)/2)
	}
	return bytes
}

// workers returns how many subtrees can be at work at once.
func (p *plan) workers(threads int) int { return min(parallel.Threads(threads), len(p.subtrees)) }

// New takes all the memory for the equations of a tree. Zero threads means GOMAXPROCS.
func New(tree cliquetree.Tree, threads int) *Equations {
	p := newPlan(tree)
	e := &Equations{plan: p, threads: threads, topStack: make([]float64, p.topStack)}
	for range p.workers(threads) {
		e.stacks = append(e.stacks, make([]float64, p.subtreeStack))
	}
	for j, f := range p.fronts {
		data := make([]float64, f.valuesOutsideStack())
		f.vector, data = data[:f.order], data[f.order:]
		place(f.factor, data)
		if f.outsideStack {
			place(f.update, data[valueCount(f.factor):])
		}
		if f.parent != nil {
			f.mapToParent(tree.PlacesInParent(j))
		}
	}
	return e
}
