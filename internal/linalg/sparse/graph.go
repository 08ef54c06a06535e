package sparse

import "slices"

// A Graph is the off-diagonal pattern of a structurally symmetric matrix. The
// neighbours of vertex i are Index[Start[i]:Start[i+1]], ascending, without i.
type Graph struct {
	Start []int32
	Index []int32
}

// NewGraph returns the graph on size vertices whose edges are edge(0) to
// edge(count-1). Loops and repeats are dropped. It takes linear time.
func NewGraph(size, count int, edge func(k int) (i, j int)) Graph {
	g, _, _ := compress(size, count, func(k int) (int, int, float64, float64) {
		i, j := edge(k)
		return i, j, 0, 0
	})
	return g
}

// Size returns the number of vertices.
func (g Graph) Size() int { return len(g.Start) - 1 }

// Neighbors returns the vertices next to i. The caller must not change them.
func (g Graph) Neighbors(i int) []int32 { return g.Index[g.Start[i]:g.Start[i+1]] }

// Permute returns the graph in which vertex k is g's vertex order[k].
func (g Graph) Permute(order []int32) Graph {
	return g.permute(order, func(_, _ int32) {})
}

// permute is Permute, and calls mirror for each entry: the entry at the new
// index to is the transpose of the one at the old index from. Transposing is
// what leaves the rows sorted.
func (g Graph) permute(order []int32, mirror func(to, from int32)) Graph {
	p := Graph{Start: make([]int32, len(g.Start)), Index: make([]int32, len(g.Index))}
	next := make([]int32, len(order))
	for k, v := range order {
		next[v] = p.Start[k]
		p.Start[k+1] = p.Start[k] + g.Start[v+1] - g.Start[v]
	}
	for k, v := range order {
		for from := g.Start[v]; from < g.Start[v+1]; from++ {
			u := g.Index[from]
			p.Index[next[u]] = int32(k)
			mirror(next[u], from)
			next[u]++
		}
	}
	return p
}

// scalar is the type of a matrix entry.
type scalar interface{ float64 | complex128 }

// compress gathers triplets into sorted rows by two counting sorts. Off the
// diagonal, a triplet adds value at (i, j) and mirror at (j, i).
func compress[T scalar](size, count int, entry func(k int) (i, j int, value, mirror T)) (g Graph, values, diagonal []T) {
	start := make([]int32, size+1)
	for k := range count {
		if i, j, _, _ := entry(k); i != j {
			start[i+1]++
			start[j+1]++
		}
	}
	accumulate(start)

	diagonal = make([]T, size)
	rows, byColumn := make([]int32, start[size]), make([]T, start[size])
	next := slices.Clone(start)
	for k := range count {
		i, j, value, mirror := entry(k)
		if i == j {
			diagonal[i] += value
			continue
		}
		rows[next[j]], byColumn[next[j]] = int32(i), value
		rows[next[i]], byColumn[next[i]] = int32(j), mirror
		next[i]++
		next[j]++
	}

	g = Graph{Start: distinctStarts(start, rows)}
	g.Index, values = make([]int32, g.Start[size]), make([]T, g.Start[size])
	copy(next, g.Start)
	for j := range int32(size) {
		for k := start[j]; k < start[j+1]; k++ {
			i := rows[k]
			if next[i] == g.Start[i] || g.Index[next[i]-1] != j {
				g.Index[next[i]] = j
				next[i]++
			}
			values[next[i]-1] += byColumn[k]
		}
	}
	return g, values, diagonal
}

// distinctStarts returns where the lists would start without their repeats.
func distinctStarts(start, index []int32) []int32 {
	distinct := make([]int32, len(start))
	seenIn := make([]int32, len(start))
	for list := int32(1); int(list) < len(start); list++ {
		for _, i := range index[start[list-1]:start[list]] {
			if seenIn[i] != list {
				seenIn[i] = list
				distinct[list]++
			}
		}
	}
	accumulate(distinct)
	return distinct
}

// accumulate replaces counts by their running sums.
func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// find returns the index of the entry (i, j), which must be in the pattern.
func (g Graph) find(i, j int32) int {
	k, _ := slices.BinarySearch(g.Neighbors(int(i)), j)
	return int(g.Start[i]) + k
}
