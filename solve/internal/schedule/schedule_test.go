package schedule

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/solve/internal/lanes"
)

// binaryTree returns the elimination tree of a grid dissected so many times, in postorder.
func binaryTree(levels int) *sparse.Symbolic {
	tree := new(sparse.Symbolic)
	var grow func(levels int) int32
	grow = func(levels int) int32 {
		var children []int32
		if levels > 1 {
			children = []int32{grow(levels - 1), grow(levels - 1)}
		}
		for range 1 << (levels / 2) {
			root := int32(len(tree.Parent))
			tree.Parent = append(tree.Parent, sparse.None)
			for _, child := range children {
				tree.Parent[child] = root
			}
			children = []int32{root}
		}
		return children[0]
	}
	grow(levels)
	return tree
}

func TestPassesFollowTheTree(t *testing.T) {
	tree := binaryTree(16)
	s := New(tree, 4)
	defer s.Close()
	if len(s.tiers) < 3 || len(s.top) == 0 {
		t.Fatalf("the tree is not shared out: %d tiers, and the top %v", len(s.tiers), s.top)
	}
	inTurn := func(visit Pass) (total Sums) { return ascend(visit, s.Spans()) }
	for name, run := range map[string]func(Pass) Sums{"Up": s.Up, "Down": s.Down, "Spans": inTurn} {
		var clock atomic.Int64
		visited := make([]int64, len(tree.Parent))
		total := run(func(rows lanes.Span) Sums {
			now := clock.Add(1)
			for i := rows.Lo; i < rows.Hi; i++ {
				visited[i] = now
			}
			return Sums{float64(rows.Hi - rows.Lo)}
		})
		if int(total[0]) != len(visited) || slices.Contains(visited, 0) {
			t.Errorf("%s does not visit each of %d rows once: it makes %v visits", name, len(visited), total[0])
		}
		for i, parent := range tree.Parent[:len(visited)-1] {
			first, second := visited[i], visited[parent]
			if name == "Down" {
				first, second = second, first
			}
			if first > second {
				t.Fatalf("%s visits row %d and its parent %d in the wrong order", name, i, parent)
			}
		}
	}
}
