// Package cliquetree finds a tree decomposition on which the interior-point
// method is cheap.
package cliquetree

import (
	"cmp"
	"slices"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// NoParent is the parent of a root.
const NoParent = sparse.None

// A Tree is a tree decomposition, or a forest of them, in postorder. Taking the
// cliques' own vertices in turn gives an order of elimination.
type Tree []Clique

// A Clique is one of the index sets Iⱼ of a tree decomposition, those of the
// paper's equation (16), or a union of several.
type Clique struct {
	// Vertices are in the order of elimination. The first Own of them are in no
	// later clique, and the rest are all in the parent.
	Vertices []int32
	Own      int
	Parent   int
}

// Separator returns the vertices that c shares with its parent.
func (c Clique) Separator() []int32 { return c.Vertices[c.Own:] }

// Omega returns the size of the largest clique, the paper's equation (14).
func (t Tree) Omega() int {
	omega := 0
	for _, c := range t {
		omega = max(omega, len(c.Vertices))
	}
	return omega
}

// PlacesInParent returns where the separator of clique j stands among the
// vertices of its parent. The places ascend.
func (t Tree) PlacesInParent(j int) []int {
	var places []int
	separator := t[j].Separator()
	for place, v := range t[t[j].Parent].Vertices {
		if len(places) < len(separator) && separator[len(places)] == v {
			places = append(places, place)
		}
	}
	return places
}

// fromOrder returns the decomposition of g that a postordered elimination order leads
// to, with cliques merged where one is cheaper than two.
func fromOrder(g sparse.Graph, order []int32) Tree {
	supernodes := sparse.Analyze(g.Permute(order)).Supernodes
	nodes := make([]node, len(supernodes))
	var roots []*node
	for j, s := range supernodes {
		n := &nodes[j]
		n.own, n.separator = slices.Clone(s.Rows[:s.Width]), s.Rows[s.Width:]
		n.absorbChildren()
		if s.Parent == sparse.None {
			roots = append(roots, n)
		} else {
			nodes[s.Parent].children = append(nodes[s.Parent].children, n)
		}
	}
	return flatten(roots, order)
}

// A node is a clique while merging goes on. It names vertices by their places
// in the original order.
type node struct {
	own, separator []int32
	children       []*node
	index          int // in the finished tree
}

// absorbChildren merges children into n for as long as that saves work.
func (n *node) absorbChildren() {
	slices.SortStableFunc(n.children, func(a, b *node) int { return cmp.Compare(n.saving(b), n.saving(a)) })
	var kept []*node
	for _, child := range n.children {
		if n.saving(child) > 0 {
			n.own = append(child.own, n.own...)
			kept = append(kept, child.children...)
		} else {
			kept = append(kept, child)
		}
	}
	n.children = kept
}

func (n *node) saving(child *node) float64 {
	return cost(len(n.own), len(n.separator)) + cost(len(child.own), len(child.separator)) -
		cost(len(n.own)+len(child.own), len(n.separator))
}

// cost estimates the work of one iteration on a clique, in units of one
// floating-point operation of a large matrix product.
func cost(own, shared int) float64 {
	const (
		perFrontEntry = 50    // to form it, and to pass it on to the parent
		perBlockTerm  = 150   // in products and factorisations of the clique's own blocks
		perClique     = 100e3 // in calls and loops, whatever the size
	)
	size := float64(own + shared)
	front, update := size*(size-1), float64(shared)*float64(shared-1)
	return (front*front*front-update*update*update)/3 + perFrontEntry*front*front + perBlockTerm*size*size*size + perClique
}

// Cost estimates the floating-point operations of one iteration.
func (t Tree) Cost() float64 {
	var total float64
	for _, c := range t {
		total += cost(c.Own, len(c.Separator()))
	}
	return total
}

// flatten lists the nodes in postorder, and names their vertices as the graph does.
func flatten(roots []*node, order []int32) Tree {
	var nodes []*node
	for stack := roots; len(stack) > 0; {
		n := stack[len(stack)-1]
		nodes, stack = append(nodes, n), append(stack[:len(stack)-1], n.children...)
	}
	slices.Reverse(nodes)

	rank, next := make([]int32, len(order)), int32(0)
	for j, n := range nodes {
		n.index = j
		for _, v := range n.own {
			rank[v], next = next, next+1
		}
	}
	tree := make(Tree, len(nodes))
	for j, n := range nodes {
		vertices := slices.Concat(n.own, n.separator)
		slices.SortFunc(vertices, func(a, b int32) int { return cmp.Compare(rank[a], rank[b]) })
		for i, v := range vertices {
			vertices[i] = order[v]
		}
		tree[j] = Clique{Vertices: vertices, Own: len(n.own), Parent: NoParent}
		for _, child := range n.children {
			tree[child.index].Parent = j
		}
	}
	return tree
}
