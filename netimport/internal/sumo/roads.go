package sumo

import (
	"strings"

	"github.com/paulmach/orb"
)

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
	// waits counts the places on it at which to give way: the stop line, and within the junction.
	waits    int
	yieldsTo []*connection
}

// A turn is all connections from one road to another.
type turn struct {
	from, to    *edge
	connections []*connection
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
