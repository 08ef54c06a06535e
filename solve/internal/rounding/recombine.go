package rounding

import (
	"math"
	"math/cmplx"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/solve/internal/problem"
)

const (
	// tear is the angle, in radians, from which two vectors disagree on an edge.
	tear = 0.4
	// hubFactor is how many times the mean degree makes a vertex a hub.
	hubFactor = 8
)

// A grafter recombines local minima. Two of them mostly differ by a slowly
// varying turn, and really disagree only in separate small regions, so that each
// region can be taken from the vector that does better there.
type grafter struct {
	a *sparse.Hermitian
	// turn[i] takes the stock's entry to the donor's.
	turn []complex128
	// label numbers the regions from 1. It is 0 outside them, and pending for a
	// vertex whose region has not been found yet.
	label  []int32
	region []int32
}

const pending = -1

func newGrafter(a *sparse.Hermitian) *grafter {
	return &grafter{a: a, turn: make([]complex128, a.Size()), label: make([]int32, a.Size())}
}

// graft puts the donor's better regions into the stock. Both must be near local
// minima. The seams are left rough.
func (g *grafter) graft(stock, donor []complex128) {
	g.markTears(stock, donor)
	var label int32
	for seed := range g.label {
		if g.label[seed] != pending {
			continue
		}
		label++
		g.flood(int32(seed), label)
		if back, gains := g.weigh(stock, donor, label); gains {
			for _, i := range g.region {
				stock[i] = back * donor[i]
			}
		}
	}
}

// markTears marks the ends of the edges on which the vectors disagree. Hubs such
// as the source stay out, since they would join distant regions into one.
func (g *grafter) markTears(stock, donor []complex128) {
	for i := range g.turn {
		g.turn[i] = donor[i] * cmplx.Conj(stock[i])
	}
	agree, hub := math.Cos(tear), hubFactor*len(g.a.Index)/g.a.Size()
	for i, turn := range g.turn {
		g.label[i] = 0
		neighbors := g.a.Neighbors(i)
		for _, j := range neighbors {
			if real(turn)*real(g.turn[j])+imag(turn)*imag(g.turn[j]) < agree && len(neighbors) <= hub {
				g.label[i] = pending
			}
		}
	}
}

// flood collects and labels the pending vertices that are connected to the seed.
func (g *grafter) flood(seed, label int32) {
	g.region, g.label[seed] = append(g.region[:0], seed), label
	for next := 0; next < len(g.region); next++ {
		for _, j := range g.a.Neighbors(int(g.region[next])) {
			if g.label[j] == pending {
				g.region, g.label[j] = append(g.region, j), label
			}
		}
	}
}

// weigh reports whether the donor is better in the region, and the turn that
// best fits it to the stock around it.
//
// A plain difference of the values on the region's edges would be swamped by
// what the two vectors' different rims push into the region. That work is force
// times displacement, by the trapezoid rule, and is taken out.
func (g *grafter) weigh(stock, donor []complex128, label int32) (back complex128, gains bool) {
	a := g.a
	for _, i := range g.region {
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			if j := a.Index[k]; g.label[j] != label {
				back += cmplx.Conj(g.turn[j]) * complex(cmplx.Abs(a.Value[k]), 0)
			}
		}
	}
	back = problem.Unit(back)
	var change float64
	for _, i := range g.region {
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			j := a.Index[k]
			before := cmplx.Conj(stock[i]) * a.Value[k] * stock[j]
			after := cmplx.Conj(donor[i]) * a.Value[k] * donor[j]
			// An inner edge comes up from both ends, and one on the rim from one.
			change += real(after - before)
			if g.label[j] != label {
				change += real(after-before) + imag(after+before)*cmplx.Phase(back*g.turn[j])
			}
		}
	}
	return back, change < 0
}
