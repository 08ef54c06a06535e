package signal

import (
	"fmt"

	"github.com/osmnet/osmnet/model"
)

// A ShortCycleError says that a cycle cannot hold the phases of a signal.
type ShortCycleError struct {
	// Cycle was asked for, and Least is the shortest that serves every signal.
	Cycle, Least float64
	// Intersection is one that needs Least, for its number of Phases.
	Intersection model.IntersectionID
	Phases       int
}

func (e *ShortCycleError) Error() string {
	return fmt.Sprintf("a cycle of %g s is too short for the %d phases of intersection %d; use one of at least %g s, or lower --min-green, --walk, --yellow or --all-red",
		e.Cycle, e.Phases, e.Intersection, e.Least)
}
