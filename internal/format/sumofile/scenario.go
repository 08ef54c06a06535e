// Package sumofile writes a network as the input files of the SUMO traffic
// simulator: roads with their signal programs, routes, plans and a
// configuration.
//
// It writes a finished .net.xml, because the model has already fixed what
// netconvert would guess: lengths, lanes, right of way and phases. Where
// netconvert is installed, it then adds the lanes inside the junctions.
package sumofile

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// A Scenario is a network laid out for SUMO. Its methods may run concurrently.
// They take offsets as fractions of their cycles, one for each signal in the
// order of the network.
type Scenario struct {
	// Step is the length of a simulation step, in seconds. It may be shortened
	// to that of another scenario, for a comparison.
	Step float64

	network *model.Network
	layout  *signal.Layout
	plane   geom.Plane
	// side is 1 where traffic keeps right and −1 where it keeps left.
	side float64
	// junctions and edges begin with the intersections and with the edges at
	// the stop lines of the links, in their order. The exits follow.
	junctions []*junction
	edges     []*edge
	// paths holds the way of each movement across its junction as it is drawn,
	// also where the network has no geometry.
	paths []signal.Path
	// programs are in the order of the signals.
	programs []*program

	junctionIDs, edgeIDs names
}

type junction struct {
	id      string
	at      orb.Point
	in, out []*edge
	// connections are in SUMO's order: by edge, then by lane.
	connections []connection
	allWayStop  bool
}

type edge struct {
	id       string
	link     *model.Link // nil for an exit
	road     *model.Road
	from, to *junction
	shape    orb.LineString
	// lanes holds the number that each has at the link's stop line.
	lanes []int
	// length is in metres from the middle of one junction to the middle of the
	// next, whatever the shape measures, and speed in metres a second.
	length, speed float64
	// least is the length of lane that SUMO needs.
	least float64
	// continues tells that the edge is a later part of a link that was split.
	continues bool
	turns     []turn
}

type turn struct {
	to    *edge
	ratio float64
	// movements are positions in the layout. There are none within a link.
	movements []int
}

// New lays out a valid network, which must not change afterwards.
func New(n *model.Network) (*Scenario, error) {
	s, err := (&Scenario{side: 1, junctionIDs: names{}, edgeIDs: names{}}).Retimed(n)
	if err != nil {
		return nil, err
	}
	if n.DriveOnLeft {
		s.side = -1
	}
	for i, at := range s.placeIntersections() {
		x := &n.Intersections[i]
		s.addJunction(x.Ref, strconv.FormatInt(int64(x.ID), 10), at).allWayStop = s.layout.IsAllWayStop(i)
	}
	s.addRoads()
	s.makeRoom()
	s.tracePaths()
	for _, j := range s.junctions {
		if s.connect(j); len(j.connections) > maxConnections {
			return nil, fmt.Errorf("intersection %s joins %d pairs of lanes, and SUMO allows %d; give its links fewer lanes or turns",
				j.id, len(j.connections), maxConnections)
		}
	}
	s.addPrograms()
	return s, nil
}

// Retimed returns the same roads under other cycles and phases: those of n,
// which must be what [model.Network.WithTiming] makes of the scenario's network.
func (s *Scenario) Retimed(n *model.Network) (*Scenario, error) {
	layout, err := signal.NewLayout(n)
	if err != nil {
		return nil, err
	}
	shortest := n.Cycle
	for _, c := range layout.Controllers {
		shortest = min(shortest, c.Cycle)
	}
	if shortest < 1 {
		return nil, fmt.Errorf("cycle_s is %g, too short to simulate; give the cycle in seconds, such as 90", shortest)
	}
	retimed := *s
	retimed.network, retimed.layout, retimed.Step = n, layout, stepFor(layout.Controllers)
	return &retimed, nil
}

func (s *Scenario) addJunction(ref, id string, at orb.Point) *junction {
	j := &junction{id: s.junctionIDs.claim(ref, id), at: at}
	s.junctions = append(s.junctions, j)
	return j
}

// names holds the ids that are taken in one of SUMO's name spaces.
type names map[string]bool

// claim returns a free id: the imported one if SUMO accepts it, or else our own.
func (taken names) claim(ref, own string) string {
	isForbidden := func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) || strings.ContainsRune(`|\;,'"<>&`, r) }
	if taken[ref] || strings.HasPrefix(ref, ":") || strings.ContainsFunc(ref, isForbidden) {
		ref = ""
	}
	id := cmp.Or(ref, own)
	for taken[id] {
		id += "_"
	}
	taken[id] = true
	return id
}
