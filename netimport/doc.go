// Package netimport reads the network, the signal plans and the demand of
// another tool into a [model.Network]. [Read] tells the formats apart, and each
// has a subpackage.
package netimport
