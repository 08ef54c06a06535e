package scenario

import (
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/timing"
)

// Retime returns plans for another cycle, in seconds, for [model.Network.WithTiming].
// Each signal that runs one ring of phases on the common cycle keeps them, with
// their yellow and all-red, and its greens are shared anew by flow. The least
// greens and the saturation flow are those of [model.Network.Traffic].
//
// If the cycle cannot hold some signal's phases, the error is a [*ShortCycleError].
func Retime(n *model.Network, cycle float64) (*model.Timing, error) {
	o := CityOptions()
	o.Cycle = cycle
	if err := o.Validate(); err != nil {
		return nil, err
	}
	layout, err := signal.NewLayout(n)
	if err != nil {
		return nil, err
	}
	return timing.Planner{Layout: layout}.Retime(cycle)
}

// A ShortCycleError says that a cycle cannot hold the phases of a signal: Cycle
// was asked for, and Intersection needs Least for its number of Phases.
type ShortCycleError = signal.ShortCycleError
