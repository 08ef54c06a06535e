// Package delay judges and improves offsets with a cyclic flow-profile model,
// in the manner of TRANSYT.
//
// The cycle is cut into bins. Each link has a profile: the vehicles that cross
// its stop line in each bin. Profiles divide by the turn ratios, travel and
// disperse along the next link, and queue at its stop line, which serves them at
// the saturation flow during a square green. Unlike the sinusoids of package
// model this is not a quadratic form, so it admits a local search but no bound.
//
// Offsets are fractions of the cycle, one for each signal in the order of the
// network, which must be valid.
package delay
