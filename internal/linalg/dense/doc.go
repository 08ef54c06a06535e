// Package dense holds fast dense kernels behind gonum's BLAS and LAPACK
// signatures. Matrices are row-major.
//
// Every routine runs on the calling goroutine alone, may be called from many at
// once, and allocates nothing once its scratch space has grown. Callers share
// work among threads by cutting it into pieces that do not depend on their
// number, and so get the same bits at any number.
//
// All of them come down to two small kernels, which on amd64 are written in
// AVX2 and AVX-512 assembly and chosen at run time; these two give the same
// bits. Other processors, and the purego build tag, get them in plain Go.
package dense
