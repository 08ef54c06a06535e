package sumo

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
)

// slowest keeps the time on a closed lane finite, in metres a second.
const slowest = 0.1

// roads is the content of a network file. Lists are in its order.
type roads struct {
	leftHand    bool
	location    location
	edges       []*edge
	edgeNamed   map[string]*edge
	lanes       map[string]*lane
	junctions   []*junction
	junctionOf  map[string]*junction
	connections []*connection
}

type edge struct {
	id, name, kind string
	// index is the position in roads.edges.
	index int
	// function is empty for a road, or such as "internal" or "crossing".
	function   string
	from, to   *junction
	shape      orb.LineString
	lanes      []*lane
	roundabout bool
	turns      []*turn
}

type lane struct {
	edge          *edge
	speed, length float64
	allowed       classes
	connections   []*connection
}

type junction struct {
	id, kind string
	at       orb.Point
	// isDefined tells it from one that edges only name.
	isDefined     bool
	incomingLanes []string
	// responses holds, for each connection across it, a 1 for each to which
	// that one gives way, the first of them last.
	responses []string
	out, in   []*edge
}

// A connection joins two lanes.
type connection struct {
	from, to *lane
	// via is the first internal lane.
	via              *lane
	allowed          classes
	direction, state string
	// signal shows it the letter at signalIndex of each state.
	signal      string
	signalIndex int
	// length, seconds and speed, the least, describe the way across the junction.
	length, seconds, speed float64
	yieldsTo               []*connection
}

// A turn is all connections from one road to another.
type turn struct {
	from, to    *edge
	connections []*connection
}

func (s *scenario) readNet(ctx context.Context) error {
	root, err := sumoxml.Root(ctx, s.config.Net)
	if err != nil {
		return err
	}
	if root.Name != "net" {
		return fmt.Errorf("%s holds <%s>, not a SUMO network; name a file that netconvert or netedit wrote", s.config.Net, root.Name)
	}
	s.roads = roads{leftHand: root.Bool("lefthand"), edgeNamed: map[string]*edge{}, lanes: map[string]*lane{}, junctionOf: map[string]*junction{}}
	if err := s.readFile(ctx, s.config.Net, s.readNetElement); err != nil {
		return err
	}
	for _, j := range s.junctions {
		if !j.isDefined {
			return fmt.Errorf("%s: an edge names the junction %q, which is not there; write the network again with netconvert", s.config.Net, j.id)
		}
		s.resolveRightOfWay(j)
	}
	for _, c := range s.connections {
		if c.from.edge.function == "" && c.to.edge.function == "" {
			c.followInternalLanes()
			c.joinTurn()
		}
	}
	return nil
}

func (s *scenario) readNetElement(e *sumoxml.Element) {
	switch e.Name {
	case "location":
		s.location = readLocation(e)
	case "edge":
		s.readEdge(e)
	case "junction":
		s.readJunction(e)
	case "connection":
		s.readConnection(e)
	case "roundabout":
		for _, id := range e.List("edges") {
			if ring := s.edgeNamed[id]; ring != nil {
				ring.roundabout = true
			}
		}
	case "type", "prohibition": // The lanes and the junctions say it all.
	default:
		s.readAdditional(e)
	}
}

func (r *roads) junction(id string) *junction {
	if r.junctionOf[id] == nil {
		r.junctionOf[id] = &junction{id: id}
		r.junctions = append(r.junctions, r.junctionOf[id])
	}
	return r.junctionOf[id]
}

func (r *roads) readEdge(e *sumoxml.Element) {
	road := &edge{id: e.Text("id"), name: e.Text("name"), kind: e.Text("type"), index: len(r.edges), function: e.Text("function")}
	if road.function == "normal" || road.function == "connector" {
		road.function = ""
	}
	if road.function == "" {
		e.Require("id", "from", "to")
		road.from, road.to, road.shape = r.junction(e.Text("from")), r.junction(e.Text("to")), readShape(e, "shape")
		road.from.out, road.to.in = append(road.from.out, road), append(road.to.in, road)
	}
	for _, child := range e.Children {
		if child.Name == "lane" {
			child.Require("id", "speed", "length")
			l := &lane{edge: road, speed: max(child.Number("speed", 0), slowest), length: child.Number("length", 0), allowed: permissions(child)}
			road.lanes, r.lanes[child.Text("id")] = append(road.lanes, l), l
		}
	}
	if len(road.lanes) == 0 || r.edgeNamed[road.id] != nil {
		e.Failf("it has no lanes, or the id of another edge; write the network again with netconvert")
	}
	r.edges, r.edgeNamed[road.id] = append(r.edges, road), road
}

