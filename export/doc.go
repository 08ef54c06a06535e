// Package export is the parent of the packages that hand a network and its
// solution to people and to other programs, one package a format:
//
//   - report: an interactive map in one HTML file
//   - netmap: the map as SVG or PNG, for papers
//   - timespace: the time-space diagram of a corridor, as SVG or PNG
//   - sheet: a timing sheet for spreadsheets
//   - geojson, graphml and gmns: the network for GIS, graph and planning tools
//   - sumo: a scenario for the SUMO microsimulator
//   - mtx and sdpa: the optimisation problem, for other solvers
//
// Where a package takes a solution, it may be nil. A solution of another
// network is an error, and one that has its own timing replaces the network's.
package export
