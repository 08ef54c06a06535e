// Package solve states the problem that its subpackages solve: given a
// Hermitian matrix M,
//
//	minimise xᴴMx over complex vectors x whose entries have modulus 1.
//
// That is NP-hard, so a method solves the semidefinite relaxation
//
//	minimise tr(MX) over X ⪰ 0 with ones on its diagonal,
//
// rounds X to a vector, and returns it with a proof of a lower bound, which
// [CheckBound] checks. To maximise, negate M.
//
// Package lowrank is the fast method. Package chordal is that of Ouyang, Zhang,
// Lavaei and Varaiya, "Large-Scale Traffic Signal Offset Optimization" (2020),
// which comments here call the paper. With M = −W, the two problems above are
// its equations (8) and (11).
package solve
