// Package delay estimates what a signal plan costs its traffic, with a cyclic
// flow-profile model in the manner of TRANSYT.
//
// A signal's cycle is cut into bins of a second. Each of its lanes has a
// profile: the vehicles that cross the stop line in each bin. Profiles travel
// and disperse to the next signals, and queue there. What a lane can serve
// follows from its lights, from the gaps in the traffic that it gives way to,
// from the turners that block it, and from the road that fills it. Random
// arrivals and overload add a queue that lasts over cycles, and a queue that
// outgrows its road takes capacity from the lanes behind it.
//
// Unlike the sinusoids of package model this is no quadratic form, so it admits
// a local search but no bound. docs/delay.md gives the formulas and their checks.
package delay
