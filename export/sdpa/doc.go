// Package sdpa writes the semidefinite relaxation of a network's offset problem
// in the sparse SDPA format (.dat-s), for solvers such as CSDP, SDPA and MOSEK.
//
// The format is real, so the file holds the real embedding of the paper's
// complex matrix W of order n, and relaxes its equation (23):
//
//	maximise tr(CY) subject to Y[j,j] + Y[n+j,n+j] = 1 and Y ⪰ 0,
//	where C = [Re W, −Im W; Im W, Re W].
//
// Its value is that of the complex relaxation. Comments give each row's
// intersection, and the constant in the bound ΣQ² ≥ (constant − value)/4π².
package sdpa
