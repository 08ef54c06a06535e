// Package problem brings a matrix into the form that the methods work on, and
// proves their bounds.
//
// The diagonal of M adds the same constant to every xᴴMx, and trees that hang
// off M's graph have an exact answer. What is left is the core A: methods
// minimise xᴴAx, and this package turns their vectors and duals into M's.
package problem

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/osmnet/osmnet/internal/linalg/ordering"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/solve"
)

// A Problem is a matrix reduced to its core, and the settings to solve it with.
type Problem struct {
	// Settings has its defaults filled in, and a Progress that is not nil.
	Settings solve.Settings
	// Core has a zero diagonal and a fill-reducing order, and is scaled so that
	// its absolute row sums are near 1 on average. Its size may be zero.
	Core     *sparse.Hermitian
	Symbolic *sparse.Symbolic
	// RowSums holds the absolute row sums of Core.
	RowSums []float64

	// edges is the lower triangle of Core. One flat loop over it is three times as
	// quick as one for each of the short rows.
	edges []edge
	// vertex[k] is the row of M that is row k of Core.
	vertex []int32
	leaves []leaf
	// A value v of the core is constant + scale·v for M, and a dual y of the
	// core is outerDual + scale·y.
	constant, scale float64
	outerDual       []float64
	// mass is the sum of the moduli of M's entries.
	mass float64
}

type edge struct {
	row, col int32
	value    complex128
}

// New checks a method's arguments and reduces its matrix.
func New(m solve.Matrix, settings solve.Settings) (*Problem, error) {
	settings, err := withDefaults(settings)
	if err != nil {
		return nil, err
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	settings.Progress(solve.Progress{Stage: "ordering", Gap: math.Inf(1)})
	h := sparse.NewHermitian(m.Size, len(m.Entries), func(k int) (int, int, complex128) {
		return m.Entries[k].Row, m.Entries[k].Col, m.Entries[k].Value
	})
	p := &Problem{Settings: settings}
	moduli := make([]float64, len(h.Value))
	for k, v := range h.Value {
		moduli[k] = cmplx.Abs(v)
	}
	inCore := p.peel(h, moduli)
	if !(p.mass < math.MaxFloat64/16) {
		return nil, errors.New("the entries of the matrix overflow when summed; scale it down")
	}
	core, vertex := p.extractCore(h, moduli, inCore)

	// Even a method that is out of time needs an order, to report ω.
	order, fill, err := ordering.Choose(context.Background(), core.Graph, settings.Threads)
	if err != nil {
		return nil, err
	}
	if err := fill.CheckMemory(); err != nil {
		return nil, err
	}
	p.Core = core.Permute(order)
	p.Symbolic = sparse.Analyze(p.Core.Graph)
	p.vertex, p.RowSums = make([]int32, len(order)), make([]float64, len(order))
	p.edges = make([]edge, 0, len(p.Core.Value)/2)
	for k, i := range order {
		p.vertex[k] = vertex[i]
		for at, j := range p.Core.Neighbors(k) {
			v := p.Core.Value[int(p.Core.Start[k])+at]
			if p.RowSums[k] += cmplx.Abs(v); int(j) < k {
				p.edges = append(p.edges, edge{int32(k), j, v})
			}
		}
	}
	return p, nil
}

func withDefaults(s solve.Settings) (solve.Settings, error) {
	if !(s.Tol >= 0 && s.Tol < 1) {
		return s, fmt.Errorf("the tolerance is %v; it must lie between 0 and 1", s.Tol)
	}
	if s.Rounds < 0 {
		return s, fmt.Errorf("the number of roundings is %d; it must not be negative", s.Rounds)
	}
	if s.Tol == 0 {
		s.Tol = solve.DefaultTol
	}
	if s.Rounds == 0 {
		s.Rounds = solve.DefaultRounds
	}
	if s.Progress == nil {
		s.Progress = func(solve.Progress) {}
	}
	return s, nil
}

// extractCore sets the scale, and returns the couplings among the vertices in
// the core with the row of h that each came from.
func (p *Problem) extractCore(h *sparse.Hermitian, moduli []float64, inCore []bool) (*sparse.Hermitian, []int32) {
	var vertex []int32
	place := make([]int32, h.Size())
	for i := range h.Size() {
		if inCore[i] {
			place[i] = int32(len(vertex))
			vertex = append(vertex, int32(i))
		}
	}
	core := &sparse.Hermitian{
		Graph:    sparse.Graph{Start: make([]int32, 1, len(vertex)+1), Index: make([]int32, 0, len(h.Index))},
		Value:    make([]complex128, 0, len(h.Value)),
		Diagonal: make([]float64, len(vertex)),
	}
	var sum float64
	for _, i := range vertex {
		for k := h.Start[i]; k < h.Start[i+1]; k++ {
			if j := h.Index[k]; inCore[j] && moduli[k] != 0 {
				core.Index, core.Value = append(core.Index, place[j]), append(core.Value, h.Value[k])
				sum += moduli[k]
			}
		}
		core.Start = append(core.Start, int32(len(core.Index)))
	}
	// A power of two scales without rounding.
	_, exponent := math.Frexp(sum / float64(max(len(vertex), 1)))
	p.scale = math.Ldexp(1, exponent)
	for k, v := range core.Value {
		core.Value[k] = complex(real(v)/p.scale, imag(v)/p.scale)
	}
	return core, vertex
}

// Size returns the number of rows of the core.
func (p *Problem) Size() int { return len(p.vertex) }

// Omega returns the size of the largest clique, the peeled trees included.
func (p *Problem) Omega() int {
	for _, l := range p.leaves {
		if l.parent != sparse.None {
			return max(p.Symbolic.Omega, 2)
		}
	}
	return max(p.Symbolic.Omega, 1)
}

// Value returns xᴴAx for the core A.
func (p *Problem) Value(x []complex128) float64 {
	var sum float64
	for _, e := range p.edges {
		product, own := e.value*x[e.col], x[e.row]
		sum += real(own)*real(product) + imag(own)*imag(product)
	}
	return 2 * sum
}

// Original turns a value of the core into one of M.
func (p *Problem) Original(value float64) float64 { return p.constant + p.scale*value }

// nearZero is the share of M's mass under which a value counts as zero, where
// a relative gap has no meaning.
const nearZero = 1e-6

// GapUnit returns the difference in the core's value that is a relative gap of
// 1 for M, at a given value of the core.
func (p *Problem) GapUnit(value float64) float64 {
	return max(math.Abs(p.Original(value)), nearZero*p.mass, math.SmallestNonzeroFloat64) / p.scale
}
