package sparse_test

import (
	"slices"
	"testing"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/linalg/sparse/graphtest"
)

// eliminate returns the rows of each column of the factor by the definition:
// eliminating a vertex joins its later neighbours.
func eliminate(g sparse.Graph) [][]int32 {
	n := g.Size()
	joined, columns := make([]bool, n*n), make([][]int32, n)
	for _, arc := range graphtest.Arcs(g) {
		joined[arc[0]*n+arc[1]] = true
	}
	for j := range n {
		for i := j; i < n; i++ {
			if i == j || joined[j*n+i] {
				columns[j] = append(columns[j], int32(i))
			}
		}
		for k, a := range columns[j] {
			for _, b := range columns[j][k:] {
				joined[int(a)*n+int(b)] = true
			}
		}
	}
	return columns
}

func TestAnalyzeMatchesEliminationByDefinition(t *testing.T) {
	for name, g := range graphtest.Samples() {
		for _, g := range []sparse.Graph{g, ordered(g)} {
			s, columns := sparse.Analyze(g), eliminate(g)
			var got [][]int32
			for _, node := range s.Supernodes {
				for k := range node.Width {
					got = append(got, node.Rows[k:])
				}
			}
			if !slices.EqualFunc(got, columns, slices.Equal) {
				t.Errorf("%s: the supernodes have the wrong rows", name)
			}
			var want sparse.Fill
			for j, rows := range columns {
				want.Omega = max(want.Omega, len(rows))
				want.Nonzeros += len(rows)
				want.Flops += float64(len(rows) * len(rows))
				if parent := append(rows, sparse.None)[1]; s.Parent[j] != parent || int(s.Count[j]) != len(rows) {
					t.Fatalf("%s: column %d has parent %d and count %d; its rows are %v", name, j, s.Parent[j], s.Count[j], rows)
				}
			}
			if s.Fill != want {
				t.Errorf("%s: got %+v, want %+v", name, s.Fill, want)
			}
		}
	}
}

func TestPostorderKeepsTheFillAndMakesACliqueTree(t *testing.T) {
	for name, g := range graphtest.Samples() {
		var shuffled []int32
		for _, v := range newRand(1).Perm(g.Size()) {
			shuffled = append(shuffled, int32(v))
		}
		order, fill := sparse.Postorder(g, shuffled)
		s := sparse.Analyze(g.Permute(order))
		if before := sparse.Analyze(g.Permute(shuffled)).Fill; fill != before || s.Fill != before {
			t.Errorf("%s: the fill was %+v, is %+v, and is reported as %+v", name, before, s.Fill, fill)
		}
		// In a postorder, the vertices between a child and its parent descend from the parent.
		for j, parent := range s.Parent {
			if parent != sparse.None && slices.ContainsFunc(s.Parent[j:parent], func(p int32) bool { return p == sparse.None || p > parent }) {
				t.Fatalf("%s: the subtree of %d is not contiguous", name, parent)
			}
		}
		for k, node := range s.Supernodes {
			separator := node.Rows[node.Width:]
			if node.Parent == sparse.None {
				if len(separator) > 0 {
					t.Fatalf("%s: the root %d has a separator", name, k)
				}
				continue
			}
			above := s.Supernodes[node.Parent].Rows
			if len(separator) >= len(above) || slices.ContainsFunc(separator, func(i int32) bool { return !slices.Contains(above, i) }) {
				t.Fatalf("%s: the separator of %d is no proper subset of its parent", name, k)
			}
		}
	}
}
