package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/model"
)

// A way is a turn from a link, to another link or to an exit.
type way struct {
	to     int64
	toExit bool
}

// A survey is what was measured of the turns from one link.
type survey struct {
	// first is its first record, which says whether the values are counts.
	first  MeasuredTurn
	values map[way]float64
	total  float64
	// unmeasured is the sum of the synthetic ratios of its other turns.
	unmeasured float64
}

// ratioRounding is how far from 1 ratios may sum and still mean 1, as do
// 0.33, 0.33 and 0.33, or 0.17, 0.17 and 0.67.
const ratioRounding = 0.0101

func (b *builder) measureTurns(r resolver) error {
	surveys := map[model.LinkID]*survey{}
	seen := firstOrigins[[2]way]{}
	for _, t := range b.Measured.Turns {
		if surveys[t.From.ID] == nil {
			surveys[t.From.ID] = &survey{first: t, values: map[way]float64{}}
		}
		key := [2]way{{to: int64(t.From.ID)}, {t.To, t.ToExit}}
		if err := cmp.Or(r.checkTurn(t), seen.add(key, t.Origin), surveys[t.From.ID].add(t)); err != nil {
			return fmt.Errorf("%s: %w", t.Origin, err)
		}
	}
	b.addMeasuredTurns()
	b.eachTurn(func(from model.LinkID, w way, ratio *float64) {
		if s := surveys[from]; s != nil {
			if _, measured := s.values[w]; !measured {
				s.unmeasured += *ratio
			}
		}
	})
	b.eachTurn(func(from model.LinkID, w way, ratio *float64) {
		if s := surveys[from]; s != nil {
			*ratio = s.ratio(w, *ratio)
		}
	})
	b.reportSurveys(surveys)
	return nil
}

func (r resolver) checkTurn(t MeasuredTurn) error {
	from, err := r.link(t.From)
	if err != nil {
		return err
	}
	if t.ToExit {
		if t.To < 0 || t.To >= int64(len(r.Exits)) || r.Exits[t.To].From != from.To {
			return fmt.Errorf("no exit %d starts where link %d ends; %s", t.To, from.ID, freshTemplate)
		}
		return nil
	}
	to, err := r.link(LinkRef{ID: model.LinkID(t.To)})
	if err == nil && to.From != from.To {
		return fmt.Errorf("link %d does not start where link %d ends; %s", to.ID, from.ID, freshTemplate)
	}
	return err
}

func (s *survey) add(t MeasuredTurn) error {
	const mostCount = 1e12
	s.values[way{t.To, t.ToExit}] = t.Value
	s.total += t.Value
	switch {
	case t.IsCount != s.first.IsCount:
		return fmt.Errorf("this row and %s give link %d both a count and a ratio; use one kind for all its turns", s.first.Origin, t.From.ID)
	case t.IsCount:
		return inRange("count", t.Value, mostCount)
	case t.Value <= 1 && s.total > 1+ratioRounding:
		return fmt.Errorf("the ratios from link %d sum to %.4g; lower them to a sum of 1 or less", t.From.ID, s.total)
	}
	return inRange("ratio", t.Value, 1)
}

// ratio returns the new ratio of a turn that had the given synthetic one.
func (s *survey) ratio(w way, synthetic float64) float64 {
	value, measured := s.values[w]
	whole := s.first.IsCount || s.total > 1 || s.total > 1-ratioRounding && s.unmeasured == 0
	switch {
	case whole && s.total == 0:
		return synthetic // No vehicle came, so the counts say nothing of shares.
	case whole:
		return value / s.total
	case measured || synthetic == 0:
		return value
	}
	return (1 - s.total) * synthetic / s.unmeasured
}

// addMeasuredTurns adds the turns that were seen on the street but that the
// rules leave out, such as U-turns.
func (b *builder) addMeasuredTurns() {
	n := b.network
	known := make(map[turnKey]bool, len(n.Turns))
	for _, t := range n.Turns {
		known[turnKey{t.From, t.To}] = true
	}
	added := 0
	for _, t := range b.Measured.Turns {
		from, to := t.From.ID, model.LinkID(t.To)
		switch {
		case t.Value == 0:
		case !t.ToExit && !known[turnKey{from, to}]:
			n.Turns = append(n.Turns, model.Turn{From: from, To: to})
			added++
		case t.ToExit && !slices.ContainsFunc(n.Exits[t.To].Turns, func(e model.ExitTurn) bool { return e.From == from }):
			n.Exits[t.To].Turns = append(n.Exits[t.To].Turns, model.ExitTurn{From: from})
			added++
		}
	}
	if added > 0 {
		b.notef("the measurements add %s that the map forbids or the rules leave out", english.Count(added, "turn"))
	}
}

func (b *builder) eachTurn(visit func(from model.LinkID, w way, ratio *float64)) {
	for i := range b.network.Turns {
		t := &b.network.Turns[i]
		visit(t.From, way{to: int64(t.To)}, &t.Ratio)
	}
	for exit, e := range b.network.Exits {
		for i := range e.Turns {
			visit(e.Turns[i].From, way{int64(exit), true}, &e.Turns[i].Ratio)
		}
	}
}

func (b *builder) reportSurveys(surveys map[model.LinkID]*survey) {
	partial, empty := 0, 0
	for _, s := range surveys {
		switch {
		case s.first.IsCount && s.total == 0:
			empty++
		case s.first.IsCount && s.unmeasured > 0:
			partial++
		}
	}
	if partial > 0 {
		b.warnf("some turns of %s have a count and others none; those without get no traffic", english.Count(partial, "link"))
	}
	if empty > 0 {
		b.notef("the counts of %s are all zero, so the synthetic ratios stay there", english.Count(empty, "link"))
	}
}
