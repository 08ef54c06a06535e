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
	for step, count := c, 0; step.via != nil && count < most; count++ {
		l := step.via
		c.length, c.seconds = c.length+l.length, c.seconds+l.length/l.speed
		c.speed, c.allowed = min(c.speed, l.speed), c.allowed&l.allowed
		if strings.ContainsAny(step.state, "m=sw") {
			c.waits++
		}
		if len(l.connections) == 0 {
			break
		}
		step = l.connections[0]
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
