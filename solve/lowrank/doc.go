// Package lowrank solves the relaxation in the factored form X = YYᴴ of Burer and
// Monteiro, where Y has unit rows and few columns. That is equation (10) of the
// paper that package solve cites, with short vectors vⱼ for the rows of Y.
//
// It descends on Y by conjugate gradients, preconditioned by one sparse Cholesky
// factor. When the descent levels off, a second factorisation tests its
// multipliers: success proves the bound, and a failure that the remaining
// gradient cannot explain gives a direction in which to raise the rank.
package lowrank
