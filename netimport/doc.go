// Package netimport reads the network, the signal plans and the demand of
// another tool into a [model.Network]. [Read] tells the formats apart: a SUMO
// scenario, or a UTDF file from Synchro or Vistro.
package netimport
