package sumofile

import (
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/model"
)

const (
	// defaultSpeed, in metres a second, serves where a length or a travel time is missing.
	defaultSpeed = 13.4
	// minEntryLength and minExitLength, in metres, leave room to queue and to drive off.
	minEntryLength = 150
	minExitLength  = 50
	// negligible is a share of traffic that is only the rounding of turn ratios.
	negligible     = 1e-4
	secondsPerHour = 3600
)

func (s *Scenario) addLinks(index *model.Index) {
	n := s.network
	var inner []*edge
	for i := range n.Links {
		link := &n.Links[i]
		e := s.newEdge(strconv.FormatInt(int64(link.ID), 10), &link.Road, link.Length, link.TravelTime)
		e.link = link
		to := s.junctions[index.Intersection(link.To)]
		if link.IsEntry() {
			e.length = max(e.length, minEntryLength)
			s.join(e, s.addJunction("entry"+e.id, orb.Point{}), to)
			continue
		}
		s.join(e, s.junctions[index.Intersection(link.From)], to)
		if e.shape == nil {
			e.shape = directShape(e.from.at, e.to.at)
		}
		inner = append(inner, e)
	}
	for _, t := range n.Turns {
		s.edges[index.Link(t.From)].addTurn(s.edges[index.Link(t.To)], t.Ratio)
	}
	s.makeRoom(inner, func(e *edge) bool { return n.Intersections[index.Intersection(e.link.To)].Signal })
	for _, e := range inner {
		if e.from == e.to {
			s.splitLoop(e)
		}
	}
}

// splitLoop leaves e as the second half of a loop, and adds the first. SUMO
// crashes on a route that takes one edge twice in a row.
func (s *Scenario) splitLoop(e *edge) {
	half, start := planar.Length(e.shape)/2, e.from
	e.length = max(e.length/2, carSpace)
	first := *e
	first.id, first.turns = "loop"+e.id, []turn{{e, 1}}
	first.shape, e.shape = section(e.shape, 0, half), section(e.shape, half, 2*half)

	e.from = s.addJunction(first.id, e.shape[0])
	e.from.out = []*edge{e}
	start.out = slices.DeleteFunc(start.out, func(out *edge) bool { return out == e })
	s.join(&first, start, e.from)
	for _, from := range start.in {
		if k := from.turnTo(e); k >= 0 {
			from.turns[k].to = &first
		}
	}
}

// addTurn adds to the share of e's traffic that goes on to another edge.
func (e *edge) addTurn(to *edge, ratio float64) {
	if k := e.turnTo(to); k >= 0 {
		e.turns[k].ratio += ratio
	} else {
		e.turns = append(e.turns, turn{to, ratio})
	}
}

// turnTo returns a place in e.turns, or −1.
func (e *edge) turnTo(to *edge) int {
	return slices.IndexFunc(e.turns, func(t turn) bool { return t.to == to })
}

// addExits adds the network's exits, and one more for each link whose traffic
// they do not all carry. A route that ended on the link would skip its signal.
func (s *Scenario) addExits(index *model.Index) {
	n := s.network
	for i := range n.Exits {
		exit := &n.Exits[i]
		e := s.addExit("exit"+strconv.Itoa(i), s.junctions[index.Intersection(exit.From)], &exit.Road, exit.Length, exit.TravelTime)
		for _, t := range exit.Turns {
			s.edges[index.Link(t.From)].addTurn(e, t.Ratio)
		}
	}
	for _, from := range s.edges[:len(n.Links)] {
		left := 1.0
		for _, t := range from.turns {
			left -= t.ratio
		}
		if left > negligible {
			e := s.addExit("after"+from.id, from.to, &model.Road{Class: from.road.Class, Lanes: from.lanes}, 0, 0)
			e.speed = from.speed
			from.addTurn(e, left)
		}
	}
}

func (s *Scenario) addExit(id string, from *junction, road *model.Road, length, travelTime float64) *edge {
	e := s.newEdge(id, road, length, travelTime)
	e.length = max(e.length, minExitLength)
	s.join(e, from, s.addJunction(id, orb.Point{}))
	return e
}

// newEdge returns an edge that takes the travel time to drive at its speed limit.
func (s *Scenario) newEdge(id string, road *model.Road, length, travelTime float64) *edge {
	e := &edge{id: id, road: road, lanes: max(road.Lanes, 1), shape: s.plane.line(road.Geometry)}
	e.length, e.speed = length, defaultSpeed
	if length == 0 {
		e.length = travelTime * defaultSpeed
	} else if travelTime > 0 {
		e.speed = length / travelTime
	}
	return e
}

func (s *Scenario) join(e *edge, from, to *junction) {
	e.from, e.to = from, to
	from.out = append(from.out, e)
	to.in = append(to.in, e)
	s.edges = append(s.edges, e)
}
