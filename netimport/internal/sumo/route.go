package sumo

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
)

// A path is either a list of edges, or places between which to find one.
type path struct {
	edges []*edge
	// waypoints holds, for each place, the edges of which any will do.
	waypoints [][]*edge
	// unknown is the first id that names nothing.
	unknown string
}

// fault says why a path cannot be driven.
func (p *path) fault() string {
	if p.unknown != "" {
		return fmt.Sprintf("names the unknown %q", p.unknown)
	}
	return "has no way that is open to it"
}

// A route is a member of a distribution, which may have no other.
type route struct {
	path        *path
	stops       []stop
	probability float64
}

type stop struct {
	edge    *edge
	seconds float64
}

// A place is where vehicles stop. Ids are unique only within a kind.
type place struct{ kind, id string }

func (p place) canonical() place {
	if p.kind == "trainStop" {
		p.kind = "busStop"
	}
	return p
}

// A zone is where trips may start and end.
type zone struct{ sources, sinks []*edge }

// routesOf returns the ways of a vehicle, trip or flow. Their probabilities sum to 1.
func (s *scenario) routesOf(e *sumoxml.Element, stops []stop) []route {
	if e.Has("route") {
		return s.routesNamed(e, e.Text("route"))
	}
	for _, child := range e.Children {
		if child.Name == "route" || child.Name == "routeDistribution" {
			return s.readRoutes(child)
		}
	}
	return []route{{path: s.readWaypoints(e, stops), probability: 1}}
}

func (s *scenario) routesNamed(e *sumoxml.Element, id string) []route {
	routes, ok := s.routes[id]
	if !ok {
		e.Failf("there is no route %q before it; give the file that has it first, or with --additional", id)
	}
	return routes
}

// readRoutes takes a route or a distribution of them.
func (s *scenario) readRoutes(e *sumoxml.Element) (routes []route) {
	if e.Has("refId") {
		return s.routesNamed(e, e.Text("refId"))
	}
	if e.Name == "route" {
		return []route{{s.readEdges(e), s.readStops(e), 1}}
	}
	total := 0.0
	add := func(members []route, probability float64) {
		for _, r := range members {
			// Equal members are joined, or nested distributions could grow without bound.
			r.probability *= probability
			if i := slices.IndexFunc(routes, func(o route) bool { return o.path == r.path && slices.Equal(o.stops, r.stops) }); i >= 0 {
				routes[i].probability += r.probability
			} else {
				routes = append(routes, r)
			}
		}
		total += probability
	}
	for i, id := range e.List("routes") {
		add(s.routesNamed(e, id), listedProbability(e, i, 1))
	}
	for _, child := range e.Children {
		if child.Name != "route" {
			continue
		}
		members := s.readRoutes(child)
		if child.Has("id") {
			s.routes[child.Text("id")] = members
		}
		add(members, child.Number("probability", 1))
	}
	if total == 0 {
		e.Failf("it has no route with a probability; add one")
		return nil
	}
	for i := range routes {
		routes[i].probability /= total
	}
	return routes
}

func (s *scenario) readEdges(e *sumoxml.Element) *path {
	const longest = 1 << 20
	e.Require("edges")
	ids, laps := e.Text("edges"), 1+int(e.Number("repeat", 0))
	if laps > 1 {
		if laps*len(ids) > longest {
			e.Failf("it is repeated too often; lower repeat")
			laps = 1
		}
		ids = strings.Repeat(ids+" ", laps)
	}
	if s.paths[ids] == nil {
		p := new(path)
		for id := range strings.FieldsSeq(ids) {
			p.edges = append(p.edges, s.road(id, p)...)
		}
		s.paths[ids] = p
	}
	return s.paths[ids]
}

// road returns the edge with an id, or notes in the path that there is none.
func (s *scenario) road(id string, p *path) []*edge {
	if road := s.edgeNamed[id]; road != nil && road.function == "" {
		return []*edge{road}
	}
	p.unknown = cmp.Or(p.unknown, id)
	return nil
}

// readWaypoints takes the places that a trip names, or else its stops.
func (s *scenario) readWaypoints(e *sumoxml.Element, stops []stop) *path {
	p, key := new(path), "\x00"
	add := func(kind, id string, edges []*edge) {
		if len(edges) == 0 {
			p.unknown = cmp.Or(p.unknown, id)
		}
		p.waypoints, key = append(p.waypoints, edges), key+kind+"\x00"+id+"\x00"
	}
	addEnd := func(end string, of func(zone) []*edge) {
		switch {
		case e.Has(end):
			add("edge", e.Text(end), s.road(e.Text(end), p))
		case e.Has(end + "Taz"):
			add(end+"Taz", e.Text(end+"Taz"), of(s.zones[e.Text(end+"Taz")]))
		case e.Has(end + "Junction"):
			j := cmp.Or(s.junctionOf[e.Text(end+"Junction")], &junction{})
			add(end+"Junction", e.Text(end+"Junction"), of(zone{j.out, j.in}))
		}
	}
	addEnd("from", func(z zone) []*edge { return z.sources })
	for _, id := range e.List("via") {
		add("edge", id, s.road(id, p))
	}
	for _, id := range e.List("viaJunctions") {
		add("viaJunction", id, cmp.Or(s.junctionOf[id], &junction{}).in)
	}
	if !e.Has("via") {
		for _, stop := range stops {
			add("edge", stop.edge.id, []*edge{stop.edge})
		}
	}
	addEnd("to", func(z zone) []*edge { return z.sinks })
	if len(p.waypoints) < 2 && len(stops) == 0 {
		s.notices.Add("trips and flows without both ends, which duarouter or jtrrouter must complete first", e.Text("id"))
	}
	if s.paths[key] == nil {
		s.paths[key] = p
	}
	return s.paths[key]
}

func (s *scenario) readZone(e *sumoxml.Element) {
	var z zone
	var p path
	for _, id := range e.List("edges") {
		z.sources, z.sinks = append(z.sources, s.road(id, &p)...), append(z.sinks, s.road(id, &p)...)
	}
	for _, child := range e.Children {
		switch child.Name {
		case "tazSource":
			z.sources = append(z.sources, s.road(child.Text("id"), &p)...)
		case "tazSink":
			z.sinks = append(z.sinks, s.road(child.Text("id"), &p)...)
		}
	}
	if p.unknown != "" {
		s.notices.Add("zones with edges that the network lacks", e.Text("id"))
	}
	s.zones[e.Text("id")] = z
}

func (s *scenario) readStops(e *sumoxml.Element) (stops []stop) {
	for _, child := range e.Children {
		if child.Name != "stop" {
			continue
		}
		at := s.edgeNamed[child.Text("edge")]
		if l := s.lanes[child.Text("lane")]; l != nil {
			at = l.edge
		}
		for _, kind := range []string{"busStop", "trainStop", "containerStop", "parkingArea", "chargingStation"} {
			if l := s.stoppingPlaces[place{kind, child.Text(kind)}.canonical()]; l != nil {
				at = l.edge
			}
		}
		if at == nil || at.function != "" {
			s.notices.Add("stops left out, at places that no file defines", e.Text("id"))
			continue
		}
		if !child.Has("duration") && !child.Has("speed") {
			s.notices.Add("stops without a duration, read as taking no time", e.Text("id"))
		}
		stops = append(stops, stop{at, max(child.Time("duration", 0), 0)})
	}
	return stops
}
