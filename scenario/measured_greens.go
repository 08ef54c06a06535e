package scenario

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/timing"
)

// mostGreens is more than any signal shows in a cycle.
const mostGreens = 200

// A measuredPlan is what the rows of one signal amount to.
type measuredPlan struct {
	// origin is that of its first row.
	origin string
	greens []timing.Green
	stages []timing.Stage
}

// measureGreens gives signals the phases that show their measured greens. It
// returns the time at which each plan starts, by intersection, and renews the
// layout of p, since links may gain movements.
func (b *builder) measureGreens(ctx context.Context, p *timing.Planner) (starts map[int]float64, err error) {
	if len(b.Measured.Greens) == 0 {
		return nil, nil
	}
	plans, err := b.gatherGreens(*p)
	if err != nil {
		return nil, err
	}
	starts, signals := map[int]float64{}, slices.Sorted(maps.Keys(plans))
	var lasting []int
	for _, at := range signals {
		plan := plans[at]
		if err := plan.checkComplete(*p, at); err != nil {
			return nil, err
		}
		plan.stages, starts[at] = p.Stages(plan.greens)
		lasting = append(lasting, timing.Lasting(plan.stages)...)
		b.network.Intersections[at].Phases = nil
	}
	b.warnOfUnsafeGreens(*p, signals, plans)
	stateMovements(p.Layout, lasting)
	if p.Layout, err = signal.NewLayoutContext(ctx, b.network); err != nil {
		return nil, err
	}
	for _, at := range signals {
		b.network.Intersections[at].Phases = b.phasesOf(*p, plans[at].stages)
	}
	return starts, b.putInForce(nil)
}

func (b *builder) gatherGreens(p timing.Planner) (map[int]*measuredPlan, error) {
	type row struct {
		link  model.LinkID
		start float64
	}
	r, seen, plans := b.resolver(), firstOrigins[row]{}, map[int]*measuredPlan{}
	for _, g := range b.Measured.Greens {
		_, err := r.approach(g.Link)
		if g.Length == 0 {
			err = cmp.Or(err, fmt.Errorf("the green of link %d has no length; give its seconds", g.Link.ID))
		}
		if err = cmp.Or(err, seen.add(row{g.Link.ID, g.Start}, g.Origin), b.inCycle("start", g.Start), b.inCycle("green", g.Length)); err != nil {
			return nil, fmt.Errorf("%s: %w", g.Origin, err)
		}
		link := p.Index.Link(g.Link.ID)
		at := p.Junction(link)
		if plans[at] == nil {
			plans[at] = &measuredPlan{origin: g.Origin}
		}
		if plans[at].greens = append(plans[at].greens, timing.Green{Link: link, Start: g.Start, Length: g.Length}); len(plans[at].greens) > mostGreens {
			return nil, fmt.Errorf("%s: its signal has over %d greens; give those of one cycle", g.Origin, mostGreens)
		}
	}
	return plans, nil
}

func (b *builder) inCycle(what string, seconds float64) error {
	if err := inRange(what, seconds, b.Cycle); err != nil {
		return fmt.Errorf("%w, or set the plan's --cycle", err)
	}
	return nil
}

// checkComplete makes sure that every approach has a green. A link without one
// takes those of its copies.
func (m *measuredPlan) checkComplete(p timing.Planner, at int) error {
	given := slices.Clone(m.greens)
	for _, link := range p.Approaches(at) {
		if slices.ContainsFunc(given, func(g timing.Green) bool { return g.Link == link }) {
			continue
		}
		count := len(m.greens)
		for _, g := range given {
			if p.AreCopies(g.Link, link) {
				m.greens = append(m.greens, timing.Green{Link: link, Start: g.Start, Length: g.Length})
			}
		}
		if l := &p.Network.Links[link]; len(m.greens) == count {
			return fmt.Errorf("%s: intersection %d has no green for link %d; give one for every approach of the signal, or for none", m.origin, l.To, l.ID)
		}
	}
	return nil
}

// stateMovements gives a lane group to each of some links that has none, so
// that phases can name its movements.
func stateMovements(l *signal.Layout, links []int) {
	n := l.Network
	var next model.MovementID
	for _, m := range l.Movements {
		if m.Stated != nil {
			next = max(next, m.Stated.ID+1)
		}
	}
	for _, link := range links {
		first, end := l.MovementsOf(link)
		if l.Movements[first].Stated != nil {
			continue
		}
		g := model.LaneGroup{Link: n.Links[link].ID}
		for _, m := range l.Movements[first:end] {
			stated := model.Movement{ID: next, Lanes: m.Lanes}
			if next++; m.To != signal.None {
				stated.To = new(n.Links[m.To].ID)
			} else if m.Exit != signal.None {
				stated.Exit = new(m.Exit)
			}
			g.Movements = append(g.Movements, stated)
		}
		n.LaneGroups = append(n.LaneGroups, g)
	}
}

func (b *builder) phasesOf(p timing.Planner, stages []timing.Stage) []model.Phase {
	phases, lasting := make([]model.Phase, len(stages)), timing.Lasting(stages)
	for i, s := range stages {
		phase := p.Serve(p.AllMovements(s.Links...), lasting)
		// A shorter step only staggers two greens, and retiming must not stretch it.
		phase.Green, phase.Yellow, phase.AllRed, phase.Fixed = s.Green, s.Yellow, s.AllRed, s.Green < b.MinGreen
		phases[i] = phase
	}
	return phases
}

// warnOfUnsafeGreens tells of links that cannot go together, where they do, or
// where one gets green before the other's yellow is over.
func (b *builder) warnOfUnsafeGreens(p timing.Planner, signals []int, plans map[int]*measuredPlan) {
	n := b.network
	var first string
	unsafe := map[int]bool{}
	for _, at := range signals {
		for _, g := range plans[at].greens {
			for _, next := range plans[at].greens {
				const rounding = 1e-6
				if signal.Wrap(next.Start-g.Start, n.Cycle) >= g.Length+b.Yellow-rounding || p.AreCopies(g.Link, next.Link) || !p.Clash(g.Link, next.Link) {
					continue
				}
				unsafe[at] = true
				first = cmp.Or(first, fmt.Sprintf("%s: link %d gets green before the green and yellow of link %d, which it crosses, are over",
					plans[at].origin, n.Links[next.Link].ID, n.Links[g.Link].ID))
			}
		}
	}
	if first != "" {
		b.warnf("%s (%s in all); leave the yellow out of a green's length", first, english.Count(len(unsafe), "signal"))
	}
}
