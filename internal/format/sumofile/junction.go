package sumofile

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// maxConnections is SUMO's limit for one junction.
const maxConnections = 256

// A connection leads from a lane of one edge to a lane of the next. Lane 0 is at the kerb.
type connection struct {
	from, to         *edge
	fromLane, toLane int
	manoeuvre        manoeuvre
	// start and end are the places of the two lanes around the junction.
	start, end int
	// precedence decides who goes first where two connections conflict: the lower.
	precedence int
}

// Manoeuvres are in the order of their right of way.
type manoeuvre int

const (
	straight manoeuvre = iota
	kerbTurn
	crossTurn // across oncoming traffic
	uTurn
)

func manoeuvreOf(from, to *edge, side float64) manoeuvre {
	switch angle := side * bend(endHeading(from.shape), startHeading(to.shape)) * 180 / math.Pi; {
	case math.Abs(angle) < 45:
		return straight
	case math.Abs(angle) > 160:
		return uTurn
	case angle < 0:
		return kerbTurn
	default:
		return crossTurn
	}
}

// connect joins the lanes of the junction's edges, and ranks the connections.
func (j *junction) connect(side float64) {
	ring := j.ring(side)
	for _, from := range j.in {
		j.connections = append(j.connections, ring.connections(from, side)...)
	}
	j.rank()
}

// rank orders the connections: the major road first, then by manoeuvre, then by
// the importance of the approach. In a total order, no ring of vehicles can all
// wait for each other.
func (j *junction) rank() {
	if len(j.connections) == 0 {
		return
	}
	top := slices.MaxFunc(j.in, compareImportance)
	tier := func(c *connection) int {
		if j.isMajor(c.from, top) {
			return 0
		}
		return 1
	}
	order := make([]*connection, len(j.connections))
	for i := range order {
		order[i] = &j.connections[i]
	}
	slices.SortStableFunc(order, func(a, b *connection) int {
		return cmp.Or(cmp.Compare(tier(a), tier(b)), cmp.Compare(a.manoeuvre, b.manoeuvre), compareImportance(b.from, a.from))
	})
	for precedence, c := range order {
		c.precedence = precedence
	}
}

// isMajor reports whether an approach is one that a signal controls or, without
// a signal, the most important one or the other direction of its road.
func (j *junction) isMajor(e, top *edge) bool {
	if j.program != nil {
		return j.program.controls(e)
	}
	opposed := math.Abs(bend(endHeading(e.shape), endHeading(top.shape))) > 3*math.Pi/4
	return e == top || opposed && !top.road.Roundabout
}

func compareImportance(a, b *edge) int {
	return cmp.Or(cmp.Compare(a.priority(), b.priority()), cmp.Compare(a.flow(), b.flow()))
}

// classes lists the values of the highway tag from the least important up.
var classes = []string{"living_street", "residential", "unclassified", "tertiary", "secondary", "primary", "trunk", "motorway"}

// priority ranks a road by its class, a ramp just under its road, and a roundabout above all.
func (e *edge) priority() int {
	if e.road.Roundabout {
		return 2*len(classes) + 2
	}
	class, isRamp := strings.CutSuffix(e.road.Class, "_link")
	priority := 2*slices.Index(classes, class) + 3
	if isRamp {
		priority--
	}
	return priority
}

func (e *edge) flow() float64 {
	if e.link == nil {
		return 0
	}
	return e.link.Flow
}

// conflicts reports whether the paths of two connections merge or cross.
func (c *connection) conflicts(d *connection) bool {
	if c.start == d.start {
		return false
	}
	isBetween := func(place int) bool { return min(c.start, c.end) < place && place < max(c.start, c.end) }
	return c.end == d.end || isBetween(d.start) != isBetween(d.end)
}

func (c *connection) yieldsTo(d *connection) bool {
	return d.precedence < c.precedence && c.conflicts(d)
}

// yields reports whether c must give way to any connection that is open.
func (j *junction) yields(c *connection, isOpen func(*edge) bool) bool {
	return slices.ContainsFunc(j.connections, func(d connection) bool { return c.yieldsTo(&d) && isOpen(d.from) })
}
