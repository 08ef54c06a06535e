package junction

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// nowhere is the index of no node.
const nowhere = -1

// A Reason says why a tagged signal is in no controller.
type Reason string

// The reasons. A signal that is in a controller has none.
const (
	MidBlockCrossing Reason = "mid-block pedestrian signal"
	OnFreeway        Reason = "signal on a freeway or its ramp"
	OffCycle         Reason = "signal without a cycle (ramp meter, flasher or the like)"
	LevelCrossing    Reason = "lights of a level crossing"
	BeyondRegion     Reason = "signal of a junction outside the region"
	Removed          Reason = "signal removed by the signals file"
)

// An Outcome is what became of a node with signal tags.
type Outcome struct {
	osmimport.Node
	// Pedestrian tells that it serves a crossing rather than a junction.
	Pedestrian bool
	Reason     Reason
}

// A placer decides which nodes have a signal.
type placer struct {
	*streets.Map
	Settings
	signal []bool
	heads  []head
	// midBlock holds the marks that become signals of their own.
	midBlock map[osm.NodeID]bool
	// added finds the nodes made of those marks, once there is a layout.
	added map[osm.NodeID]int
}

func newPlacer(m *streets.Map, s Settings) *placer {
	return &placer{Map: m, Settings: s, signal: make([]bool, len(m.Nodes)), midBlock: map[osm.NodeID]bool{}}
}

// attachHeads gives each head to a junction. The surest go first, so that the
// doubtful ones can join the signals that those have made.
func (p *placer) attachHeads(ctx context.Context) {
	p.heads = findHeads(p.Map)
	run := func(steps ...func(*head)) {
		for _, step := range steps {
			for i := range p.heads {
				if h := &p.heads[i]; h.target == nowhere && h.reason == "" && ctx.Err() == nil {
					step(h)
				}
			}
		}
	}
	run(p.exclude, p.leaveToGuardedTrack, p.attachSure, p.leaveToTrack, p.attachFar, p.join, p.attachDoubtful, p.join)
	p.signalAmongCrossings()
	run(p.join, p.standAlone)
}

func (p *placer) exclude(h *head) {
	switch {
	case h.kind == offCycle:
		h.reason = OffCycle
	case h.isOn(p.Map, streets.IsFreeway):
		h.reason = OnFreeway
	}
}

// attachSure handles signals on a junction, and stop lines just before one.
func (p *placer) attachSure(h *head) {
	switch {
	case h.kind == forPedestrians, h.kind == forTrains:
	case h.node != nowhere && p.isJunction(h.node):
		p.attach(h, h.node)
	case h.kind == forVehicles:
		p.attach(h, p.nearest(h.faced(), streets.Ahead, p.Reach/2, p.IsConflict))
	}
}

// attachFar handles stop lines further back. One that stands just past a signal
// is that signal's, for a crossing on the way out, and not the next junction's.
func (p *placer) attachFar(h *head) {
	if h.kind != forVehicles || h.atSideRoad {
		return
	}
	if h.target = p.nearest(h.faced(), streets.Behind, p.Reach/3, p.hasSignal); h.target == nowhere {
		p.attach(h, p.nearest(h.faced(), streets.Ahead, p.Reach, p.IsConflict))
	}
}

func (p *placer) hasSignal(node int) bool { return p.signal[node] }

// attachDoubtful handles what may be a crossing, which must lie nearer to its
// junction, and stop lines before a place where roads only part.
func (p *placer) attachDoubtful(h *head) {
	switch {
	case h.atSideRoad:
	case h.kind == forEither:
		node := p.nearest(h.faced(), streets.Ahead, p.Reach/2, p.IsConflict)
		if node != nowhere && !p.Touches(node, streets.IsRoundabout) {
			p.attach(h, node)
		}
	case h.kind == forVehicles:
		if !h.isBesideCrossing(p.Map) {
			p.attach(h, p.nearest(h.faced(), streets.Ahead, p.Reach/2, p.isJunction))
		}
	}
}

// join gives a head to a signal that is there already: a stop line set far
// back, or a crossing on any arm.
func (p *placer) join(h *head) {
	if h.node != nowhere && p.signal[h.node] {
		h.target = h.node
		return
	}
	if h.kind == forVehicles {
		h.target = p.nearest(h.faced(), streets.Ahead, 1.5*p.Reach, p.hasSignal)
	}
	for _, d := range []streets.Direction{streets.Ahead, streets.Behind} {
		if h.target == nowhere {
			h.target = p.nearest(h.places, d, p.Reach, p.hasSignal)
		}
	}
}

