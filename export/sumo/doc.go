// Package sumo exports a network and its offsets as a scenario for the SUMO
// traffic simulator, which opens it with
//
//	sumo-gui -c DIR/scenario.sumocfg
//
// The scenario holds the roads, a fixed-time program for each signal, and trips
// drawn from the flows and turn ratios. Its junctions have internal lanes
// where SUMO's netconvert is installed; writing it needs no other part of SUMO.
package sumo
