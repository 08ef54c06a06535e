package signal

import (
	"fmt"
	"math"

	"github.com/osmnet/osmnet/model"
)

// Timed is a valid network under one plan.
type Timed struct {
	// Network has the timing of the solution, and Original the existing one.
	Network, Original *model.Network
	// Solution is nil where the plan is the existing one.
	Solution *model.Solution
	// Offsets holds a fraction of its cycle for each signal, in the order of
	// the network: the solution's, or else the existing plan's, or else zero.
	Offsets []float64
	// HasExisting tells that the network came with offsets.
	HasExisting bool
	Queues      *model.QueueMatrix
}

// Join puts a solution, which may be nil, in force on its network. It refuses
// one that was made for another.
func Join(n *model.Network, s *model.Solution) (*Timed, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	t := &Timed{Original: n, Solution: s}
	t.Offsets, t.HasExisting = n.ExistingOffsets()
	var timing *model.Timing
	var err error
	if s != nil {
		if err = s.Validate(); err != nil {
			return nil, err
		}
		if t.Offsets, err = s.OffsetsFor(n); err != nil {
			return nil, err
		}
		timing = s.Timing
	}
	if t.Network, err = n.WithTiming(timing); err != nil {
		return nil, err
	}
	if t.Queues, err = model.NewQueueMatrix(t.Network); err != nil {
		return nil, err
	}
	// The cost at zero offsets tells apart networks that have the same signals.
	if s != nil && s.UpperZero != 0 {
		if cost := t.Queues.Cost(make([]float64, len(t.Offsets))); !SameCost(s.UpperZero, cost) {
			return nil, fmt.Errorf("zero offsets cost %.7g, but upper_zero is %.7g; the solution was changed or is of another network, so solve this one again",
				cost, math.Round(1e12*s.UpperZero)/1e12)
		}
	}
	return t, nil
}

// SameCost reports whether two queue costs differ by no more than rounding.
func SameCost(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(a, b)+1e-9 }

// Seconds converts an offset in cycles, and gives back the whole second that it was made from, if any.
func Seconds(offset, cycle float64) float64 {
	if whole := math.Round(offset * cycle); whole/cycle == offset {
		return whole
	}
	return offset * cycle
}
