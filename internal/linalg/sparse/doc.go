// Package sparse holds sparse matrices and their direct factorisations: a
// complex Cholesky factorisation, and a real LU factorisation without pivoting.
//
// An order lists vertices in the sequence of their elimination: order[k] is the
// vertex that becomes row and column k. Package ordering finds good ones.
//
// Both factorisations are supernodal and left-looking, and share their symbolic
// analysis, storage layout and schedule. Their results are the same, bit for
// bit, at any number of threads.
package sparse
