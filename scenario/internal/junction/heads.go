package junction

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// A kind is what the tags of a node say that its signal is for.
type kind int

const (
	noSignal kind = iota
	forVehicles
	// forEither is tagged both as a signal and as a crossing, as are some stop
	// lines of junctions and some mid-block crossings.
	forEither
	forPedestrians
	// forTrains guards a level crossing.
	forTrains
	// offCycle is a ramp meter, a flasher, a fire station's signal or the like.
	offCycle
)

func kindOf(n osmimport.Node) kind {
	tags := n.Tags
	if len(tags) == 0 {
		return noSignal
	}
	isSignal := n.Has("highway", "traffic_signals")
	isCrossing := n.Has("crossing", "traffic_signals") || n.Has("crossing:signals", "yes")
	switch {
	case !isSignal && isCrossing:
		return forPedestrians
	case !isSignal:
		return noSignal
	}
	switch tags.Find("traffic_signals") {
	case "pedestrian_crossing", "crossing", "crossing_only", "crossing_on_demand", "cyclist_crossing", "pedestrian", "hawk":
		return forPedestrians
	case "level_crossing":
		return forTrains
	case "ramp_meter", "emergency", "blinker", "blink_mode", "continuous_green", "bridge", "movable_bridge", "no":
		return offCycle
	}
	if isCrossing || slices.Contains([]string{"pelican", "puffin", "toucan", "pegasus", "hawk"}, tags.Find("crossing_ref")) {
		return forEither
	}
	return forVehicles
}

// facing returns whether a signal or a sign faces the traffic that follows the
// order of its way's nodes, and whether its tags say so.
func facing(tags osm.Tags) (forward, known bool) {
	direction := strings.ToLower(cmp.Or(tags.Find("traffic_signals:direction"), tags.Find("stop:direction"), tags.Find("give_way:direction"), tags.Find("direction")))
	return direction == "forward", direction == "forward" || direction == "backward"
}

// faces reports whether a mark is tagged as facing the traffic on its edge, and
// whether it is tagged with a direction at all.
func faces(mark osmimport.Mark) (traffic, known bool) {
	forward, known := facing(mark.Tags)
	return known && forward == mark.Forward, known
}

// A head is a node with signal tags.
type head struct {
	osmimport.Node
	kind kind
	// node is its index in the graph, or nowhere if it is a mark.
	node int
	// places has a place on each edge that passes it or leaves from it.
	places []place
	// atSideRoad tells that it stands on a junction with a road that was left out.
	atSideRoad bool

	// target is the node whose signal it belongs to, or nowhere.
	target int
	reason Reason
}

// A place is a point on an edge.
type place struct {
	edge     int
	distance float64
	// forward tells whether travel follows the order of the way's nodes.
	forward bool
}

// HasSignals reports whether any node of a map is tagged as a signal.
func HasSignals(m *streets.Map) bool { return len(findHeads(m)) > 0 }

func findHeads(m *streets.Map) []head {
	var heads []head
	for i, n := range m.Nodes {
		if k := kindOf(n); k != noSignal {
			h := head{Node: n, kind: k, node: i, target: nowhere}
			for _, e := range m.Out(i) {
				h.places = append(h.places, place{edge: e, forward: m.First(e).Forward})
			}
			heads = append(heads, h)
		}
	}
	index := map[osm.NodeID]int{}
	for e := range m.Edges {
		marks := m.Edges[e].Marks
		for _, mark := range marks {
			k := kindOf(mark.Node)
			if k == noSignal {
				continue
			}
			if _, ok := index[mark.ID]; !ok {
				index[mark.ID] = len(heads)
				_, isStopLine := faces(mark)
				heads = append(heads, head{Node: mark.Node, kind: k, node: nowhere, target: nowhere, atSideRoad: mark.SideRoad && !isStopLine})
			}
			h := &heads[index[mark.ID]]
			h.places = append(h.places, place{e, mark.Distance, mark.Forward})
			if h.kind != offCycle && h.kind != forTrains && guardsCrossing(mark, marks) {
				h.kind = forPedestrians
			}
		}
	}
	return heads
}

// crossingGap is the most metres from a stop line to the crossing that it guards.
const crossingGap = 20

// guardsCrossing reports whether a mark is one of two stop lines that face each
// other over a crossing, with no junction between them.
func guardsCrossing(mark osmimport.Mark, marks []osmimport.Mark) bool {
	if ours, _ := faces(mark); !ours {
		return false
	}
	crossed := false
	for _, next := range marks {
		if gap := next.Distance - mark.Distance; gap <= 0 || gap > 2*crossingGap {
			continue
		}
		if ours, known := faces(next); crossed && known && !ours {
			return true
		}
		crossed = crossed || kindOf(next.Node) == forPedestrians
	}
	return false
}

// isBesideCrossing reports whether a crossing with signals lies next to a head.
func (h *head) isBesideCrossing(m *streets.Map) bool {
	return slices.ContainsFunc(h.places, func(at place) bool {
		return slices.ContainsFunc(m.Edges[at.edge].Marks, func(mark osmimport.Mark) bool {
			return math.Abs(mark.Distance-at.distance) <= crossingGap && kindOf(mark.Node) == forPedestrians
		})
	})
}

// faced returns the places whose traffic a head stops. A direction that fits
// none of them is a slip of the mapper's, and does not count.
func (h *head) faced() []place {
	forward, known := facing(h.Tags)
	faced := slices.DeleteFunc(slices.Clone(h.places), func(at place) bool { return known && at.forward != forward })
	if len(faced) == 0 {
		return h.places
	}
	return faced
}

// isOn reports whether a road that touches a head passes a test.
func (h *head) isOn(m *streets.Map, test func(*osmimport.Span) bool) bool {
	if h.node != nowhere {
		return m.Touches(h.node, test)
	}
	const hair = 0.01 // metres; the road may change at the head
	at := h.places[0]
	return test(m.SpanAt(at.edge, at.distance-hair)) || test(m.SpanAt(at.edge, at.distance+hair))
}
