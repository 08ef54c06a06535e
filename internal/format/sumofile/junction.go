package sumofile

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// withinLink is the movement from one part of a link to the next.
var withinLink = signal.Movement{Kind: model.Through, Control: model.Free, Controller: signal.None}

func (s *Scenario) movement(c *connection) *signal.Movement {
	if c.movement == signal.None {
		return &withinLink
	}
	return &s.layout.Movements[c.movement]
}

func (s *Scenario) tracePaths() {
	const apart = 1e-3 // degrees; puts the two directions of one road on their own sides of it
	bearing := func(arm, shift float64) float64 { return signal.Wrap(90-arm*180/math.Pi+shift, 360) }
	s.paths = make([]signal.Path, len(s.layout.Movements))
	for _, from := range s.edges {
		for _, t := range from.turns {
			for _, m := range t.movements {
				s.paths[m] = signal.Path{Start: bearing(from.to.arm(from, true), 0), End: bearing(from.to.arm(t.to, false), s.side*apart)}
			}
		}
	}
}

func merges(c, d *connection) bool { return c.from != d.from && c.to == d.to && c.toLane == d.toLane }

// conflicts reports whether two connections merge or cross. It goes by the
// drawing, as netconvert will, and by lanes.
func (s *Scenario) conflicts(c, d *connection) bool {
	switch {
	case c.from == d.from:
		return false
	case c.to == d.to:
		return merges(c, d) || (c.toLane < d.toLane) != (s.sweep(c.movement) < s.sweep(d.movement))
	}
	return s.paths[c.movement].Meets(s.paths[d.movement]) || s.mustYield(c, d) || s.mustYield(d, c)
}

func (s *Scenario) mustYield(c, d *connection) bool {
	return slices.Contains(s.movement(c).YieldsTo, d.movement)
}

// yields reports whether c gives way to d. In SUMO one of two that conflict must,
// so their ranks decide where the layout has neither do so. At an all-way stop both do.
func (s *Scenario) yields(c, d *connection) bool {
	return s.conflicts(c, d) &&
		(c.from.to.allWayStop || s.mustYield(c, d) || !s.mustYield(d, c) && s.movement(d).Rank < s.movement(c).Rank)
}

// yieldsToAny reports whether c gives way at all.
func (s *Scenario) yieldsToAny(c *connection) bool {
	return slices.ContainsFunc(c.from.to.connections, func(d connection) bool { return s.yields(c, &d) })
}

// kind returns SUMO's type of a junction.
func (s *Scenario) kind(j *junction) string {
	switch {
	case len(j.connections) == 0:
		return "dead_end"
	case j.connections[0].program != nil:
		return "traffic_light"
	case j.allWayStop:
		return "allway_stop"
	case slices.ContainsFunc(j.connections, func(c connection) bool { return s.movement(&c).Control == model.Stop }):
		return "priority_stop"
	}
	return "priority"
}

// state returns SUMO's letter for the right of way of a connection, or for
// what it is while its signal is off.
func (s *Scenario) state(c *connection) string {
	switch control := s.movement(c).Control; {
	case c.program != nil && s.yieldsToAny(c):
		return "o"
	case c.program != nil:
		return "O"
	case c.from.to.allWayStop:
		return "w"
	case control == model.Stop:
		return "s"
	case control == model.GiveWay && len(s.movement(c).YieldsTo) == 0 || s.yieldsToAny(c):
		return "m"
	}
	return "M"
}

// direction returns SUMO's letter for the kind of a connection.
func (s *Scenario) direction(c *connection) string {
	switch kind := s.movement(c).Kind; {
	case kind == model.Through:
		return "s"
	case kind != model.UTurn:
		return string(kind[:1])
	case s.network.DriveOnLeft:
		return "T"
	}
	return "t"
}
