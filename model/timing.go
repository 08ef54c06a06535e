package model

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// WithTiming returns n with the cycle and the plans of t, and with the green
// splits of those plans. Other signals keep their splits, and their phases
// stretch with the cycle unless they have one of their own. The result shares
// memory with n and t, and may be n itself if t is nil.
func (n *Network) WithTiming(t *Timing) (*Network, error) {
	if t == nil {
		return n.withDerivedSplits(), nil
	}
	if err := validateCycle(t.Cycle); err != nil {
		return nil, fmt.Errorf("timing: %w", err)
	}
	timed := *n
	timed.Cycle, timed.Intersections = t.Cycle, slices.Clone(n.Intersections)
	v := validator{&timed, NewIndex(n)}
	planned := make([]bool, len(n.Intersections))
	for _, plan := range t.Plans {
		if err := v.apply(plan, planned); err != nil {
			return nil, fmt.Errorf("timing: plan of intersection %d: %w", plan.ID, err)
		}
	}
	for i := range timed.Intersections {
		if x := &timed.Intersections[i]; !planned[i] && x.Cycle == 0 {
			x.Phases = stretch(x.Phases, t.Cycle/n.Cycle)
		}
	}
	if err := v.plans(); err != nil {
		return nil, fmt.Errorf("timing: plan of %w", err)
	}
	return timed.withDerivedSplits(), nil
}

// apply puts a plan in force.
func (v validator) apply(plan Plan, planned []bool) error {
	i := v.index.Intersection(plan.ID)
	switch {
	case i < 0 || !v.Intersections[i].Signal:
		return fmt.Errorf("the network has no such signal; %s", solveAgain)
	case planned[i]:
		return errRepeatedID
	case len(plan.Phases) == 0:
		return unfilledError(0, cmp.Or(plan.Cycle, v.Cycle))
	}
	planned[i], v.Intersections[i].Phases, v.Intersections[i].Cycle = true, plan.Phases, plan.Cycle
	return nil
}

func stretch(phases []Phase, factor float64) []Phase {
	phases = slices.Clone(phases)
	for i := range phases {
		p := &phases[i]
		p.Green, p.Yellow, p.AllRed = factor*p.Green, factor*p.Yellow, factor*p.AllRed
	}
	return phases
}

// GreenSplit returns the middle of a link's green as a fraction of the cycle
// that the phases fill. Several greens have their circular mean, weighted by
// length. A link with none has 0.
func GreenSplit(phases []Phase, link LinkID) float64 { return greenSplit(phases, link, nil) }

// greenSplit counts a phase that serves any of the link's movements.
func greenSplit(phases []Phase, link LinkID, isOfLink func(MovementID) bool) float64 {
	var middle float64
	var sum complex128
	starts, cycle := Plan{Phases: phases}.Starts()
	greens := 0
	for i, phase := range phases {
		if slices.Contains(phase.Links, link) ||
			isOfLink != nil && (slices.ContainsFunc(phase.Protected, isOfLink) || slices.ContainsFunc(phase.Permitted, isOfLink)) {
			middle = (starts[i] + phase.Green/2) / cycle
			sum += cmplx.Rect(phase.Green, 2*math.Pi*middle)
			greens++
		}
	}
	if greens > 1 {
		middle = 1 + cmplx.Phase(sum)/(2*math.Pi)
	}
	return math.Mod(middle, 1)
}

// derivedSplits returns the green split of each link that phases serve, and NaN for the others.
func (n *Network) derivedSplits() []float64 {
	var index *Index
	splits := slices.Repeat([]float64{math.NaN()}, len(n.Links))
	for i := range n.Intersections {
		phases := n.Intersections[i].Phases
		if len(phases) > 0 && index == nil {
			index = NewIndex(n)
		}
		derive := func(link LinkID) {
			if at := index.Link(link); at >= 0 && math.IsNaN(splits[at]) {
				splits[at] = greenSplit(phases, link, func(m MovementID) bool {
					g := index.group(m)
					return g >= 0 && n.LaneGroups[g].Link == link
				})
			}
		}
		for _, phase := range phases {
			for _, link := range phase.Links {
				derive(link)
			}
			for _, m := range slices.Concat(phase.Protected, phase.Permitted) {
				if g := index.group(m); g >= 0 {
					derive(n.LaneGroups[g].Link)
				}
			}
		}
	}
	return splits
}

// withDerivedSplits returns n, or a copy if some green split differs from its plan.
func (n *Network) withDerivedSplits() *Network {
	derived := n
	for i, split := range n.derivedSplits() {
		if math.IsNaN(split) || n.Links[i].GreenSplit == split {
			continue
		}
		if derived == n {
			derived = new(*n)
			derived.Links = slices.Clone(n.Links)
		}
		derived.Links[i].GreenSplit = split
	}
	return derived
}

// zeroOmittedSplits marks the links whose green split a file left out, which
// the reader has set to NaN.
func (n *Network) zeroOmittedSplits() []bool {
	omitted := make([]bool, len(n.Links))
	for i := range n.Links {
		if l := &n.Links[i]; math.IsNaN(l.GreenSplit) {
			omitted[i], l.GreenSplit = true, 0
		}
	}
	return omitted
}

// reconcileSplits derives the green splits of a file from its plans. One that
// says otherwise was edited in vain, and its editor should hear of that.
func (n *Network) reconcileSplits(omitted []bool) error {
	const typedSlack = 0.005 // admits two decimals
	splits := n.derivedSplits()
	var index *Index
	for i := range n.Links {
		l := &n.Links[i]
		split, planned := splits[i], !math.IsNaN(splits[i])
		switch {
		case planned && !omitted[i] && math.Abs(math.Remainder(split-l.GreenSplit, 1)) > typedSlack:
			return fmt.Errorf(`link %d: green_split is %.4g, but the phases at intersection %d put the middle of its green at %.4g; remove "green_split", which follows from them`,
				l.ID, l.GreenSplit, l.To, split)
		case planned:
			l.GreenSplit = split
		case omitted[i]:
			if index == nil {
				index = NewIndex(n)
			}
			if x := &n.Intersections[index.Intersection(l.To)]; x.Signal && len(x.Phases) == 0 {
				return fmt.Errorf(`link %d: the key "green_split" is missing; add it (the middle of the green, in cycles), or give intersection %d "phases"`, l.ID, l.To)
			}
		}
	}
	return nil
}
