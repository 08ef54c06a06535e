package chordal

import (
	"errors"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/osmnet/osmnet/solve/chordal/internal/block"
	"github.com/osmnet/osmnet/solve/chordal/internal/cliquetree"
)

// ridge is added to the diagonal of X before it is completed. Near the optimum
// the cliques have low rank, and Algorithm 1 would divide rounding errors by
// pivots that are themselves rounding errors. With the ridge every pivot is at
// least ridge, while no entry of X moves by more than that.
const ridge = 1e-9

// A completion is a positive definite matrix X = F⁻ᴴDF⁻¹ that has given blocks
// on the cliques. F is unit lower triangular with the pattern of the cliques.
type completion []column

// A column holds one column of F, in the order of elimination.
type column struct {
	vertex int32
	// deviation is the square root of the column's entry of D.
	deviation float64
	// rows and values are the entries of F below the diagonal, conjugated.
	rows   []int32
	values []complex128
}

// complete is the paper's Algorithm 1, for blocks that are positive
// semidefinite up to rounding and agree where they overlap.
//
// It finds all the columns that a clique owns from one factorisation. With the
// block in reverse order equal to LLᴴ, row k of L⁻¹ is the conjugate of a column
// of F, in reverse order, divided by the square root of its entry of D.
func complete(tree cliquetree.Tree, blocks []block.Matrix) (completion, error) {
	var columns completion
	work := block.New(tree.Omega())
	for j, c := range tree {
		size := len(c.Vertices)
		factor := work.Resized(size)
		copy(factor.Data, blocks[j].Data)
		slices.Reverse(factor.Data)
		factor.AddIdentity(ridge)
		if !factor.Cholesky() {
			return nil, errors.New("a clique of the relaxation's solution is not positive semidefinite")
		}
		factor.InvertLower()
		for i, vertex := range c.Vertices[:c.Own] {
			k := size - 1 - i
			deviation := 1 / real(factor.Row(k)[k])
			values := slices.Clone(factor.Row(k)[:k])
			slices.Reverse(values)
			cmplxs.ScaleReal(deviation, values)
			columns = append(columns, column{vertex, deviation, c.Vertices[i+1:], values})
		}
	}
	return columns, nil
}

// sample fills s with a complex Gaussian vector whose covariance is 2X,
// from the r of the paper's equation (13).
func (c completion) sample(rng *rand.Rand, s []complex128) {
	for i := range s {
		s[i] = complex(rng.NormFloat64(), rng.NormFloat64())
	}
	c.substitute(s)
}

// substitute replaces r by the s of Fᴴs = D^½ r, by back-substitution:
// equation (20) of the paper.
func (c completion) substitute(r []complex128) {
	for _, col := range slices.Backward(c) {
		s := complex(col.deviation, 0) * r[col.vertex]
		for k, row := range col.rows {
			s -= col.values[k] * r[row]
		}
		r[col.vertex] = s
	}
}
