// Package simulate compares signal plans in the SUMO traffic simulator.
//
// [Run] simulates the same roads, trips and seeds under zero offsets, random
// offsets, those of SUMO's tlsCoordinator.py, the existing plan, and one or more
// solutions. It needs SUMO with its tools, and Python 3.
package simulate
