package model

// A direction is a way of following turns: with the traffic or against it.
type direction bool

const (
	forward  direction = true
	backward direction = false
)

// reach extends a set of links, in place, by all to which turns with a
// positive ratio lead from it, and returns it.
func (n *Network) reach(index *Index, marked []bool, way direction) []bool {
	next := groupBy(len(n.Links), len(n.Turns), func(i int) (int32, int32) {
		t := n.Turns[i]
		from, to := int32(index.Link(t.From)), int32(index.Link(t.To))
		switch {
		case t.Ratio == 0:
			return from, from
		case way == backward:
			return to, from
		}
		return from, to
	})
	var stack []int32
	for link, isMarked := range marked {
		if isMarked {
			stack = append(stack, int32(link))
		}
	}
	for len(stack) > 0 {
		link := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, other := range next.of(link) {
			if !marked[other] {
				marked[other] = true
				stack = append(stack, other)
			}
		}
	}
	return marked
}

// leadOut marks the links from which some traffic leaves the network.
func (n *Network) leadOut(index *Index) []bool {
	staying := make([]float64, len(n.Links))
	for _, t := range n.Turns {
		staying[index.Link(t.From)] += t.Ratio
	}
	marked := make([]bool, len(n.Links))
	for i, share := range staying {
		marked[i] = share*(1-n.Links[i].SinkRatio) < 1-ratioSlack
	}
	return marked
}

// parts counts the connected components of the intersections, by union-find.
func (n *Network) parts() int {
	position := n.intersectionPositions()
	parent := make([]int32, len(n.Intersections))
	for i := range parent {
		parent[i] = int32(i)
	}
	root := func(i int32) int32 {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	parts := len(parent)
	for i := range n.Links {
		from, to := position.of(int64(n.Links[i].From)), position.of(int64(n.Links[i].To))
		if from < 0 || to < 0 {
			continue
		}
		if a, b := root(int32(from)), root(int32(to)); a != b {
			parent[max(a, b)] = min(a, b)
			parts--
		}
	}
	return parts
}

func (n *Network) linkIDs(marked []bool) []LinkID {
	var ids []LinkID
	for i, isMarked := range marked {
		if isMarked {
			ids = append(ids, n.Links[i].ID)
		}
	}
	return ids
}

func not(marked []bool) []bool {
	complement := make([]bool, len(marked))
	for i, isMarked := range marked {
		complement[i] = !isMarked
	}
	return complement
}
