package signal

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// A Controller is a signal with a plan that it could run.
type Controller struct {
	Intersection int
	// Plan has the phases of the network, in their order, or else two that are
	// derived from the green splits. They name no links, and name movements by
	// their positions in the layout.
	model.Plan
	// Original holds the same phases as the network names them.
	Original []model.Phase
	// Start is the time from the signal's offset until its first phase starts,
	// in seconds in [0, cycle). It is zero unless the plan is Derived.
	Start float64
	// Derived tells that the network gave the signal no phases.
	Derived bool
	// Movements lists those that it controls, in order.
	Movements []int
}

// Lights returns what the plan shows one of the controller's movements, in seconds from Start.
func (c *Controller) Lights(movement int) []model.Span {
	return c.Plan.Lights(0, model.MovementID(movement))
}

// Greens returns the greens of either kind that a movement gets, in seconds from
// Start. Those that touch are one, so the last may outlast the cycle.
func (c *Controller) Greens(movement int) []model.Span {
	const instant = 1e-3
	var greens []model.Span
	for _, s := range c.Lights(movement) {
		switch last := len(greens) - 1; {
		case !s.Light.IsGreen():
		case last >= 0 && s.Start-greens[last].End <= instant:
			greens[last].End = s.End
		default:
			greens = append(greens, s)
		}
	}
	if last := len(greens) - 1; last > 0 && greens[0].Start+c.Cycle-greens[last].End <= instant {
		greens[last].End = greens[0].End + c.Cycle
		return greens[1:]
	}
	return greens
}

// addControllers finds each signal's plan, and puts the movements that it serves under it.
func (l *Layout) addControllers() {
	n := l.Network
	for i := range n.Intersections {
		x := &n.Intersections[i]
		if !x.Signal {
			continue
		}
		c := Controller{Intersection: i, Plan: n.PlanOf(x), Derived: len(x.Phases) == 0}
		if c.Derived {
			approaches := make([]*model.Link, len(l.approaches[i]))
			for k, link := range l.approaches[i] {
				approaches[k] = &n.Links[link]
			}
			c.Phases, c.Start = twoPhases(approaches, c.Cycle)
		}
		c.Original = c.Phases
		for _, phase := range c.Phases {
			c.Movements = slices.Concat(c.Movements, l.movementsOfLinks(phase.Links), l.positions(phase.Protected), l.positions(phase.Permitted))
		}
		slices.Sort(c.Movements)
		c.Movements = slices.Compact(c.Movements)
		for _, m := range c.Movements {
			l.Movements[m].Control, l.Movements[m].Controller = model.Signal, len(l.Controllers)
		}
		l.Controllers = append(l.Controllers, c)
	}
}

// Retimed returns the layout of a network that differs from l's only in that it
// gives every controller's phases other times. The two share their movements.
func (l *Layout) Retimed(n *model.Network) *Layout {
	timed := *l
	timed.Network, timed.Controllers = n, slices.Clone(l.Controllers)
	for i := range timed.Controllers {
		c := &timed.Controllers[i]
		plan := n.PlanOf(&n.Intersections[c.Intersection])
		*c = Controller{Intersection: c.Intersection, Plan: l.spellOut(plan), Original: plan.Phases, Movements: c.Movements}
	}
	return &timed
}

func (l *Layout) movementsOfLinks(links []model.LinkID) []int {
	var movements []int
	for _, link := range links {
		movements = append(movements, l.AllMovements(l.Index.Link(link))...)
	}
	return movements
}

func (l *Layout) positions(ids []model.MovementID) []int {
	positions := make([]int, len(ids))
	for i, id := range ids {
		positions[i] = l.stated[id]
	}
	return positions
}

// spellOut returns a plan of the network in the form of [Controller.Plan]. A
// movement of a link that is served whole is protected, unless it must give
// way to another that goes with it.
func (l *Layout) spellOut(plan model.Plan) model.Plan {
	plan.Phases = slices.Clone(plan.Phases)
	for i := range plan.Phases {
		p := &plan.Phases[i]
		protected, permitted, whole := l.positions(p.Protected), l.positions(p.Permitted), l.movementsOfLinks(p.Links)
		going := slices.Concat(protected, permitted, whole)
		for _, m := range whole {
			if slices.ContainsFunc(l.Movements[m].YieldsTo, func(foe int) bool { return slices.Contains(going, foe) }) {
				permitted = append(permitted, m)
			} else {
				protected = append(protected, m)
			}
		}
		p.Links, p.Protected, p.Permitted, p.Clearing = nil, asIDs(protected), asIDs(permitted), asIDs(l.positions(p.Clearing))
	}
	return plan
}

func asIDs(positions []int) []model.MovementID {
	ids := make([]model.MovementID, len(positions))
	for i, m := range positions {
		ids[i] = model.MovementID(m)
	}
	return ids
}

// Wrap returns t modulo the period, in [0, period).
func Wrap(t, period float64) float64 {
	if period <= t && t < 2*period { // exactly what Mod gives, which is slow
		return t - period
	}
	if !(math.Abs(t) < period) {
		t = math.Mod(t, period)
	}
	if t < 0 {
		t += period
	}
	if t >= period { // A tiny negative t rounds up to the period.
		return 0
	}
	return t
}
