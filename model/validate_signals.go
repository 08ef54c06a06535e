package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	// planSlack is how far, in seconds, phases may be from filling the cycle.
	planSlack = 1e-3
	// mostPhases bounds a plan, whose reading takes the square of its length.
	mostPhases = 1000
)

func (v validator) laneGroups() error {
	ratios, count := v.wayRatios(), 0
	for _, g := range v.LaneGroups {
		err := within(quantity{"saturation_flow_vph", g.SaturationFlow, 0, largest}, quantity{"storage_m", g.Storage, 0, largest})
		if v.index.Link(g.Link) < 0 {
			err = danglingError("link", "link", int64(g.Link))
		} else if len(g.Movements) == 0 {
			err = errors.New("it has no movements; list one, or remove the group")
		}
		if err != nil {
			return fmt.Errorf("lane group of link %d: %w", g.Link, err)
		}
		for i := range g.Movements {
			m := &g.Movements[i]
			if err := v.movement(m, count, &v.Links[v.index.Link(g.Link)]); err != nil {
				return fmt.Errorf("movement %d: %w", m.ID, err)
			}
			delete(ratios, m.way(g.Link))
			count++
		}
	}
	return v.turnsHaveMovements(ratios)
}

// turnsHaveMovements takes the ratios of the ways that no movement makes.
func (v validator) turnsHaveMovements(unmade map[way]float64) error {
	const cure = "add one to a lane group of that link"
	for _, t := range v.Turns {
		if unmade[way{t.From, t.To, toLink}] > 0 {
			return fmt.Errorf("the turn from link %d to link %d has no movement; %s", t.From, t.To, cure)
		}
	}
	for i := range v.Exits {
		for _, t := range v.Exits[i].Turns {
			if unmade[way{from: t.From, exit: i}] > 0 {
				return fmt.Errorf("the turn from link %d to exit %d has no movement; %s", t.From, i, cure)
			}
		}
	}
	return nil
}

func (v validator) movement(m *Movement, position int, from *Link) error {
	switch {
	case v.index.movements.of(int64(m.ID)) != position:
		return errRepeatedID
	case m.To != nil && m.Exit != nil:
		return errors.New(`it has both "to" and "exit"; keep one`)
	case m.To != nil && (v.index.Link(*m.To) < 0 || v.Links[v.index.Link(*m.To)].From != from.To):
		return fmt.Errorf("there is no link %d that starts at intersection %d; correct the id", *m.To, from.To)
	case m.Exit != nil && (*m.Exit < 0 || *m.Exit >= len(v.Exits) || v.Exits[*m.Exit].From != from.To):
		return fmt.Errorf(`there is no exit %d from intersection %d; count the "exits" from 0`, *m.Exit, from.To)
	}
	for _, lane := range m.Lanes {
		if most := cmp.Or(from.Lanes, mostLanes); lane < 0 || lane >= most {
			return fmt.Errorf("link %d has no lane %d; count from 0 at the kerb to %d, or raise the link's lanes", from.ID, lane, most-1)
		}
	}
	return cmp.Or(within(quantity{"weight", m.Weight, 0, largest}), v.known("yields_to", m.YieldsTo...),
		oneOf("kind", m.Kind, Through, Left, Right, UTurn), oneOf("control", m.Control, Free, GiveWay, Stop, Signal))
}

func (v validator) known(key string, movements ...MovementID) error {
	for _, m := range movements {
		if v.index.group(m) < 0 {
			return danglingError(key, "movement", int64(m))
		}
	}
	return nil
}

func (v validator) plans() error {
	controllers := make(map[int]IntersectionID) // by lane group
	for i := range v.Intersections {
		if x := &v.Intersections[i]; len(x.Phases) > 0 || x.Cycle != 0 || x.Offset != nil {
			if err := v.plan(x, controllers); err != nil {
				return fmt.Errorf("intersection %d: %w", x.ID, err)
			}
		}
	}
	return nil
}

func (v validator) plan(x *Intersection, controllers map[int]IntersectionID) error {
	plan := v.PlanOf(x)
	switch err := validateCycle(plan.Cycle); {
	case err != nil:
		return err
	case x.Offset != nil && !(math.Abs(*x.Offset) <= largest):
		return within(quantity{"offset_s", *x.Offset, -largest, largest})
	case len(x.Phases) > mostPhases:
		return fmt.Errorf("it has %d phases; give at most %d", len(x.Phases), mostPhases)
	case len(x.Phases) == 0:
		return nil
	}
	for i := range x.Phases {
		err := v.phase(&x.Phases[i], plan, controllers)
		if i > 0 && x.Phases[i].Barrier < x.Phases[i-1].Barrier {
			err = errors.New("its barrier is under that of the phase before; list the phases by barrier")
		}
		if err != nil {
			return fmt.Errorf("phase %d: %w", i+1, err)
		}
	}
	if _, total := plan.Starts(); total == 0 || math.Abs(total-plan.Cycle) > planSlack {
		return unfilledError(total, plan.Cycle)
	}
	return nil
}

func unfilledError(total, cycle float64) error {
	return fmt.Errorf("the phases last %.10g s; change them to fill the cycle of %v s", total, cycle)
}

func (v validator) phase(p *Phase, plan Plan, controllers map[int]IntersectionID) error {
	err := cmp.Or(
		within(quantity{"green_s", p.Green, 0, plan.Cycle}, quantity{"yellow_s", p.Yellow, 0, plan.Cycle},
			quantity{"all_red_s", p.AllRed, 0, plan.Cycle}, quantity{"min_green_s", p.MinGreen, 0, largest}),
		v.known("protected", p.Protected...), v.known("permitted", p.Permitted...), v.known("clearing", p.Clearing...))
	for _, link := range p.Links {
		err = cmp.Or(err, v.approach(link, plan.ID))
	}
	if err != nil {
		return err
	}
	for _, m := range slices.Concat(p.Protected, p.Permitted) {
		if other, taken := controllers[v.index.group(m)]; taken && other != plan.ID {
			return fmt.Errorf("the lane group of movement %d is also served by the signal at intersection %d; leave it to one", m, other)
		}
		controllers[v.index.group(m)] = plan.ID
	}
	return nil
}

func (v validator) feeds() error {
	for _, f := range v.Feeds {
		err := cmp.Or(v.known("from", f.From), v.known("to", f.To),
			within(quantity{"flow_vph", f.Flow, 0, largest}, quantity{"travel_time_s", f.TravelTime, 0, largest}))
		if err != nil {
			return fmt.Errorf("feed from movement %d to movement %d: %w", f.From, f.To, err)
		}
	}
	return nil
}
