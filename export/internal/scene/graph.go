package scene

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// None stands where there is no node or edge to refer to.
const None = signal.None

// A Node is an intersection, or a point at which a road crosses the boundary.
type Node struct {
	// Its Cycle is never left to the network.
	model.Intersection
	// Boundary marks the outer end of an entry or an exit. Such a node has a
	// negative id, as OSM gives to what is not in its database.
	Boundary bool
	// Offset and OffsetBefore are in the signal's cycles, and zero without one.
	Offset, OffsetBefore float64
	// In and Out are indices of edges.
	In, Out []int
}

// Point returns the position of the node.
func (n *Node) Point() orb.Point { return orb.Point{n.Lon, n.Lat} }

// Label returns the id by which the user knows the node, which a boundary has not.
func (n *Node) Label() string { return text.If(!n.Boundary, cmp.Or(n.Ref, text.Int(n.ID))) }

// Kind tells how an edge lies to the boundary. Its values appear in exported files.
type Kind string

// The kinds of edges.
const (
	Link  Kind = "link"
	Entry Kind = "entry"
	Exit  Kind = "exit"
)

// An Edge is a link or an exit.
type Edge struct {
	// ID is that of the link; an exit has one that no link uses.
	ID   model.LinkID
	Kind Kind
	// From and To are indices of nodes.
	From, To int
	// Twin is the edge that runs the other way on the same road, or None.
	Twin int
	// These have the units of [model.Link].
	Length, TravelTime, Flow, GreenSplit float64
	// These are mean queues, in vehicles: under the scene's plan, under
	// [Scene.Before], and with all offsets at zero.
	Queue, QueueBefore, ZeroQueue float64
	// Turns lead on from the end of the edge.
	Turns []Turn
	// Geometry has two points or more, and runs from node to node.
	model.Road
	// mapped is the geometry as the network gives it.
	mapped orb.LineString
}

// Label returns the id by which the user knows the edge. Only an imported exit has one.
func (e *Edge) Label() string { return cmp.Or(e.Ref, text.If(e.Kind != Exit, text.Int(e.ID))) }

// Speed returns the speed in kilometres an hour, or 0 where it is not known.
func (e *Edge) Speed() float64 {
	if e.TravelTime == 0 {
		return 0
	}
	return 3.6 * e.Length / e.TravelTime
}

// A Turn sends a share of an edge's traffic to the edge with the index To.
type Turn struct {
	To    int
	Ratio float64
}

// addEdges adds the links, the exits and the turns. Outer ends stay at None.
func (sc *Scene) addEdges() {
	n := sc.Network
	sc.Edges = make([]Edge, 0, len(n.Links)+len(n.Exits))
	for _, l := range n.Links {
		e := Edge{
			ID: l.ID, Kind: Entry, From: None, To: sc.index.Intersection(l.To), Road: l.Road,
			Length: l.Length, TravelTime: l.TravelTime, Flow: l.Flow, GreenSplit: l.GreenSplit,
		}
		if !l.IsEntry() {
			e.Kind, e.From = Link, sc.index.Intersection(l.From)
		}
		sc.Edges = append(sc.Edges, e)
	}
	for _, t := range n.Turns {
		from := &sc.Edges[sc.index.Link(t.From)]
		from.Turns = append(from.Turns, Turn{To: sc.index.Link(t.To), Ratio: t.Ratio})
	}
	nextID := unusedIDs(sc.index.Link, model.LinkID(len(n.Links)), +1)
	for _, x := range n.Exits {
		e := Edge{ID: nextID(), Kind: Exit, From: sc.index.Intersection(x.From), To: None, Road: x.Road, Length: x.Length, TravelTime: x.TravelTime}
		for _, t := range x.Turns {
			from := &sc.Edges[sc.index.Link(t.From)]
			from.Turns = append(from.Turns, Turn{To: len(sc.Edges), Ratio: t.Ratio})
			e.Flow += t.Ratio * from.Flow
		}
		sc.Edges = append(sc.Edges, e)
	}
}

// unusedIDs returns a function that counts by step from first, past the ids that have a position.
func unusedIDs[ID ~int64](position func(ID) int, first, step ID) func() ID {
	next := first
	return func() ID {
		for {
			id := next
			next += step
			if position(id) < 0 {
				return id
			}
		}
	}
}

// addBoundary gives each entry and exit a node at its outer end. The two
// directions of a road share one.
func (sc *Scene) addBoundary() {
	type place struct {
		inner int
		outer orb.Point
	}
	nextID := unusedIDs(sc.index.Intersection, -1, -1)
	known := make(map[place]int)
	nodeFor := func(p place) int {
		if _, ok := known[p]; !ok {
			known[p] = len(sc.Nodes)
			at := model.Intersection{ID: nextID(), Lon: p.outer.Lon(), Lat: p.outer.Lat()}
			sc.Nodes = append(sc.Nodes, Node{Intersection: at, Boundary: true})
		}
		return known[p]
	}
	for i := range sc.Edges {
		switch e := &sc.Edges[i]; e.Kind {
		case Entry:
			e.From = nodeFor(place{e.To, e.Geometry[0]})
			sc.Nodes[e.From].Out = append(sc.Nodes[e.From].Out, i)
		case Exit:
			e.To = nodeFor(place{e.From, e.Geometry[len(e.Geometry)-1]})
			sc.Nodes[e.To].In = append(sc.Nodes[e.To].In, i)
		}
	}
}

// listEdges fills in In and Out of the intersections.
func (sc *Scene) listEdges() {
	for i, e := range sc.Edges {
		if e.From != None {
			sc.Nodes[e.From].Out = append(sc.Nodes[e.From].Out, i)
		}
		if e.To != None {
			sc.Nodes[e.To].In = append(sc.Nodes[e.To].In, i)
		}
	}
}

func (sc *Scene) findTwins() {
	for i := range sc.Edges {
		e := &sc.Edges[i]
		back := sc.Nodes[e.To].Out
		e.Twin = None
		if k := slices.IndexFunc(back, func(j int) bool {
			return j != i && sc.Edges[j].To == e.From && isReverse(e.Geometry, sc.Edges[j].Geometry)
		}); k >= 0 {
			e.Twin = back[k]
		}
	}
}

func isReverse(a, b orb.LineString) bool {
	if len(a) != len(b) {
		return false
	}
	for i, p := range a {
		if p != b[len(b)-1-i] {
			return false
		}
	}
	return true
}

// NodeName names a node by the streets that meet there, as in "Oak Street & First Avenue".
func (sc *Scene) NodeName(n *Node) string {
	var names []string
	for _, i := range slices.Concat(n.In, n.Out) {
		if name := sc.Edges[i].Name; name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, " & ")
}