// standAlone handles a head that belongs to no junction of the map. One for
// vehicles still stops traffic, at a driveway or a tramway, say.
func (p *placer) standAlone(h *head) {
	isCrossing := h.kind == forEither || h.kind == forVehicles && h.isBesideCrossing(p.Map)
	if isCrossing && !h.atSideRoad {
		h.kind = forPedestrians
	}
	switch {
	case h.kind == forTrains:
		h.reason = LevelCrossing
	case h.kind == forPedestrians && !p.Crossings:
		h.reason = MidBlockCrossing
	case h.node == nowhere && !h.atSideRoad && slices.ContainsFunc(h.faced(), p.leavesRegion):
		h.reason = BeyondRegion
	case h.isOn(p.Map, func(s *osmimport.Span) bool { return s.Class == "motorway_link" }):
		h.reason = OnFreeway
	case h.node != nowhere:
		p.attach(h, h.node)
	default:
		p.midBlock[h.ID] = true
	}
}

func (p *placer) leavesRegion(at place) bool {
	e := &p.Edges[at.edge]
	return e.To == osmimport.Outside && e.Length-at.distance <= p.Reach
}

func (p *placer) attach(h *head, node int) {
	switch {
	case node == nowhere:
	case p.Touches(node, streets.IsFreeway):
		h.reason = OnFreeway
	default:
		h.target, p.signal[node] = node, true
	}
}

// isJunction reports whether different roads meet at a node.
func (p *placer) isJunction(node int) bool {
	_, _, isFork := p.Fork(node)
	return p.Arms(node) >= 3 && !isFork
}

// nearest returns the nearest node by road that passes a test, or nowhere.
func (p *placer) nearest(from []place, d streets.Direction, limit float64, test func(node int) bool) int {
	best, least := nowhere, math.Inf(1)
	for _, at := range from {
		rest := at.distance
		if d == streets.Ahead {
			rest = p.Edges[at.edge].Length - at.distance
		}
		p.WalkEdge(at.edge, rest, d, limit, func(node int, distance float64, _ []int) bool {
			found := test(node)
			if found && distance < least {
				best, least = node, distance
			}
			return !found
		})
	}
	return best
}

// layout returns the signals placed so far, each node a junction of its own.
func (p *placer) layout() *Layout {
	m := p.Split(p.midBlock)
	l := &Layout{
		Map:     m,
		Lead:    make([]int, len(m.Nodes)),
		Members: map[int][]int{},
		Signal:  p.signal,
		Inner:   make([]bool, len(m.Edges)),
	}
	for node := range l.Lead {
		l.Lead[node] = node
	}
	p.added = map[osm.NodeID]int{}
	for node := len(p.Nodes); node < len(m.Nodes); node++ {
		p.added[m.Nodes[node].ID] = node
		l.Signal = append(l.Signal, true)
	}
	return l
}

// A spot is a node of the graph or, where node is nowhere, a mark.
type spot struct {
	node int
	mark osm.NodeID
}

// nodeOf returns the node of the layout at a spot, or nowhere.
func (p *placer) nodeOf(s spot) int {
	if node, ok := p.added[s.mark]; ok && s.node == nowhere {
		return node
	}
	return s.node
}

// standsWith returns the mark of the mid-block signal that a head is part of,
// or else its own.
func (p *placer) standsWith(h *head) osm.NodeID {
	for _, at := range h.places {
		for _, mark := range p.Edges[at.edge].Marks {
			if h.reason == MidBlockCrossing && p.midBlock[mark.ID] && math.Abs(mark.Distance-at.distance) <= crossingGap {
				return mark.ID
			}
		}
	}
	return h.ID
}

func (p *placer) outcomes(l *Layout) []Outcome {
	outcomes := make([]Outcome, len(p.heads))
	for i, h := range p.heads {
		outcomes[i] = Outcome{Node: h.Node, Pedestrian: h.kind == forPedestrians, Reason: h.reason}
		if h.target == nowhere {
			h.target = h.node
		}
		switch node := p.nodeOf(spot{h.target, p.standsWith(&h)}); {
		case node != nowhere && l.Signal[node]:
			outcomes[i].Reason = ""
		case h.reason == "":
			outcomes[i].Reason = Removed
		}
	}
	return outcomes
}
