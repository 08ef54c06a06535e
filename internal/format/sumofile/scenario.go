// Package sumofile writes a network as the input files of the SUMO traffic
// simulator: roads with their signal programs, routes, offsets and a
// configuration.
//
// It writes the finished .net.xml, not the plain files for netconvert, because
// the model has already fixed what netconvert would guess: the lengths from
// stop line to stop line, the turns that exist, and the phases. As in the model,
// a junction takes no time to cross: in SUMO's terms, it has no internal lanes.
package sumofile

import (
	"fmt"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// A Scenario is a network laid out for SUMO. Its methods may run concurrently.
// They take offsets as fractions of the cycle, one for each signal in the
// order of the network.
type Scenario struct {
	network *model.Network
	plane   plane
	// junctions and edges begin with the intersections and links, in their order.
	junctions []*junction
	edges     []*edge
	programs  []*program
	// step is the length of a simulation step, in seconds.
	step float64

	deviation signal.Deviation
	// lengthened counts the inner links that were too short to hold their
	// queues, and maxAdded is the most travel time that one gained, in seconds.
	lengthened int
	maxAdded   float64
}

type junction struct {
	id      string
	at      orb.Point
	in, out []*edge
	// connections are in SUMO's order: by edge, then by lane.
	connections []connection
	program     *program // nil without a signal
}

type edge struct {
	id       string
	link     *model.Link // nil for an exit
	road     *model.Road
	from, to *junction
	shape    orb.LineString
	lanes    int
	// length is in metres, whatever the shape measures, and speed in metres a second.
	length, speed float64
	turns         []turn
}

type turn struct {
	to    *edge
	ratio float64
}

// ForSolution lays out a network under the timing of a solution, and returns the
// solution's offsets too. Those of a nil solution are zero. The network must not
// change afterwards.
func ForSolution(n *model.Network, solution *model.Solution) (*Scenario, []float64, error) {
	if err := n.Validate(); err != nil {
		return nil, nil, err
	}
	if solution == nil {
		s, err := layOut(n)
		if err != nil {
			return nil, nil, err
		}
		return s, make([]float64, len(s.programs)), nil
	}
	n, err := n.WithTiming(solution.Timing)
	if err != nil {
		return nil, nil, err
	}
	offsets, err := solution.OffsetsFor(n)
	if err != nil {
		return nil, nil, err
	}
	s, err := layOut(n)
	return s, offsets, err
}

// Notices says, for the user, where the scenario and its trips depart from the model.
func (s *Scenario) Notices(trips Trips) []string {
	var notices []string
	if s.deviation.Signals > 0 {
		notices = append(notices, s.deviation.String())
	}
	if s.lengthened > 0 {
		notices = append(notices, fmt.Sprintf("links too short to hold a queue are lengthened: %d, by at most %.1f s of travel", s.lengthened, s.maxAdded))
	}
	if trips.Cut > 0 {
		notices = append(notices, fmt.Sprintf("routes that the turn ratios keep circling end after %d links: %d of %d", maxRouteLinks, trips.Cut, trips.Total))
	}
	return notices
}

func layOut(n *model.Network) (*Scenario, error) {
	if n.Cycle < 1 {
		return nil, fmt.Errorf("cycle_s is %g, too short to simulate; give the cycle in seconds, such as 90", n.Cycle)
	}
	s := &Scenario{network: n, plane: newPlane(n)}
	index := model.NewIndex(n)
	for i, at := range s.plane.places(n.Intersections) {
		s.addJunction(strconv.FormatInt(int64(n.Intersections[i].ID), 10), at)
	}
	s.addLinks(index)
	s.addExits(index)
	s.placeOuterEdges()

	plans := signal.All(n)
	s.deviation = signal.Deviate(n, plans)
	s.step = stepFor(n.Cycle, plans)
	for _, plan := range plans {
		j := s.junctions[index.Intersection(plan.ID)]
		j.program = &program{junction: j, plan: plan}
		s.programs = append(s.programs, j.program)
	}
	for _, j := range s.junctions {
		j.connect(s.plane.side)
		if len(j.connections) > maxConnections {
			return nil, fmt.Errorf("intersection %s joins %d pairs of lanes, and SUMO allows %d; give its links fewer lanes or turns",
				j.id, len(j.connections), maxConnections)
		}
	}
	return s, nil
}

func (s *Scenario) addJunction(id string, at orb.Point) *junction {
	j := &junction{id: id, at: at}
	s.junctions = append(s.junctions, j)
	return j
}