func (r *roads) readJunction(e *sumoxml.Element) {
	if e.Text("type") == "internal" {
		return
	}
	e.Require("id", "x", "y")
	j := r.junction(e.Text("id"))
	j.isDefined, j.kind, j.incomingLanes = true, e.Text("type"), e.List("incLanes")
	j.at = orb.Point{e.Signed("x", 0), e.Signed("y", 0)}
	for _, child := range e.Children {
		if child.Name == "request" {
			j.responses = append(j.responses, child.Text("response"))
		}
	}
}

func (r *roads) readConnection(e *sumoxml.Element) {
	end := func(key string) *lane {
		road, index := r.edgeNamed[e.Text(key)], int(e.Number(key+"Lane", 0))
		if road == nil || index >= len(road.lanes) {
			e.Failf("there is no edge %q with a lane %d; write the network again with netconvert", e.Text(key), index)
			return nil
		}
		return road.lanes[index]
	}
	c := &connection{
		from: end("from"), to: end("to"), via: r.lanes[e.Text("via")], allowed: permissions(e),
		direction: e.Text("dir"), state: e.Text("state"), signal: e.Text("tl"), signalIndex: int(e.Signed("linkIndex", -1)),
	}
	if c.from == nil || c.to == nil {
		return
	}
	if from, to := c.from.edge, c.to.edge; from.function == "" && to.function == "" && from.to != to.from {
		e.Failf("the edges %q and %q do not meet; write the network again with netconvert", from.id, to.id)
	}
	if c.signalIndex < 0 {
		c.signal = ""
	}
	c.from.connections, r.connections = append(c.from.connections, c), append(r.connections, c)
}

// resolveRightOfWay numbers a junction's connections as its requests do.
func (r *roads) resolveRightOfWay(j *junction) {
	var numbered []*connection
	for _, id := range j.incomingLanes {
		for _, c := range cmp.Or(r.lanes[id], &lane{}).connections {
			if to := c.to.edge.function; to != "walkingarea" && (c.from.edge.function != "walkingarea" || to == "crossing") {
				numbered = append(numbered, c)
			}
		}
	}
	for i, response := range j.responses[:min(len(j.responses), len(numbered))] {
		for k, foe := range numbered[:min(len(response), len(numbered))] {
			if response[len(response)-1-k] == '1' {
				numbered[i].yieldsTo = append(numbered[i].yieldsTo, foe)
			}
		}
	}
}

func (c *connection) followInternalLanes() {
	const most = 8 // SUMO has one or two; a broken file may have a loop.
	c.allowed &= c.from.allowed & c.to.allowed
	c.speed = min(c.from.speed, c.to.speed)
	for l, count := c.via, 0; l != nil && count < most; count++ {
		c.length, c.seconds = c.length+l.length, c.seconds+l.length/l.speed
		c.speed, c.allowed = min(c.speed, l.speed), c.allowed&l.allowed
		if len(l.connections) == 0 {
			break
		}
		l = l.connections[0].via
	}
}

func (c *connection) joinTurn() {
	from := c.from.edge
	t := from.turnTo(c.to.edge)
	if t == nil {
		t = &turn{from: from, to: c.to.edge}
		from.turns = append(from.turns, t)
	}
	t.connections = append(t.connections, c)
}

func (e *edge) turnTo(next *edge) *turn {
	for _, t := range e.turns {
		if t.to == next {
			return t
		}
	}
	return nil
}

// first returns the first connection of a turn that is open to one of the classes, or nil.
func (t *turn) first(set classes) *connection {
	for _, c := range t.connections {
		if c.allowed&set != 0 {
			return c
		}
	}
	return nil
}

// limit returns the speed of the fastest lane open to one of the classes, or 0.
func (e *edge) limit(set classes) (speed float64) {
	for _, l := range e.lanes {
		if l.allowed&set != 0 {
			speed = max(speed, l.speed)
		}
	}
	return speed
}

func (e *edge) length() float64 { return e.lanes[0].length }

// class returns the OSM highway tag that netconvert keeps in the type.
func (e *edge) class() string {
	first, _, _ := strings.Cut(e.kind, "|")
	if class, ok := strings.CutPrefix(first, "highway."); ok {
		return class
	}
	return ""
}
