// Package sumo reads a scenario of the SUMO simulator: its network, the signal
// programs in force, and its demand, which it routes where need be. SUMO need
// not be installed. docs/import.md tells how each part maps onto the model.
package sumo
