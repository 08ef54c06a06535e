package sumofile

import (
	"cmp"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// maxConnections is SUMO's limit for one junction.
const maxConnections = 256

// A connection leads from a lane of one edge to a lane of the next. Lane 0 is at the kerb.
type connection struct {
	from, to         *edge
	fromLane, toLane int
	// movement is a position in the layout, or [signal.None] within a link.
	movement int
	// program is nil at a junction without lights, and index is a place in its states.
	program *program
	index   int
}

// connect joins the lanes of a junction's edges.
func (s *Scenario) connect(j *junction) {
	for _, from := range j.in {
		var all []connection
		for _, t := range from.turns {
			if t.movements == nil {
				all = append(all, carryOn(from, t.to)...)
			} else {
				all = append(all, s.cross(from, t)...)
			}
		}
		slices.SortStableFunc(all, func(c, d connection) int {
			return cmp.Or(cmp.Compare(c.fromLane, d.fromLane), cmp.Compare(s.sweep(c.movement), s.sweep(d.movement)))
		})
		j.connections = append(j.connections, all...)
	}
}

// sweep returns how far round a movement leaves from where it came in, in
// degrees. It is least for the turn at the kerb.
func (s *Scenario) sweep(movement int) float64 {
	if movement == signal.None {
		return 0
	}
	path := s.paths[movement]
	return signal.Wrap(s.side*(path.Start-path.End), 360)
}

// carryOn joins two parts of a link. A pocket branches off the nearest lane.
func carryOn(from, to *edge) []connection {
	var all []connection
	for toLane, lane := range to.lanes {
		nearest := slices.MinFunc(from.lanes, func(a, b int) int { return cmp.Compare(math.Abs(float64(a-lane)), math.Abs(float64(b-lane))) })
		all = append(all, connection{from: from, to: to, fromLane: slices.Index(from.lanes, nearest), toLane: toLane, movement: signal.None})
	}
	return all
}

// cross joins the lanes of a turn's movements to those of the next edge. Where
// that has fewer, the lanes farthest from the turn end.
func (s *Scenario) cross(from *edge, t turn) []connection {
	var starts []connection
	for _, lane := range from.lanes {
		if k := slices.IndexFunc(t.movements, func(m int) bool { return slices.Contains(s.layout.Movements[m].Lanes, lane) }); k >= 0 {
			starts = append(starts, connection{from: from, to: t.to, fromLane: lane, movement: t.movements[k]})
		}
	}
	used := min(len(starts), len(t.to.lanes))
	switch kind := s.layout.Movements[t.movements[0]].Kind; {
	case kind == model.Through:
		starts = starts[(len(starts)-used)/2:]
	case signal.TurnsAcross(kind, s.network.DriveOnLeft):
		starts = starts[len(starts)-used:]
	}
	first, count := s.targetLanes(from, t, used)
	all := make([]connection, count)
	for i := range all {
		all[i] = starts[i*used/count]
		all[i].toLane = first + i
	}
	return all
}

// targetLanes returns the lanes of an edge that a turn from so many lanes reaches.
// That is all of them, so that no route needs a change of lane on a link too
// short for one; but roads that merge into a long one keep to their own sides.
func (s *Scenario) targetLanes(from *edge, t turn, used int) (first, count int) {
	const weavingLength = 100 // metres
	all := len(t.to.lanes)
	if t.to.link != nil && t.to.length < weavingLength {
		return 0, all
	}
	var others, nearerKerb int
	for _, other := range from.to.in {
		k := other.turnTo(t.to)
		if k < 0 {
			continue
		}
		rival := other.turns[k].movements[0]
		if m := &s.layout.Movements[rival]; m.Kind != model.Through || m.Control == model.Signal {
			return 0, all
		}
		if other != from {
			others++
		}
		if s.sweep(rival) < s.sweep(t.movements[0]) {
			nearerKerb++
		}
	}
	if others == 0 {
		return 0, all
	}
	return (all - used) * nearerKerb / others, used
}
