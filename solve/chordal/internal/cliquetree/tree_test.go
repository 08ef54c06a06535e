package cliquetree

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/testing/testenv"
)

func TestTreesAreDecompositions(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 60).Draw(t, "size")
		ends := rapid.SliceOfN(rapid.IntRange(0, size-1), 2*size, 6*size).Draw(t, "ends")
		g := sparse.NewGraph(size, len(ends)/2, func(k int) (int, int) { return ends[2*k], ends[2*k+1] })
		tree := trial(g, rapid.IntRange(0, 4).Draw(t, "trial"))

		// With one owner for each vertex, separators that lie in their parents
		// give the running intersection.
		owners := make([]int, size)
		for j, c := range tree {
			for _, v := range c.Vertices[:c.Own] {
				owners[v]++
			}
			if c.Parent == NoParent && c.Own == len(c.Vertices) {
				continue
			}
			if c.Parent <= j || len(tree.PlacesInParent(j)) != len(c.Separator()) {
				t.Fatalf("the separator of %v is not in order in a later parent", c)
			}
			if slices.ContainsFunc(tree[j:c.Parent], func(d Clique) bool { return d.Parent > c.Parent || d.Parent == NoParent }) {
				t.Fatalf("the tree is not in postorder after clique %d", j)
			}
		}
		if slices.Min(owners) != 1 || slices.Max(owners) != 1 {
			t.Fatalf("the vertices have %v owners", owners)
		}
		for k := range len(ends) / 2 {
			u, v := int32(ends[2*k]), int32(ends[2*k+1])
			if !slices.ContainsFunc(tree, func(c Clique) bool { return slices.Contains(c.Vertices, u) && slices.Contains(c.Vertices, v) }) {
				t.Fatalf("no clique covers the edge %d–%d", u, v)
			}
		}
	})
}

// twoCliques returns the graph of two cliques of one size with a given overlap.
func twoCliques(size, overlap int) sparse.Graph {
	return sparse.NewGraph(2*size-overlap, 2*size*size, func(k int) (int, int) {
		first := k / (size * size) * (size - overlap)
		return first + k/size%size, first + k%size
	})
}

func TestCliquesMergeOnlyWhereThatIsCheaper(t *testing.T) {
	if tree := InOrder(twoCliques(20, 2)); len(tree) != 2 || tree.Omega() != 20 {
		t.Errorf("cliques that barely overlap became %v", tree)
	}
	if tree := InOrder(twoCliques(20, 19)); len(tree) != 1 || tree.Omega() != 21 {
		t.Errorf("cliques that nearly coincide became %v", tree)
	}
}

func TestImproveBeatsABandedOrder(t *testing.T) {
	const side = 24
	grid := sparse.NewGraph(side*side, 2*side*(side-1), func(k int) (int, int) {
		line, place := k/2/(side-1), k/2%(side-1)
		if k%2 == 0 {
			return line*side + place, line*side + place + 1
		}
		return place*side + line, (place+1)*side + line
	})
	banded := InOrder(grid)
	improved := Improve(t.Context(), grid, banded, 1)
	if improved.Cost() > banded.Cost()/2 {
		t.Errorf("the cost went from %g to %g", banded.Cost(), improved.Cost())
	}
	if diff := cmp.Diff(improved, Improve(t.Context(), grid, banded, 3)); diff != "" {
		t.Errorf("the tree depends on the threads: %s", diff)
	}
}
