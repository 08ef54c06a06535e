package osmimport

import (
	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// A Region is a part of a map: a [Box], a [*Polygon], a [Circle], a [Place] or
// an [Around]. The nil Region is the whole map.
type Region interface {
	// String describes the region in the words of the command line.
	String() string
	// Validate returns an error that says what is wrong with the region, if anything.
	Validate() error
	region()
}

// An area is a region whose outline is known.
type area interface {
	contains(element.Coord) bool
	bound() window
}
