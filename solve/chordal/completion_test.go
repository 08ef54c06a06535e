package chordal

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/solve/chordal/internal/block"
	"github.com/osmnet/osmnet/solve/chordal/internal/cliquetree"
)

// factorOf returns the rows of V = F⁻ᴴD^½, for which the completion is VVᴴ.
func factorOf(c completion) [][]complex128 {
	rows := make([][]complex128, len(c))
	for k := range c {
		column := make([]complex128, len(c))
		column[k] = 1
		c.substitute(column)
		for i, v := range column {
			rows[i] = append(rows[i], v)
		}
	}
	return rows
}

func TestCompletionOfAPathByHand(t *testing.T) {
	tree := cliquetree.Tree{{Vertices: []int32{0, 1}, Own: 1, Parent: 1}, {Vertices: []int32{1, 2}, Own: 2, Parent: cliquetree.NoParent}}
	c, err := complete(tree, []block.Matrix{
		{Size: 2, Data: []complex128{1, 0.5i, -0.5i, 1}},
		{Size: 2, Data: []complex128{1, 0.8, 0.8, 1}},
	})
	if err != nil {
		t.Fatal(err)
	}
	// Given vertex 1, the ends are independent, so their correlation is the product.
	v := factorOf(c)
	if corner := cmplxs.Dot(v[2], v[0]); cmplx.Abs(corner-0.4i) > 1e-8 {
		t.Errorf("X[0,2] = %v, want 0.4i", corner)
	}
}

// unitVectors returns vectors in which all but the first rank entries are damped by tail.
func unitVectors(count, rank int, tail float64) [][]complex128 {
	rng := rand.New(rand.NewPCG(uint64(rank), 1))
	vectors := make([][]complex128, count)
	for i := range vectors {
		v := make([]complex128, 20)
		for k := range v {
			v[k] = complex(rng.NormFloat64(), rng.NormFloat64())
		}
		cmplxs.ScaleReal(tail, v[rank:])
		cmplxs.ScaleReal(1/cmplxs.Norm(v, 2), v)
		vectors[i] = v
	}
	return vectors
}

func TestCompletionKeepsTheBlocksAtAnyRank(t *testing.T) {
	// A band makes a long chain of cliques, along which errors would grow.
	const size, band = 200, 8
	tree := cliquetree.InOrder(sparse.NewGraph(size, size*band, func(k int) (int, int) { return k / band, min(k/band+k%band+1, size-1) }))
	for _, rank := range []int{1, 3} {
		for _, tail := range []float64{1, 1e-3, 1e-5, 1e-8, 0} {
			vectors, blocks := unitVectors(size, rank, tail), newBlocks(tree)
			gram := func(v [][]complex128, j, k int) complex128 {
				vertices := tree[j].Vertices
				return cmplxs.Dot(v[vertices[k%len(vertices)]], v[vertices[k/len(vertices)]])
			}
			for j, b := range blocks {
				for k := range b.Data {
					b.Data[k] = gram(vectors, j, k)
				}
			}
			c, err := complete(tree, blocks)
			if err != nil {
				t.Fatalf("rank %d, tail %g: %v", rank, tail, err)
			}
			factor, worst := factorOf(c), 0.0
			for j, b := range blocks {
				for k, want := range b.Data {
					worst = math.Max(worst, cmplx.Abs(gram(factor, j, k)-want))
				}
			}
			if !(worst < 2*ridge) {
				t.Errorf("rank %d, tail %g: an entry moved by %g", rank, tail, worst)
			}
		}
	}
}
