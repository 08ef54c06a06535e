package chordal

import (
	"math/cmplx"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/solve/chordal/internal/block"
	"github.com/osmnet/osmnet/solve/chordal/internal/cliquetree"
)

// newBlocks returns a zero block for each clique.
func newBlocks(tree cliquetree.Tree) []block.Matrix {
	blocks := make([]block.Matrix, len(tree))
	for j, c := range tree {
		blocks[j] = block.New(len(c.Vertices))
	}
	return blocks
}

// convert is the clique-tree conversion of the objective, as in equation (18)
// of the paper. It returns blocks Mⱼ that add up to m off its diagonal: each
// entry goes to the clique that owns the first of its row and column.
func convert(m *sparse.Hermitian, tree cliquetree.Tree) []block.Matrix {
	blocks := newBlocks(tree)
	const eliminated = -1
	place := make([]int, m.Size())
	for j, c := range tree {
		for i, v := range c.Vertices {
			place[v] = i
		}
		for a, v := range c.Vertices[:c.Own] {
			place[v] = eliminated
			for k := m.Start[v]; k < m.Start[v+1]; k++ {
				if b := place[m.Index[k]]; b != eliminated {
					blocks[j].Row(a)[b], blocks[j].Row(b)[a] = m.Value[k], cmplx.Conj(m.Value[k])
				}
			}
		}
	}
	return blocks
}
