package model

import (
	"cmp"
	"fmt"
	"slices"
)

// An Origin tells how far an input of a network can be trusted.
type Origin string

// The origins of an input.
const (
	// Synthetic inputs are made up by rules.
	Synthetic Origin = "synthetic"
	// Mapped inputs are as the map has them, and PartlyGuessed ones add guesses to those.
	Mapped        Origin = "mapped"
	PartlyGuessed Origin = "partly_guessed"
	// Fitted inputs are estimated from counts.
	Fitted Origin = "fitted"
	// Measured inputs come from the user, at some places or at all.
	Measured Origin = "measured"
	// FromImport inputs are as another tool's files have them.
	FromImport Origin = "imported"
)

var allOrigins = []Origin{Synthetic, Mapped, PartlyGuessed, Fitted, Measured, FromImport}

// Origins gives the origin of each input. Offsets are those of the existing plan.
type Origins struct {
	Signals Origin `json:"signals,omitempty"`
	Flows   Origin `json:"flows,omitempty"`
	Turns   Origin `json:"turns,omitempty"`
	Greens  Origin `json:"greens,omitempty"`
	Offsets Origin `json:"offsets,omitempty"`
}

func (o *Origins) fields() [5]*Origin {
	return [...]*Origin{&o.Signals, &o.Flows, &o.Turns, &o.Greens, &o.Offsets}
}

// Origins returns the origin of every input: the stated one, or else the usual one.
func (n *Network) Origins() Origins {
	all := n.usualOrigins()
	for i, field := range all.fields() {
		*field = cmp.Or(*n.StatedOrigins.fields()[i], *field)
	}
	return all
}

// SetOrigins states those of o that are not the usual ones, so that a file
// stays version 1 where it can. The intersections must be complete.
func (n *Network) SetOrigins(o Origins) {
	usual := n.usualOrigins()
	for i, field := range o.fields() {
		if *field == *usual.fields()[i] {
			*field = ""
		}
	}
	n.StatedOrigins = o
}

// usualOrigins are those of an import, or else of a build without measurements.
func (n *Network) usualOrigins() Origins {
	if n.Imported != nil {
		return Origins{FromImport, FromImport, FromImport, FromImport, FromImport}
	}
	o := Origins{Synthetic, Synthetic, Synthetic, Synthetic, Synthetic}
	if slices.ContainsFunc(n.Intersections, func(x Intersection) bool { return !x.Signal }) {
		o.Signals = Mapped
	}
	return o
}

func (o Origins) validate() error {
	for _, field := range o.fields() {
		if *field != "" && !slices.Contains(allOrigins, *field) {
			return fmt.Errorf("%.40q is unknown; use one of %q", *field, allOrigins)
		}
	}
	return nil
}
