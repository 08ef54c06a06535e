package sparse

// None stands for the parent of a root.
const None = -1

// Fill measures the Cholesky factor L that an order leads to.
type Fill struct {
	// Omega is the largest number of entries in a column, its diagonal
	// included: the size of the largest clique, or the tree width plus one.
	// It is the ω of the paper's equation (14).
	Omega int
	// Nonzeros counts the entries of L, with its diagonal.
	Nonzeros int
	// Flops sums the squared column counts. A real Cholesky factorisation takes
	// about that many operations, a real LU twice and a complex Cholesky four
	// times as many.
	Flops float64
}

// Postorder returns an order with the same factor as the given one in which
// each subtree of the elimination tree is contiguous and supernodes are as wide
// as they can be, and the size of that factor. It takes nearly linear time in
// the size of g, however large the factor.
func Postorder(g Graph, order []int32) ([]int32, Fill) {
	g = g.Permute(order)
	parent := eliminationTree(g)
	count := columnCounts(g, parent)
	return gather(order, postorder(parent, count)), fillOf(count)
}

func fillOf(count []int32) Fill {
	var f Fill
	for _, c := range count {
		f.Omega = max(f.Omega, int(c))
		f.Nonzeros += int(c)
		f.Flops += float64(int64(c) * int64(c))
	}
	return f
}

// eliminationTree returns the row of the first entry below the diagonal in each
// column of the factor, by Liu's algorithm: p(j) of the paper's equation (17).
func eliminationTree(g Graph) []int32 {
	parent := make([]int32, g.Size())
	ancestor := make([]int32, g.Size())
	for i := range int32(g.Size()) {
		parent[i], ancestor[i] = None, None
		for _, j := range g.Neighbors(int(i)) {
			if j > i {
				break
			}
			for j != i {
				above := ancestor[j]
				ancestor[j] = i
				if above == None {
					parent[j] = i
					break
				}
				j = above
			}
		}
	}
	return parent
}

// postorder lists a forest, whose parents exceed their children, with each
// vertex straight after its subtree. Given weights, a heaviest child comes last.
func postorder(parent, weight []int32) []int32 {
	size := make([]int32, len(parent))
	lastChild := allNone(len(parent))
	for j, p := range parent {
		size[j]++
		if p == None {
			continue
		}
		size[p] += size[j]
		if weight == nil || lastChild[p] == None || weight[j] >= weight[lastChild[p]] {
			lastChild[p] = int32(j)
		}
	}
	// Each subtree takes the end of what is left of its parent's range.
	order := make([]int32, len(parent))
	place, free := make([]int32, len(parent)), make([]int32, len(parent))
	freeForRoots := int32(len(parent))
	for j := int32(len(parent)) - 1; j >= 0; j-- {
		switch p := parent[j]; {
		case p == None:
			place[j] = freeForRoots - 1
			freeForRoots -= size[j]
		case lastChild[p] == j:
			place[j] = place[p] - 1
		default:
			place[j] = free[p] - 1
			free[p] -= size[j]
		}
		order[place[j]] = j
		if c := lastChild[j]; c != None {
			free[j] = place[j] - size[c]
		}
	}
	return order
}

// columnCounts returns the number of entries in each column of the factor, after
// Gilbert, Ng and Peyton. Row i of the factor is the union of the tree paths from
// i's earlier neighbours to i. Put +1 on each of these vertices, and -1 where
// successive paths meet and above i: a sum over the subtree of j is then 1
// exactly if row i holds column j.
func columnCounts(g Graph, parent []int32) []int32 {
	count := make([]int32, len(parent))
	previous := allNone(len(parent))
	// unfinished leads from a vertex to its lowest ancestor yet to be finished.
	unfinished := allNone(len(parent))
	for _, j := range postorder(parent, nil) {
		if previous[j] == None {
			count[j]++
		}
		for _, i := range g.Neighbors(int(j)) {
			if i < j {
				continue
			}
			count[j]++
			if previous[i] != None {
				count[findRoot(unfinished, previous[i])]--
			}
			previous[i] = j
		}
		if p := parent[j]; p != None {
			count[p] += count[j] - 1
			unfinished[j] = p
		}
	}
	return count
}

// findRoot follows links from v to their end, and shortens the path.
func findRoot(link []int32, v int32) int32 {
	root := v
	for link[root] != None {
		root = link[root]
	}
	for v != root {
		v, link[v] = link[v], root
	}
	return root
}

func allNone(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = None
	}
	return s
}
