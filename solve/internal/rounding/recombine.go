package rounding

import (
	"math"
	"math/cmplx"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/solve/internal/problem"
)

const (
	// disagreementAngle is the angle, in radians, from which two vectors disagree on an edge.
	disagreementAngle = 0.4
	// hubFactor is how many times the mean degree makes a vertex a hub.
	hubFactor = 8
)

// A recombiner recombines local minima. Two of them mostly differ by a slowly
// varying turn, and really disagree only in separate small regions, so that each
// region can be taken from the vector that does better there.
type recombiner struct {
	a *sparse.Hermitian
	// turn[i] takes the base's entry to the donor's.
	turn []complex128
	// label numbers the regions from 1. It is 0 outside them, and pending for a
	// vertex whose region has not been found yet.
	label  []int32
	region []int32
}

const pending = -1

func newRecombiner(a *sparse.Hermitian) *recombiner {
	return &recombiner{a: a, turn: make([]complex128, a.Size()), label: make([]int32, a.Size())}
}

// takeBetterRegions puts the donor's better regions into the base. Both must be
// near local minima. The seams are left rough.
func (r *recombiner) takeBetterRegions(base, donor []complex128) {
	r.markDisagreements(base, donor)
	var label int32
	for seed := range r.label {
		if r.label[seed] != pending {
			continue
		}
		label++
		r.labelRegion(int32(seed), label)
		if back, gains := r.compareRegion(base, donor, label); gains {
			for _, i := range r.region {
				base[i] = back * donor[i]
			}
		}
	}
}

// markDisagreements marks the ends of the edges on which the vectors disagree.
// Hubs such as the source stay out, since they would join distant regions into one.
func (r *recombiner) markDisagreements(base, donor []complex128) {
	for i := range r.turn {
		r.turn[i] = donor[i] * cmplx.Conj(base[i])
	}
	agree, hub := math.Cos(disagreementAngle), hubFactor*len(r.a.Index)/r.a.Size()
	for i, turn := range r.turn {
		r.label[i] = 0
		neighbors := r.a.Neighbors(i)
		for _, j := range neighbors {
			if real(turn)*real(r.turn[j])+imag(turn)*imag(r.turn[j]) < agree && len(neighbors) <= hub {
				r.label[i] = pending
			}
		}
	}
}

// labelRegion collects and labels the pending vertices that are connected to the seed.
func (r *recombiner) labelRegion(seed, label int32) {
	r.region, r.label[seed] = append(r.region[:0], seed), label
	for next := 0; next < len(r.region); next++ {
		for _, j := range r.a.Neighbors(int(r.region[next])) {
			if r.label[j] == pending {
				r.region, r.label[j] = append(r.region, j), label
			}
		}
	}
}

// compareRegion reports whether the donor is better in the region, and the turn that
// best fits it to the base around it.
//
// A plain difference of the values on the region's edges would be swamped by
// what the two vectors' different rims push into the region. That work is force
// times displacement, by the trapezoid rule, and is taken out.
func (r *recombiner) compareRegion(base, donor []complex128, label int32) (back complex128, gains bool) {
	a := r.a
	for _, i := range r.region {
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			if j := a.Index[k]; r.label[j] != label {
				back += cmplx.Conj(r.turn[j]) * complex(cmplx.Abs(a.Value[k]), 0)
			}
		}
	}
	back = problem.Unit(back)
	var change float64
	for _, i := range r.region {
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			j := a.Index[k]
			before := cmplx.Conj(base[i]) * a.Value[k] * base[j]
			after := cmplx.Conj(donor[i]) * a.Value[k] * donor[j]
			// An inner edge comes up from both ends, and one on the rim from one.
			change += real(after - before)
			if r.label[j] != label {
				change += real(after-before) + imag(after+before)*cmplx.Phase(back*r.turn[j])
			}
		}
	}
	return back, change < 0
}
