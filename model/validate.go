package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/machine/parallel"
)

const (
	// largest bounds every length, time and flow, so that no cost overflows.
	largest = 1e12
	// ratioSlack is the rounding error allowed in a sum of turn ratios.
	ratioSlack = 1e-9
	// balanceSlack is the imbalance allowed, as a share of the largest flow.
	// It admits flows that were typed to seven digits.
	balanceSlack = 1e-6
	mostLanes    = 100
)

// Validate reports the first thing that keeps n from being a network: a value
// out of range, an id that is repeated or names nothing, turns that do not
// meet or that sum to more than 1, or flows that do not balance.
func (n *Network) Validate() error {
	index, err := n.validateStructure()
	if err != nil {
		return err
	}
	inflows, tolerance := n.inflows(index), balanceSlack*n.largestFlow()
	for i := range n.Links {
		if l := &n.Links[i]; !l.IsEntry() && math.Abs(l.Flow-inflows[i]) > tolerance {
			return fmt.Errorf("link %d: flows do not balance: flow_vph is %.10g, but the turns into it bring %.10g; correct it, %s",
				l.ID, l.Flow, inflows[i], orOmitFlows)
		}
	}
	return nil
}

// validateStructure checks everything but the balance of flows.
func (n *Network) validateStructure() (*Index, error) {
	if err := validateCycle(n.Cycle); err != nil {
		return nil, err
	}
	if err := within(quantity{"dispersion", n.Platoons.Dispersion, 0, largest}, quantity{"threshold", n.Platoons.Threshold, 0, 1}); err != nil {
		return nil, fmt.Errorf("platoons: %w", err)
	}
	if err := n.Traffic.validate(); err != nil {
		return nil, fmt.Errorf("traffic: %w", err)
	}
	if err := n.StatedOrigins.validate(); err != nil {
		return nil, fmt.Errorf("origins: %w", err)
	}
	if len(n.Intersections) == 0 {
		return nil, errors.New(`the network has no intersections; list at least one under "intersections"`)
	}
	v := validator{n, NewIndex(n)}
	// These take nothing on trust from each other, so they can run side by side.
	independent := []func() error{v.eachIntersection, v.eachLink, v.turns}
	faults := make([]error, len(independent))
	parallel.For(0, len(independent), func(_, k int) { faults[k] = independent[k]() })
	if err := cmp.Or(faults...); err != nil {
		return nil, err
	}
	for _, check := range []func() error{v.outskirts, v.laneGroups, v.plans, v.feeds} {
		if err := check(); err != nil {
			return nil, err
		}
	}
	return v.index, nil
}

type validator struct {
	*Network
	index *Index
}

func (v validator) eachIntersection() error {
	for i := range v.Intersections {
		if err := v.intersection(i); err != nil {
			return fmt.Errorf("intersection %d: %w", v.Intersections[i].ID, err)
		}
	}
	return nil
}

func (v validator) eachLink() error {
	for i := range v.Links {
		if err := v.link(i); err != nil {
			return fmt.Errorf("link %d: %w", v.Links[i].ID, err)
		}
	}
	return nil
}

var errRepeatedID = errors.New("the id is a duplicate; give each its own")

func (v validator) intersection(i int) error {
	x := &v.Intersections[i]
	switch {
	case x.ID == Source:
		return errors.New("this id stands for the source; choose another")
	case v.index.Intersection(x.ID) != i:
		return errRepeatedID
	}
	return validatePoint(orb.Point{x.Lon, x.Lat})
}

func (v validator) link(i int) error {
	l := &v.Links[i]
	switch {
	case v.index.Link(l.ID) != i:
		return errRepeatedID
	case v.index.Intersection(l.To) < 0:
		return danglingError("to", "intersection", int64(l.To))
	case !l.IsEntry() && v.index.Intersection(l.From) < 0:
		return danglingError("from", "intersection", int64(l.From))
	case !(0 <= l.GreenSplit && l.GreenSplit < 1):
		return fmt.Errorf("green_split is %v; give the time of the middle of the green as a fraction of the cycle, from 0 to less than 1", l.GreenSplit)
	}
	err := within(
		quantity{"length_m", l.Length, 0, largest},
		quantity{"travel_time_s", l.TravelTime, 0, largest},
		quantity{"flow_vph", l.Flow, 0, largest},
		quantity{"arrival_amplitude_vph", l.ArrivalAmplitude, 0, largest},
		quantity{"arrival_phase", l.ArrivalPhase, -1, 1},
		quantity{"sink_ratio", l.SinkRatio, 0, 1},
		quantity{"source_vph", l.SourceFlow, 0, largest})
	switch {
	case err != nil:
		return err
	case !l.IsEntry() && l.ArrivalAmplitude != 0:
		return errors.New(`only an entry link has an arrival_amplitude_vph; remove it, or set "from" to null`)
	case l.IsEntry() && l.SinkRatio+l.SourceFlow != 0:
		return errors.New("an entry link has no sink_ratio or source_vph; count them into its flow_vph")
	}
	return cmp.Or(oneOf("control", l.Control, Free, GiveWay, Stop), l.validate())
}

