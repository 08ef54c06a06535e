package osmimport

import (
	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/osmimport/internal/roadtags"
)

// Attribution is the credit that anything made from OpenStreetMap data carries.
const Attribution = "Map data © OpenStreetMap contributors, ODbL 1.0, openstreetmap.org/copyright"

// A Graph is the directed graph of the drivable roads in a region. The same
// map gives the same graph, in the same order, whatever its format.
type Graph struct {
	// Nodes are sorted by id.
	Nodes        []Node
	Edges        []Edge
	Restrictions []Restriction
	// Region describes the region in the words of the command line. An [Around]
	// appears as the box that it grew to, and the whole map as "".
	Region string
	// Box is the smallest box round the region, or round the whole map.
	Box   Box
	Files []File
	// Notices say, once each, what was left out or could not be read.
	Notices []string
}

// A File is an input of a graph.
type File struct {
	Name   string
	SHA256 string
}

// A Node is a place inside the region that is more than a point along a road:
// a junction, a dead end, or a change between one-way and two-way.
type Node struct {
	ID    osm.NodeID
	Point orb.Point
	// Tags holds those of the node's tags that bear on traffic control.
	Tags osm.Tags
}

// BarsCars reports whether the node is a barrier that cars cannot pass.
func (n Node) BarsCars() bool { return roadtags.BarsCars(n.Tags) }

// Has reports whether one of the node's tags has a value, alone or in a list.
func (n Node) Has(key, value string) bool { return roadtags.Lists(n.Tags.Find(key), value) }

// Outside stands for the end of an edge that lies beyond the region or the data.
const Outside = -1

// NoEdge stands for the reverse of a one-way edge.
const NoEdge = -1

// An Edge is one direction of travel along a road, from one node to the next.
type Edge struct {
	// From and To index the graph's nodes; at most one is [Outside].
	From, To int
	// Reverse indexes the edge for the opposite direction, or is [NoEdge].
	Reverse int
	// Geometry runs in the direction of travel, and has at least two points.
	Geometry orb.LineString
	// Length is in metres.
	Length float64
	// Spans and Marks are in the order of travel.
	Spans []Span
	Marks []Mark
}

// A Span is the part of an edge that lies on one OSM way.
type Span struct {
	Way osm.WayID
	// Class is the value of the way's highway tag.
	Class string
	Name  string
	// Length is in metres.
	Length float64
	// MaxSpeed, in metres a second, and Lanes hold for the direction of
	// travel. Each is zero where the map does not say.
	MaxSpeed float64
	Lanes    int
	// Forward reports whether travel follows the order of the way's nodes.
	Forward    bool
	Roundabout bool
	// DestinationOnly closes it to through traffic.
	DestinationOnly bool
	// KeepsLeft and KeepsRight are both false unless the way states its driving side.
	KeepsLeft, KeepsRight bool
	// CarLanes is zero unless [Span.LanesForCars] differs from Lanes.
	CarLanes uint8
	Markings Markings
}

// A Mark is a point between the ends of an edge that has traffic control tags,
// or is a barrier to cars.
type Mark struct {
	Node
	// Distance is from the start of the edge, in metres.
	Distance float64
	// Forward reports whether travel follows the order of the way's nodes.
	Forward bool
	// SideRoad tells that a road which was left out, such as a driveway, meets it there.
	SideRoad bool
}

// A Restriction is a turn restriction that binds cars.
type Restriction struct {
	ID osm.RelationID
	// Only says that traffic on the first edge must follow the path; otherwise
	// the path is forbidden.
	Only bool
	// Path indexes consecutive edges: two for a via node, more for via ways.
	Path []int
}
