package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/osmnet/osmnet/internal/format/jsonfile"
	"github.com/osmnet/osmnet/internal/format/textfile"
)

const (
	networkFormat  = "osmnet-network"
	solutionFormat = "osmnet-solution"
	// formatVersion is the newest. A file that uses none of its keys is written as version 1.
	formatVersion = 2
)

// origins says how to come by a file of each format.
var origins = map[string]string{
	networkFormat:  `a network, as "osmnet build" writes it`,
	solutionFormat: `a solution, as "osmnet solve" writes it`,
}

type networkFile struct {
	jsonfile.Format
	Network
}

type solutionFile struct {
	jsonfile.Format
	Solution
}

// ReadNetwork reads and validates a network file; "-" is standard input. If the
// file gives flows for entry links only, [Network.BalanceFlows] sets the others.
func ReadNetwork(path string) (*Network, error) {
	var file networkFile
	if err := readFile(path, networkFormat, &file); err != nil {
		return nil, err
	}
	n := &file.Network
	omitted := n.zeroOmittedSplits()
	err := n.fillOmissions()
	if err == nil {
		err = n.Validate()
	}
	if err == nil {
		err = n.reconcileSplits(omitted)
	}
	if err == nil && file.Version == 1 {
		err = n.migrateTraffic()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return n, nil
}

// ReadSolution reads and validates a solution file. It does not check the
// proof, which takes the network.
func ReadSolution(path string) (*Solution, error) {
	var file struct {
		solutionFile
		UpperZero *float64 `json:"upper_zero,omitzero"`
	}
	if err := readFile(path, solutionFormat, &file); err != nil {
		return nil, err
	}
	if claim := file.UpperZero; claim != nil {
		// In a Solution zero makes no claim, so a file's 0 becomes the next number.
		file.Solution.UpperZero = cmp.Or(*claim, math.SmallestNonzeroFloat64)
	}
	if err := file.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &file.Solution, nil
}

// Write writes n as a network file, with one record a line.
func (n *Network) Write(w io.Writer) error {
	return jsonfile.Marshal(w, &networkFile{jsonfile.Format{Name: networkFormat, Version: n.version()}, *n.withDerivedSplits()})
}

// Write writes s as a solution file, with one offset a line.
func (s *Solution) Write(w io.Writer) error {
	return jsonfile.Marshal(w, &solutionFile{jsonfile.Format{Name: solutionFormat, Version: s.version()}, *s})
}

func readFile(path, format string, target any) error {
	kind := textfile.Network
	if format == solutionFormat {
		kind = textfile.Solution
	}
	text, err := textfile.Read(context.Background(), path, kind)
	if errors.Is(err, textfile.ErrBinary) {
		return fmt.Errorf("%w; give %s", err, origins[format])
	}
	if err != nil {
		return err
	}
	err = jsonfile.Unmarshal(text, jsonfile.Format{Name: format, Version: formatVersion}, target)
	if other, ok := errors.AsType[*jsonfile.FormatError](err); ok && origins[other.Found] != "" {
		return fmt.Errorf("%s is %s; in its place give %s", path, origins[other.Found], origins[format])
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// fillOmissions settles the fields that a file may leave out of some links
// only. The reader has set those to NaN, which JSON itself cannot hold.
func (n *Network) fillOmissions() error {
	var withFlow, withoutFlow *Link
	for i := range n.Links {
		l := &n.Links[i]
		switch {
		case l.IsEntry() && math.IsNaN(l.Flow):
			return fmt.Errorf(`link %d: an entry link needs "flow_vph"; add it, or give the link a "from"`, l.ID)
		case l.IsEntry():
			if math.IsNaN(l.TravelTime) {
				l.TravelTime = 0
			}
		case math.IsNaN(l.TravelTime):
			return fmt.Errorf(`link %d: the key "travel_time_s" is missing; add it`, l.ID)
		case math.IsNaN(l.Flow):
			withoutFlow, l.Flow = l, 0
		default:
			withFlow = l
		}
	}
	if withoutFlow == nil {
		return nil
	}
	if withFlow != nil {
		return fmt.Errorf(`link %d: the key "flow_vph" is missing; add it, %s`, withoutFlow.ID, orOmitFlows)
	}
	if _, err := n.validateStructure(); err != nil {
		return err
	}
	balance, err := n.BalanceFlows(context.Background())
	if err != nil {
		return err
	}
	// A file's turn ratios are never changed without a word.
	if stuck := slices.Concat(balance.Trapped, balance.Circling); len(stuck) > 0 {
		return fmt.Errorf("link %d: traffic circles there with no real way out; give its loop turn ratios that sum to less than 1", stuck[0])
	}
	return nil
}

const orOmitFlows = `or leave "flow_vph" out of all links but the entries to have it computed`

// MarshalJSON writes [Source] as null, as files do.
func (id IntersectionID) MarshalJSON() ([]byte, error) {
	if id == Source {
		return []byte("null"), nil
	}
	return strconv.AppendInt(nil, int64(id), 10), nil
}

// UnmarshalJSON reads null as [Source].
func (id *IntersectionID) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		*id = Source
		return nil
	}
	number, err := strconv.ParseInt(string(text), 10, 64)
	*id = IntersectionID(number)
	return err
}
