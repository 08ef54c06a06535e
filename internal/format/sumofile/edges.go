package sumofile

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

const (
	// defaultSpeed, in metres a second, serves where a length or a travel time is missing.
	defaultSpeed = 13.4
	// minEntryLength and minExitLength, in metres, leave room to queue and to drive off.
	minEntryLength = 150
	minExitLength  = 50
	// minUpstream is the least of a link that lies before a pocket, in metres,
	// which leaves room for the junction behind it.
	minUpstream = 30
)

func (s *Scenario) addRoads() {
	n, index := s.network, s.layout.Index
	for i := range n.Links {
		link := &n.Links[i]
		e := s.newEdge(strconv.FormatInt(int64(link.ID), 10), &link.Road, link.Length, link.TravelTime)
		e.link, e.lanes = link, countLanes(len(s.layout.Pockets(i)))
		to := s.junctions[s.layout.Junction(i)]
		if link.IsEntry() {
			e.length = max(e.length, minEntryLength)
			s.join(e, s.addJunction("", "entry"+e.id, orb.Point{}), to)
			continue
		}
		if s.join(e, s.junctions[index.Intersection(link.From)], to); e.shape == nil {
			e.shape = directShape(e.from.at, e.to.at)
		}
	}
	for i := range n.Exits {
		exit := &n.Exits[i]
		s.addExit("exit"+strconv.Itoa(i), s.junctions[index.Intersection(exit.From)], &exit.Road, exit.Length, exit.TravelTime)
	}
	for i := range s.layout.Movements {
		s.addMovement(i)
	}
	s.placeOuterEdges()
	for i := range n.Links {
		s.splitLink(s.edges[i], s.layout.Pockets(i))
	}
}

func (s *Scenario) addMovement(i int) {
	m := &s.layout.Movements[i]
	from := s.edges[m.From]
	var to *edge
	switch {
	case m.To != signal.None:
		to = s.edges[m.To]
	case m.Exit != signal.None:
		to = s.edges[len(s.network.Links)+m.Exit]
	default: // A route that ended on the link would skip its signal.
		to = s.addExit("after"+from.id, from.to, &model.Road{Class: from.road.Class}, 0, 0)
		to.speed = from.speed
	}
	if to.link == nil && to.road.Lanes == 0 {
		to.lanes = countLanes(max(len(to.lanes), len(m.Lanes)))
	}
	k := from.turnTo(to)
	if k < 0 {
		k, from.turns = len(from.turns), append(from.turns, turn{to: to})
	}
	from.turns[k].ratio += m.Ratio
	from.turns[k].movements = append(from.turns[k].movements, i)
}

// splitLink begins a new edge where each pocket does. It also halves a loop,
// since SUMO cannot take one edge twice in a row.
func (s *Scenario) splitLink(e *edge, pockets []float64) {
	id, behind := e.id, 0.0
	for _, storage := range slices.Compact(slices.Sorted(slices.Values(pockets))) {
		length := max(storage-behind, carSpace)
		if storage == 0 || e.length-length < minUpstream {
			continue
		}
		behind += length
		e = s.split(e, length, id+"."+number(storage))
		e.lanes = slices.DeleteFunc(slices.Clone(e.lanes), func(lane int) bool { return pockets[lane] == storage })
	}
	if e.from == e.to {
		s.split(e, e.length/2, "loop"+id)
	}
}

// split leaves e as its last so many metres, and returns a new edge for the part before.
func (s *Scenario) split(e *edge, length float64, id string) *edge {
	start, drawn := e.from, planar.Length(e.shape)
	at := drawn / 2
	if length > 0 {
		at = drawn * (1 - length/e.length)
	}
	first := *e
	first.id, first.length, first.shape, first.turns = s.edgeIDs.claim("", id), e.length-length, section(e.shape, 0, at), []turn{{to: e, ratio: 1}}
	e.length, e.shape, e.continues = length, section(e.shape, at, drawn), true

	e.from = s.addJunction("", first.id, e.shape[0])
	e.from.out = []*edge{e}
	start.out = slices.DeleteFunc(start.out, func(out *edge) bool { return out == e })
	s.join(&first, start, e.from)
	for _, from := range start.in {
		if k := from.turnTo(e); k >= 0 {
			from.turns[k].to = &first
		}
	}
	return &first
}

// turnTo returns a place in e.turns, or −1.
func (e *edge) turnTo(to *edge) int {
	return slices.IndexFunc(e.turns, func(t turn) bool { return t.to == to })
}

func (s *Scenario) addExit(id string, from *junction, road *model.Road, length, travelTime float64) *edge {
	e := s.newEdge(id, road, length, travelTime)
	e.length = max(e.length, minExitLength)
	s.join(e, from, s.addJunction("", id, orb.Point{}))
	return e
}

// newEdge returns an edge that takes the travel time to drive at its speed limit.
func (s *Scenario) newEdge(id string, road *model.Road, length, travelTime float64) *edge {
	e := &edge{
		id: s.edgeIDs.claim(road.Ref, id), road: road, lanes: countLanes(max(road.Lanes, 1)), shape: s.line(road.Geometry),
		length: cmp.Or(length, travelTime*defaultSpeed), speed: defaultSpeed,
	}
	if travelTime > 0 {
		e.speed = e.length / travelTime
	}
	return e
}

func countLanes(count int) []int {
	lanes := make([]int, count)
	for i := range lanes {
		lanes[i] = i
	}
	return lanes
}

func (s *Scenario) join(e *edge, from, to *junction) {
	e.from, e.to = from, to
	from.out = append(from.out, e)
	to.in = append(to.in, e)
	s.edges = append(s.edges, e)
}
