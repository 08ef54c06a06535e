// Package osmnet times traffic signals, and proves how near to optimal their
// offsets are.
//
// Each function takes a [model.Network], from a file or from package scenario
// or netimport:
//
//   - [Solve] returns a [model.Solution]: offsets, their queue cost, and a lower
//     bound that no offsets can beat.
//   - [Retime] chooses cycles and greens as well, for the least modelled delay,
//     which the bound does not cover.
//   - [Evaluate] judges a solution or the existing plan by both measures.
//   - [Verify] checks a solution's cost and bound again from the network alone.
//
// The method of Solve is that of Ouyang, Zhang, Lavaei and Varaiya, "Large-Scale
// Traffic Signal Offset Optimization" (2020): a semidefinite relaxation, then
// randomized rounding. This is the only package where traffic meets solvers.
package osmnet
