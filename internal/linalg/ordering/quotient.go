package ordering

import (
	"context"
	"slices"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// pollSteps is the number of pivots between looks at the context.
const pollSteps = 1024

// A quotientGraph is a graph part way through elimination, as in Amestoy, Davis
// and Duff's approximate minimum degree method. A vertex starts as a variable.
// Once eliminated it is an element, which stands for the clique of its
// neighbours without listing the clique's edges. Variables with the same
// neighbours are merged, and counted by their weight.
type quotientGraph struct {
	nodes []node
	// lists holds the lists of all nodes. A variable's never grows, and an
	// element's is appended when it is formed.
	lists []int32
	// queue holds the current stage's variables by score, and waiting counts them.
	queue          buckets
	stage, waiting int32
	score          scoreFunc
	// remaining is the total weight of the variables.
	remaining int32
	order     []int32

	// step numbers the pivots, for the stamps in nodes.
	step int32
	// The variables merged into v follow it in a ring, through merged.
	merged []int32
	// Variables with the same hash of their lists are chained through sameHash.
	hashHead, sameHash []int32
	// listed is all false, but for one variable's list during absorbTwins.
	listed []bool
}

type node struct {
	// The node's list is lists[start:][:length]. A variable lists its elements,
	// then the variables that are next to it other than through them. An element
	// lists its variables.
	start            int
	length, elements int32
	// weight counts a variable's vertices. It is zero for any other node.
	weight int32
	// degree bounds the weight of a variable's neighbours from above. For an
	// element it is the weight of its variables, or zero once it is absorbed.
	degree int32
	// stamp is the last step at which a variable was next to the pivot, or at
	// which an element's outside was set.
	stamp int32
	// outside is the weight of an element's variables that are not next to the
	// pivot. A variable keeps its hash here.
	outside int32
	// stage is when a variable may become the pivot.
	stage int32
}

// eliminateGreedily orders the vertices of one stage after another, each time
// taking the one with the least score. It ignores the vertices in no stage.
func eliminateGreedily(ctx context.Context, g sparse.Graph, stages [][]int32, score scoreFunc) ([]int32, error) {
	q := newQuotientGraph(g, stages, score)
	for stage, vertices := range stages {
		q.stage = int32(stage)
		for _, v := range vertices {
			if q.nodes[v].weight > 0 {
				q.enqueue(v, 0)
			}
		}
		for q.waiting > 0 {
			if q.step%pollSteps == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			q.waiting--
			q.eliminate(q.queue.pop())
		}
	}
	return q.order, nil
}

func newQuotientGraph(g sparse.Graph, stages [][]int32, score scoreFunc) *quotientGraph {
	n := g.Size()
	q := &quotientGraph{
		nodes:    make([]node, n),
		lists:    append(make([]int32, 0, 2*len(g.Index)+n), g.Index...),
		queue:    newBuckets(n, scoreRange*n+1),
		score:    score,
		order:    make([]int32, 0, n),
		merged:   identity(n),
		hashHead: filled(n, none),
		sameHash: make([]int32, n),
		listed:   make([]bool, n),
	}
	for stage, vertices := range stages {
		q.remaining += int32(len(vertices))
		for _, v := range vertices {
			length := g.Start[v+1] - g.Start[v]
			q.nodes[v] = node{start: int(g.Start[v]), length: length, weight: 1, degree: length, stage: int32(stage)}
		}
	}
	for v := range q.nodes {
		if q.nodes[v].weight == 0 {
			for _, u := range g.Neighbors(v) {
				q.nodes[u].degree--
			}
		}
	}
	return q
}

func (q *quotientGraph) list(v int32) []int32 {
	return q.lists[q.nodes[v].start:][:q.nodes[v].length]
}

// enqueue queues v if its stage has come. The weight joined of its neighbours
// is known to form a clique.
func (q *quotientGraph) enqueue(v, joined int32) {
	if variable := &q.nodes[v]; variable.stage == q.stage {
		q.queue.insert(v, q.score(variable.degree, joined, variable.weight))
		q.waiting++
	}
}

func (q *quotientGraph) eliminate(pivot int32) {
	q.step++
	q.appendToOrder(pivot)
	clique := q.formElement(pivot)
	q.measureElements(clique)
	for _, v := range clique {
		q.updateVariable(v, pivot)
	}
	q.mergeTwins(clique)
	q.requeue(pivot)
}

// appendToOrder puts the vertices of the variable v next in the order.
func (q *quotientGraph) appendToOrder(v int32) {
	for u := v; q.nodes[v].weight > 0; u = q.merged[u] {
		q.order = append(q.order, u)
		q.nodes[v].weight--
		q.remaining--
	}
}

// formElement turns the pivot into an element that absorbs those next to it. It
// returns the element's variables, which it takes off the queue.
func (q *quotientGraph) formElement(pivot int32) []int32 {
	start := len(q.lists)
	p, list := &q.nodes[pivot], q.list(pivot)
	for _, e := range list[:p.elements] {
		if q.nodes[e].degree > 0 {
			q.addToElement(q.list(e))
			q.nodes[e].degree = 0
		}
	}
	q.addToElement(list[p.elements:])
	p.start, p.length = start, int32(len(q.lists)-start)
	return q.lists[start:]
}

// addToElement adds variables to the element being formed.
func (q *quotientGraph) addToElement(variables []int32) {
	for _, v := range variables {
		if node := &q.nodes[v]; node.weight > 0 && node.stamp != q.step {
			node.stamp = q.step
			q.lists = append(q.lists, v)
			if node.stage == q.stage {
				q.queue.remove(v)
				q.waiting--
			}
		}
	}
}

// measureElements sets outside for each element that meets the clique.
func (q *quotientGraph) measureElements(clique []int32) {
	for _, v := range clique {
		weight := q.nodes[v].weight
		for _, e := range q.list(v)[:q.nodes[v].elements] {
			element := &q.nodes[e]
			if element.stamp != q.step {
				element.stamp, element.outside = q.step, element.degree
			}
			element.outside -= weight
		}
	}
}

// updateVariable drops from v's list what the pivot's element now covers, adds
// that element, and bounds the weight of v's neighbours outside it. If there are
// none, v is eliminated along with the pivot at no cost.
func (q *quotientGraph) updateVariable(v, pivot int32) {
	variable, list := &q.nodes[v], q.list(v)
	var kept, degree int
	var hash uint32
	for _, e := range list[:variable.elements] {
		element := &q.nodes[e]
		if element.outside <= 0 {
			element.degree = 0
			continue
		}
		degree += int(element.outside)
		hash += uint32(e)
		list[kept] = e
		kept++
	}
	elements := kept
	for _, u := range list[variable.elements:] {
		if other := &q.nodes[u]; other.weight > 0 && other.stamp != q.step {
			degree += int(other.weight)
			hash += uint32(u)
			list[kept] = u
			kept++
		}
	}
	if kept == 0 {
		q.appendToOrder(v)
		return
	}
	// There is room, as the pivot or an element that it absorbed has been dropped.
	list[kept] = list[elements]
	list[elements] = list[0]
	list[0] = pivot
	variable.length, variable.elements = int32(kept+1), int32(elements+1)
	variable.degree = int32(min(int(variable.degree), degree))
	variable.outside = int32(hash % uint32(len(q.hashHead)))
	q.sameHash[v], q.hashHead[variable.outside] = q.hashHead[variable.outside], v
}

// requeue completes the pivot's element, and the degrees of its variables.
func (q *quotientGraph) requeue(pivot int32) {
	clique := slices.DeleteFunc(q.list(pivot), func(v int32) bool { return q.nodes[v].weight == 0 })
	var weight int32
	for _, v := range clique {
		weight += q.nodes[v].weight
	}
	for _, v := range clique {
		variable := &q.nodes[v]
		variable.degree = min(variable.degree+weight, q.remaining) - variable.weight
		q.enqueue(v, weight-variable.weight)
	}
	p := &q.nodes[pivot]
	p.length, p.degree = int32(len(clique)), weight
	q.lists = q.lists[:p.start+len(clique)]
}
