package sparse

// Symbolic is the pattern of the Cholesky factor of any matrix with a given
// graph. It is read-only, so factorisations may share it.
type Symbolic struct {
	Fill
	// Parent is the elimination tree: a later column, or None.
	Parent []int32
	// Count is the number of entries in each column, its diagonal included.
	Count []int32
	// Supernodes partition the columns, in order. After Postorder, their rows
	// are the maximal cliques of the filled graph, and they form a clique tree.
	Supernodes []Supernode

	graph Graph
}

// A Supernode is a run of columns with the same rows below their diagonal block.
type Supernode struct {
	// First is the first column, and Width the number of columns.
	First, Width int32
	// Parent is the index of the later supernode that has Rows[Width] among its
	// columns, and so all of Rows[Width:] among its rows. It is None for a root.
	Parent int32
	// Rows is the pattern of the first column, ascending: the supernode's own
	// columns, and then the separator that it shares with its parent.
	Rows []int32
}

// Analyze finds the pattern of the factor when g's vertices are eliminated in
// their own order. Permute g first, by an order that has been through Postorder.
// The factor and its columns' patterns are equations (15) and (16) of the paper
// that package solve cites.
func Analyze(g Graph) *Symbolic {
	s := &Symbolic{Parent: eliminationTree(g), graph: g}
	s.Count = columnCounts(g, s.Parent)
	s.Fill = fillOf(s.Count)
	s.partition()
	s.listRows()
	return s
}

// partition makes the supernodes, with room for their rows.
func (s *Symbolic) partition() {
	continues := func(j int) bool {
		return j > 0 && int(s.Parent[j-1]) == j && s.Count[j-1] == s.Count[j]+1
	}
	var nodes, rows int
	for j, count := range s.Count {
		if !continues(j) {
			nodes++
			rows += int(count)
		}
	}
	s.Supernodes = make([]Supernode, 0, nodes)
	room := make([]int32, rows)
	for j, count := range s.Count {
		if !continues(j) {
			s.Supernodes = append(s.Supernodes, Supernode{First: int32(j), Parent: None, Rows: room[:0:count]})
			room = room[count:]
		}
		s.Supernodes[len(s.Supernodes)-1].Width++
	}
}

// listRows appends each row to the supernodes on the tree paths from its earlier
// neighbours up to itself, which leaves the lists sorted.
func (s *Symbolic) listRows() {
	owner := owners(s.Supernodes, len(s.Parent))
	for k := range s.Supernodes {
		node := &s.Supernodes[k]
		if p := s.Parent[node.First+node.Width-1]; p != None {
			node.Parent = owner[p]
		}
	}
	lastRow := allNone(len(s.Supernodes))
	add := func(k, row int32) {
		lastRow[k] = row
		s.Supernodes[k].Rows = append(s.Supernodes[k].Rows, row)
	}
	for i := range int32(len(owner)) {
		add(owner[i], i)
		for _, j := range s.graph.Neighbors(int(i)) {
			if j > i {
				break
			}
			for k := owner[j]; lastRow[k] != i; k = s.Supernodes[k].Parent {
				add(k, i)
			}
		}
	}
}

// owners returns the index of the node that holds each column.
func owners(nodes []Supernode, columns int) []int32 {
	owner := make([]int32, columns)
	for k, node := range nodes {
		for j := range node.Width {
			owner[node.First+j] = int32(k)
		}
	}
	return owner
}
