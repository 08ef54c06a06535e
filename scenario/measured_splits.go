package scenario

import (
	"cmp"
	"fmt"
	"math"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/timing"
)

// splitRounding is what a split that was copied from a template has lost.
const splitRounding = 1e-4

// measureSplits puts measured green splits in the place of the synthetic ones.
// A split that departs from a signal's phases makes those untrue, so they go.
func (b *builder) measureSplits(p timing.Planner) error {
	if len(b.Measured.Splits) == 0 {
		return nil
	}
	r, seen, unplanned := b.resolver(), firstOrigins[model.LinkID]{}, 0
	for _, s := range b.Measured.Splits {
		l, err := r.approach(s.Link)
		if err = cmp.Or(err, seen.add(s.Link.ID, s.Origin), inRange("green split", s.Split, 1)); err != nil {
			return fmt.Errorf("%s: %w", s.Origin, err)
		}
		if x := r.end(l); x.Phases != nil {
			if math.Abs(s.Split-l.GreenSplit) <= splitRounding {
				continue
			}
			x.Phases = nil
			unplanned++
		}
		l.GreenSplit = fraction(s.Split)
	}
	if unplanned > 0 {
		b.notef("measured green splits, which time the middle of each green, replace the phases of %s; --greens-csv takes lengths", english.Count(unplanned, "signal"))
	}
	b.warnOfClashes(p)
	return nil
}

// warnOfClashes tells of measured splits that leave no time between the greens
// of two links that cannot go together.
func (b *builder) warnOfClashes(p timing.Planner) {
	n := b.network
	// The middles of two greens are at least this far apart, as a share of the cycle.
	least := min((b.MinGreen+b.Yellow+b.AllRed)/n.Cycle, 0.25) - splitRounding
	var first string
	signals := map[int]bool{}
	for _, s := range b.Measured.Splits {
		link := p.Index.Link(s.Link.ID)
		at := p.Junction(link)
		for _, other := range p.Approaches(at) {
			apart := math.Abs(math.Remainder(n.Links[link].GreenSplit-n.Links[other].GreenSplit, 1))
			if apart >= least || n.Intersections[at].Phases != nil || p.AreCopies(link, other) || !p.Clash(link, other) {
				continue
			}
			signals[at] = true
			first = cmp.Or(first, fmt.Sprintf("%s: links %d and %d at intersection %d", s.Origin, s.Link.ID, n.Links[other].ID, n.Links[link].To))
		}
	}
	if first != "" {
		b.warnf("%s cross, yet their splits give them green together (%s in all); a green split is the time of the middle of the green, not its length, which --greens-csv takes",
			first, english.Count(len(signals), "signal"))
	}
}
