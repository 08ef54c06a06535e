// Package scene joins a network and its solution into the plain graph that
// maps and other programs expect: every edge has two ends, a geometry and its
// queues, and every signal its offset.
package scene

import (
	"slices"

	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/export/internal/palette"
	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// typicalBlock stands in for the length of a link where a network has none, in metres.
const typicalBlock = 100

// A Scene is a valid network with a solution that fits it, or with none.
type Scene struct {
	*signal.Timed
	// Before is what a solution is compared with: the network's own cycles and
	// greens, with its existing offsets or else with zeros.
	Before *signal.Timed
	// Nodes starts with the intersections and Edges with the links, both in
	// the order of the network.
	Nodes []Node
	Edges []Edge
	// Sketched tells that the positions are made up.
	Sketched bool
	// Local tells that the positions only keep the network's shape and size.
	Local bool

	index *model.Index
}

// New returns the scene of a network and its solution, which may be nil.
func New(n *model.Network, s *model.Solution) (*Scene, error) { return build(n, s, false) }

// NewDrawable is like [New], but makes up what a picture needs: a sketch of a
// network that has no positions, and entries and exits that are long enough to see.
func NewDrawable(n *model.Network, s *model.Solution) (*Scene, error) { return build(n, s, true) }

func build(n *model.Network, s *model.Solution, drawable bool) (*Scene, error) {
	t, err := signal.Join(n, s)
	if err != nil {
		return nil, err
	}
	sc := &Scene{
		Timed: t, Sketched: drawable && lacksPositions(n), Local: n.Imported != nil && n.Imported.LocalCoordinates,
		index: model.NewIndex(n),
	}
	if sc.Before, err = before(*t); err != nil {
		return nil, err
	}
	for _, x := range t.Network.Intersections {
		x.Cycle = t.Network.PlanOf(&x).Cycle
		sc.Nodes = append(sc.Nodes, Node{Intersection: x})
	}
	sc.addEdges()
	sc.listEdges()
	if sc.Sketched {
		sc.sketch()
	}
	sc.completeGeometry()
	stub := 1.0
	if drawable {
		stub = sc.TypicalLength(sc.Plane()) / 3
	}
	sc.addStubs(stub)
	sc.addBoundary()
	sc.findTwins()
	sc.addQueues()
	return sc, nil
}

func before(t signal.Timed) (*signal.Timed, error) {
	if t.Solution != nil && t.Solution.Timing != nil {
		return signal.Join(t.Original, nil)
	}
	t.Solution = nil
	t.Offsets, _ = t.Original.ExistingOffsets()
	return &t, nil
}

func (sc *Scene) addQueues() {
	for i, id := range sc.Queues.Signals() {
		sc.Node(id).Offset, sc.Node(id).OffsetBefore = sc.Offsets[i], sc.Before.Offsets[i]
	}
	zero, before := sc.Queues.Queues(make([]float64, len(sc.Offsets))), sc.Before.Queues.Queues(sc.Before.Offsets)
	for i, queue := range sc.Queues.Queues(sc.Offsets) {
		e := &sc.Edges[i]
		e.Queue, e.QueueBefore, e.ZeroQueue = queue, before[i], zero[i]
	}
}

// HasOffsets reports whether there are any to show: a solution's, or the existing plan's.
func (sc *Scene) HasOffsets() bool { return sc.Solution != nil || sc.HasExisting }

// Onto returns the index of the edge that a movement leads to, or None.
func (sc *Scene) Onto(m *signal.Movement) int {
	if m.Exit != signal.None {
		return len(sc.Network.Links) + m.Exit
	}
	return m.To
}

// Node returns the node of an intersection of the network.
func (sc *Scene) Node(id model.IntersectionID) *Node { return &sc.Nodes[sc.index.Intersection(id)] }

// FlowScale returns the classes of flows, which reach up to the largest.
func (sc *Scene) FlowScale() palette.Scale {
	return palette.NewScale(sc.collect(func(e *Edge) float64 { return e.Flow }), palette.Flow, 100)
}

// QueueScale returns the classes of queues. They come from those before
// alone, so that maps of different solutions can be compared.
func (sc *Scene) QueueScale() palette.Scale {
	return palette.NewScale(sc.collect(func(e *Edge) float64 { return e.QueueBefore }), palette.Queue, 97)
}

// TypicalLength returns the median distance between the ends of a link, in
// metres. It tells how large the marks on a map can be.
func (sc *Scene) TypicalLength(p geom.Plane) float64 {
	var lengths []float64
	for _, e := range sc.Edges {
		if e.Kind != Link {
			continue
		}
		if length := planar.Distance(p.Project(sc.Nodes[e.From].Point()), p.Project(sc.Nodes[e.To].Point())); length > 0 {
			lengths = append(lengths, length)
		}
	}
	if len(lengths) == 0 {
		return typicalBlock
	}
	slices.Sort(lengths)
	return lengths[len(lengths)/2]
}

func (sc *Scene) collect(value func(*Edge) float64) []float64 {
	values := make([]float64, len(sc.Edges))
	for i := range sc.Edges {
		values[i] = value(&sc.Edges[i])
	}
	return values
}
