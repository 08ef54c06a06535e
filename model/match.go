package model

import (
	"fmt"
	"math"
)

const solveAgain = "give the network that the solution was made for, or solve this one again"

// Validate reports the first value of s that no solution can have. It does not
// check the proof, which takes the network.
func (s *Solution) Validate() error {
	const most = math.MaxFloat64
	err := within(quantity{"lower", s.Lower, -most, most}, quantity{"upper", s.Upper, -most, most},
		quantity{"ratio", s.Ratio, -most, most}, quantity{"source_dual", s.SourceDual, -most, most})
	if err != nil {
		return err
	}
	if s.Timing != nil {
		if err := validateCycle(s.Timing.Cycle); err != nil {
			return fmt.Errorf("timing: %w", err)
		}
	}
	listed := s.positions()
	for i, o := range s.Offsets {
		switch {
		case listed.of(int64(o.ID)) != i:
			err = errRepeatedID
		case !(0 <= o.Fraction && o.Fraction < 1):
			err = fmt.Errorf("offset is %v; give a fraction of the cycle, from 0 to less than 1", o.Fraction)
		default:
			err = within(quantity{"offset_s", o.Seconds, 0, largest}, quantity{"dual", o.Dual, -most, most})
		}
		if err != nil {
			return fmt.Errorf("offset of intersection %d: %w", o.ID, err)
		}
	}
	return nil
}

func (s *Solution) positions() positions {
	return newPositions(len(s.Offsets), func(i int) int64 { return int64(s.Offsets[i].ID) })
}

// OffsetsFor returns the offsets, in cycles, in the order of the signals of n,
// as [QueueMatrix] takes them. It fails unless s has exactly the signals of n
// and its offsets in seconds fit their cycles, under s.Timing if there is one.
func (s *Solution) OffsetsFor(n *Network) ([]float64, error) {
	// Seconds that were rounded to the millisecond still fit.
	const secondsSlack = 1e-3
	n, err := n.WithTiming(s.Timing)
	if err != nil {
		return nil, err
	}
	listed, cycles := s.positions(), make([]float64, len(s.Offsets))
	offsets := make([]float64, 0, len(s.Offsets))
	for i := range n.Intersections {
		x := &n.Intersections[i]
		if !x.Signal {
			continue
		}
		at := listed.of(int64(x.ID))
		if at < 0 {
			return nil, fmt.Errorf("the solution has no offset for the signal at intersection %d; %s", x.ID, solveAgain)
		}
		cycles[at] = n.PlanOf(x).Cycle
		offsets = append(offsets, s.Offsets[at].Fraction)
	}
	for i, o := range s.Offsets {
		cycle := cycles[i]
		if cycle == 0 {
			return nil, fmt.Errorf("the solution has an offset for intersection %d, which is no signal of the network; %s", o.ID, solveAgain)
		}
		if want := o.Fraction * cycle; !(math.Abs(o.Seconds-want) <= secondsSlack) {
			return nil, fmt.Errorf("offset of intersection %d: offset_s is %.7g, but an offset of %.7g in a cycle of %v s is %.7g s; %s",
				o.ID, o.Seconds, o.Fraction, cycle, want, solveAgain)
		}
	}
	return offsets, nil
}

// ExistingOffsets returns the offsets of the existing plan, as [Solution.OffsetsFor]
// does those of a solution, and whether any signal states one. The others have 0.
func (n *Network) ExistingOffsets() (offsets []float64, ok bool) {
	for i := range n.Intersections {
		switch x := &n.Intersections[i]; {
		case !x.Signal:
		case x.Offset == nil:
			offsets = append(offsets, 0)
		default:
			cycle := n.PlanOf(x).Cycle
			offsets, ok = append(offsets, wrap(*x.Offset, cycle)/cycle), true
		}
	}
	return offsets, ok
}