func (r *Road) validate() error {
	if len(r.Geometry) == 1 {
		return errors.New("geometry has one point; give two or more, or none")
	}
	if err := within(quantity{"lanes", float64(r.Lanes), 0, mostLanes}); err != nil {
		return err
	}
	return validateLine(r.Geometry)
}

func (v validator) turns() error {
	sums := make([]float64, len(v.Links))
	for _, t := range v.Turns {
		from, to := v.index.Link(t.From), v.index.Link(t.To)
		if err := v.turn(t, from, to); err != nil {
			return fmt.Errorf("turn from link %d to link %d: %w", t.From, t.To, err)
		}
		sums[from] += t.Ratio
	}
	for i, sum := range sums {
		if sum > 1+ratioSlack {
			return fmt.Errorf("link %d: the ratios of its turns sum to %.10g; lower them to a sum of 1 or less", v.Links[i].ID, sum)
		}
	}
	return nil
}

func (v validator) turn(t Turn, from, to int) error {
	switch {
	case from < 0:
		return danglingError("from", "link", int64(t.From))
	case to < 0:
		return danglingError("to", "link", int64(t.To))
	case v.Links[to].IsEntry():
		return fmt.Errorf(`link %d is an entry, which takes no turns; remove the turn, or give the link a "from"`, t.To)
	case v.Links[from].To != v.Links[to].From:
		return fmt.Errorf("the links do not meet: one ends at intersection %d and the other starts at %d; correct the ids",
			v.Links[from].To, v.Links[to].From)
	}
	return within(quantity{"ratio", t.Ratio, 0, 1})
}

// outskirts checks the exits and the dropped parts.
func (v validator) outskirts() error {
	for i := range v.Exits {
		if err := v.exit(&v.Exits[i]); err != nil {
			return fmt.Errorf("exit from intersection %d: %w", v.Exits[i].From, err)
		}
	}
	for i, d := range v.Dropped {
		if err := validateLine(d.Geometry); err != nil {
			return fmt.Errorf("dropped part number %d: %w", i+1, err)
		}
	}
	return nil
}

func (v validator) exit(e *Exit) error {
	if v.index.Intersection(e.From) < 0 {
		return danglingError("from", "intersection", int64(e.From))
	}
	for _, t := range e.Turns {
		if err := v.approach(t.From, e.From); err != nil {
			return err
		}
		if err := within(quantity{"ratio", t.Ratio, 0, 1}); err != nil {
			return err
		}
	}
	if err := within(quantity{"length_m", e.Length, 0, largest}, quantity{"travel_time_s", e.TravelTime, 0, largest}); err != nil {
		return err
	}
	return e.validate()
}

// approach checks that a link ends at an intersection.
func (v validator) approach(link LinkID, at IntersectionID) error {
	if i := v.index.Link(link); i < 0 || v.Links[i].To != at {
		return fmt.Errorf("there is no link %d that ends at this intersection; correct the id", link)
	}
	return nil
}

func danglingError(key, kind string, id int64) error {
	return fmt.Errorf("%q names %s %d, which is not in the network; correct the id, or add the %s", key, kind, id, kind)
}

func validateCycle(seconds float64) error {
	if !(1/largest <= seconds && seconds <= largest) {
		return fmt.Errorf("cycle_s is %v; give a positive number of seconds, such as 90", seconds)
	}
	return nil
}

func validateLine(line orb.LineString) error {
	for _, p := range line {
		if err := validatePoint(p); err != nil {
			return fmt.Errorf("geometry: %w", err)
		}
	}
	return nil
}

func validatePoint(p orb.Point) error {
	if math.Abs(p[0]) <= 180 && math.Abs(p[1]) <= 90 {
		return nil // sooner than within would say so, for millions of points
	}
	return within(quantity{"lon", p[0], -180, 180}, quantity{"lat", p[1], -90, 90})
}

// A quantity is a value of a file, with its key and the range that it may take.
type quantity struct {
	key                string
	value, least, most float64
}

func within(quantities ...quantity) error {
	for _, q := range quantities {
		if !(q.least <= q.value && q.value <= q.most) {
			return errors.New(q.key + fmt.Sprintf(" is %v; give a number from %v to %v", q.value, q.least, q.most))
		}
	}
	return nil
}

// oneOf checks a word that may also be left out.
func oneOf[T ~string](key string, word T, allowed ...T) error {
	if word == "" || slices.Contains(allowed, word) {
		return nil
	}
	// Handing the list itself to fmt would put it on the heap for every link.
	return fmt.Errorf("%s is %q; give one of %q", key, word, slices.Clone(allowed))
}
