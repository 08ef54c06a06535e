// Package utdf imports the roads, turning counts and timing plans of a UTDF
// file, as Synchro and Vistro write it. docs/synchro.md gives the rules.
package utdf

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/osmnet/osmnet/internal/format/utdffile"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport/internal/notice"
)

// A builder turns a file into a network. Links, lane groups and movements have
// their positions for ids.
type builder struct {
	file    *utdffile.File
	network *model.Network
	notices notice.Tally

	nodes  map[int]*node
	origin utdffile.Point
	// approaches holds the end of each link, and ways what starts with each hop.
	approaches []approach
	ways       map[hop]way
	movements  int
}

// A node is one of the file, with what follows from other records.
type node struct {
	*utdffile.Node
	// next lists the nodes that a road with lanes leads to.
	next []int
	// neighbours holds those that any road joins it to.
	neighbours map[int]bool
	// signal is its controller, or nil.
	signal    *signal
	isCounted bool
}

// Read imports a file. The notices count and name what was not understood, what
// was simplified, and the counts that deserve a second look.
func Read(ctx context.Context, path string) (n *model.Network, notices []string, err error) {
	file, err := utdffile.Read(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	b := &builder{file: file, nodes: map[int]*node{}, ways: map[hop]way{}, network: &model.Network{
		Platoons:   model.Platoons{Dispersion: 0.35, Threshold: 0.01},
		Traffic:    model.Traffic{CriticalGap: criticalGap, Spacing: round(file.VehicleLength, 3)},
		Imported:   &model.Imported{Format: "utdf", File: path, LocalCoordinates: true},
		Provenance: model.Provenance{Inputs: []model.Input{{Name: filepath.Base(path), SHA256: file.SHA256}}},
	}}
	if n, err = b.build(ctx); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return n, b.notices.Lines(), nil
}

func (b *builder) build(ctx context.Context) (*model.Network, error) {
	for _, name := range b.file.Unknown {
		b.notices.Add("parts of the file that were not understood", name)
	}
	b.indexNodes()
	signals, err := b.assignSignals()
	if err != nil {
		return nil, err
	}
	b.addRoads()
	for i := range b.approaches {
		b.addLaneGroups(&b.approaches[i])
	}
	b.addIntersections(signals)
	if err := b.addFlows(ctx); err != nil {
		return nil, err
	}
	b.noteOverloads()
	return b.network.WithTiming(nil)
}

func (b *builder) indexNodes() {
	low, high := b.file.Nodes[0].Point, b.file.Nodes[0].Point
	for i := range b.file.Nodes {
		n := &b.file.Nodes[i]
		b.nodes[n.ID] = &node{Node: n, neighbours: map[int]bool{}}
		low, high = utdffile.Point{X: min(low.X, n.X), Y: min(low.Y, n.Y)}, utdffile.Point{X: max(high.X, n.X), Y: max(high.Y, n.Y)}
	}
	b.origin = utdffile.Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}
	for _, n := range b.file.Nodes {
		for i := range n.Approaches {
			a := &n.Approaches[i]
			from, to := b.nodes[a.From], b.nodes[n.ID]
			from.neighbours[to.ID], to.neighbours[from.ID] = true, true
			if isOpen(a) {
				from.next = append(from.next, to.ID)
			}
			to.isCounted = to.isCounted || volumeOf(a) > 0
		}
	}
}

// isJunction reports whether a node becomes an intersection.
func (n *node) isJunction() bool {
	return n.Type != utdffile.External && (n.Type != utdffile.Bend || len(n.neighbours) != 2)
}

func isOpen(a *utdffile.Approach) bool { return a.Lanes > 0 || lanesOf(a) > 0 || volumeOf(a) > 0 }

func lanesOf(a *utdffile.Approach) (lanes int) {
	for i := range a.Movements {
		lanes += a.Movements[i].Lanes
	}
	return lanes
}

func volumeOf(a *utdffile.Approach) (volume float64) {
	for i := range a.Movements {
		volume += a.Movements[i].Volume
	}
	return volume
}

// criticalGap is the Highway Capacity Manual's for a permitted left turn, in seconds.
const criticalGap = 4.5
