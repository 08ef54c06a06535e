package chordal

import (
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve/chordal/internal/block"
	"github.com/osmnet/osmnet/solve/chordal/internal/cliquetree"
	"github.com/osmnet/osmnet/solve/chordal/internal/normal"
)

// An interiorPoint is a strictly feasible pair of points of the converted
// problem, for a matrix M with a zero diagonal, and of its dual:
//
//	minimise Σ tr(MⱼXⱼ)  subject to  Xⱼ = PⱼXPⱼᵀ ⪰ 0, diag(X) = 1
//	maximise Σ y         subject to  Σ PⱼᵀSⱼPⱼ = M − diag(y), Sⱼ ⪰ 0
//
// where Pⱼ picks the rows of clique j. The first is the paper's equation (18),
// which is (21) in canonical form and (22) dualized. The equalities of (22) are
// substituted: the free variables are the entries of X off the diagonal that lie
// in a clique, and the blocks Xⱼ are their slacks. So the blocks keep a unit
// diagonal and meet the overlap constraints (19) exactly.
//
// Every slice of blocks has one for each clique.
type interiorPoint struct {
	size int // of M
	tree cliquetree.Tree
	cost []block.Matrix // the Mⱼ
	x, s []block.Matrix

	// The rest serves the step at hand.
	inverse   []block.Matrix // of x
	target    []block.Matrix // what s is to become, if x stays
	dx, ds    []block.Matrix
	equations *normal.Equations
	damping   float64

	threads int
	scratch [][2]block.Matrix // for each worker
	terms   []float64
}

func newInteriorPoint(m *sparse.Hermitian, tree cliquetree.Tree, threads int) *interiorPoint {
	p := &interiorPoint{
		size: m.Size(), tree: tree, cost: convert(m, tree),
		x: newBlocks(tree), s: newBlocks(tree),
		inverse: newBlocks(tree), target: newBlocks(tree), dx: newBlocks(tree), ds: newBlocks(tree),
		equations: normal.New(tree, threads),
		threads:   threads, terms: make([]float64, len(tree)),
	}
	for range min(parallel.Threads(threads), len(tree)) {
		p.scratch = append(p.scratch, [2]block.Matrix{block.New(tree.Omega()), block.New(tree.Omega())})
	}
	p.start()
	return p
}

// start sets X = I, and Sⱼ to Mⱼ with a diagonal that dominates it. Weights may
// span many orders of magnitude, so each clique gets a diagonal to match its
// own, above a floor that keeps the light ones near the central path.
func (p *interiorPoint) start() {
	const dominance, floor = 1.1, 0.1
	norms := make([]float64, len(p.tree))
	for j, cost := range p.cost {
		for a := range cost.Size {
			norms[j] = max(norms[j], cmplxs.Norm(cost.Row(a), 1))
		}
	}
	mean := floats.Sum(norms) / float64(len(norms))
	for j, cost := range p.cost {
		copy(p.s[j].Data, cost.Data)
		p.s[j].AddIdentity(dominance*norms[j] + floor*mean)
		p.x[j].AddIdentity(1)
	}
}

// value returns tr(MX).
func (p *interiorPoint) value() float64 {
	return p.sum(func(j int, _, _ block.Matrix) float64 { return block.Inner(p.cost[j], p.x[j]) })
}

// dual returns y. M − diag(y) is positive definite, but for rounding errors.
func (p *interiorPoint) dual() []float64 {
	y := make([]float64, p.size)
	for j, c := range p.tree {
		for a, vertex := range c.Vertices {
			y[vertex] -= real(p.s[j].Row(a)[a])
		}
	}
	return y
}

// forEachClique calls do for every clique, in parallel, with two blocks of scratch.
func (p *interiorPoint) forEachClique(do func(j int, u, v block.Matrix)) {
	parallel.For(p.threads, len(p.tree), func(worker, j int) {
		size := p.x[j].Size
		do(j, p.scratch[worker][0].Resized(size), p.scratch[worker][1].Resized(size))
	})
}

// sum is like forEachClique, and adds up the results in a fixed order.
func (p *interiorPoint) sum(term func(j int, u, v block.Matrix) float64) float64 {
	p.forEachClique(func(j int, u, v block.Matrix) { p.terms[j] = term(j, u, v) })
	return floats.Sum(p.terms)
}
