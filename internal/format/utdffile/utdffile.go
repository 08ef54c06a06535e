// Package utdffile reads the combined file of the Universal Traffic Data Format,
// version 8, as Synchro and Vistro write it, and rewrites its timing in place.
// Lengths are in metres and times in seconds, whatever the units of the file.
package utdffile

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
)

const (
	metresPerFoot = 0.3048
	metresPerMile = 1609.344
	// largest bounds the numbers that have no bound of their own.
	largest = 1e9
)

// A File holds the records that describe roads, traffic and timing.
type File struct {
	Path, SHA256 string
	// Nodes and Controllers are in the order of their ids.
	Nodes       []Node
	Controllers []Controller
	// VehicleLength is the road that a queued vehicle takes, or zero.
	VehicleLength float64
	// Unknown names the sections, records and columns that are no part of the format.
	Unknown []string

	*tables
	// metre is the file's unit of length, and metrePerSecond that of speed.
	metre, metrePerSecond float64
}

// Read reads a file as a program or a spreadsheet saved it. Its errors name the file.
func Read(ctx context.Context, path string) (*File, error) {
	t, err := readTables(ctx, path)
	if err != nil {
		return nil, err
	}
	f := &File{Path: path, SHA256: t.sheet.SHA256, tables: t, metre: metresPerFoot, metrePerSecond: metresPerMile / 3600}
	if version := f.setting("UTDFVERSION"); version.number(8, 0, largest) < 7 {
		version.fail("but only the layout of version 8 is known; write the file again in that version")
	}
	if f.setting("Metric").code(0, 1) == 1 {
		f.metre, f.metrePerSecond = 1, 1/3.6
	}
	f.VehicleLength = f.setting("vehLength").number(0, 0, 100) * f.metre
	for _, id := range f.ids(nodes) {
		f.Nodes = append(f.Nodes, f.node(id))
	}
	for _, id := range f.ids(timeplans) {
		f.Controllers = append(f.Controllers, f.controller(id))
	}
	for _, s := range []section{links, lanes, timeplans, phases} {
		for _, id := range f.ids(s) {
			if !f.has(nodes, id) {
				f.err = cmp.Or(f.err, fmt.Errorf("%s: [%s] has records of node %d, which [Nodes] lacks; add it, or remove them", path, s, id))
			}
		}
	}
	for _, id := range f.ids(phases) {
		if !f.has(timeplans, id) {
			f.err = cmp.Or(f.err, fmt.Errorf("%s: node %d has [Phases] but no [Timeplans]; %s", path, id, writeAgain))
		}
	}
	if f.err != nil {
		return nil, f.err
	}
	f.Unknown = slices.Sorted(maps.Keys(f.unknown))
	return f, nil
}

func (f *File) setting(record string) cell { return f.table(network, 0).cell(record, "DATA") }

// nodeID reads a reference to a node. Zero stands for none.
func (f *File) nodeID(c cell) int {
	id := c.code(0, largest)
	if id != 0 && !f.has(nodes, id) {
		c.fail("but [Nodes] has no such node; add it, or correct the number")
	}
	return id
}
