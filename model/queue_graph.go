package model

import (
	"fmt"
	"math"
	"slices"
)

// noSignal is the column of a node at which nothing waits.
const noSignal = -1

// A platoonGraph is the network as platoons see it. Its first nodes are the
// ends of the links, and the others the movements of the lane groups. Platoons
// pass through a node, unless it is a stop line under a signal.
type platoonGraph struct {
	network *Network
	signals []IntersectionID
	// cycles holds the cycle of each column; that of the source is the common one.
	cycles []float64
	nodes  []node
	// stopLines lists the nodes of each signal.
	stopLines grouped[int32]
	// next lists what follows each node.
	next grouped[hop]
	// rowLinks holds the link of each row of B: first every link, then that of each lane group.
	rowLinks []int32
}

type node struct {
	link, row, column int32
	// flow is in vehicles an hour.
	flow float64
	// green is the first harmonic of a stop line's greens, scaled so that a
	// single one has modulus 1: the exponential of equation (2) of the paper.
	green complex128
}

// A hop takes a share of a node's traffic to another, in so many seconds.
type hop struct {
	to             int32
	ratio, seconds float64
}

func newPlatoonGraph(n *Network) (*platoonGraph, error) {
	g := &platoonGraph{network: n, nodes: make([]node, len(n.Links)), rowLinks: make([]int32, len(n.Links))}
	index := NewIndex(n)
	columns := make([]int32, len(n.Intersections))
	for i := range n.Intersections {
		columns[i] = noSignal
		if x := &n.Intersections[i]; x.Signal {
			columns[i] = int32(len(g.signals))
			g.signals, g.cycles = append(g.signals, x.ID), append(g.cycles, n.PlanOf(x).Cycle)
		}
	}
	g.cycles = append(g.cycles, n.Cycle)
	for i := range int32(len(n.Links)) {
		l := &n.Links[i]
		at := index.Intersection(l.To)
		if at < 0 {
			return nil, fmt.Errorf("link %d ends at intersection %d, which is not in the network", l.ID, l.To)
		}
		g.nodes[i], g.rowLinks[i] = node{link: i, row: i, column: columns[at], flow: l.Flow, green: delay(l.GreenSplit)}, i
	}
	hops, err := g.addMovements(index, columns)
	if err != nil {
		return nil, err
	}
	stopLines := make([]int32, 0, len(g.nodes))
	for i := range g.nodes {
		if g.nodes[i].column != noSignal {
			stopLines = append(stopLines, int32(i))
		}
	}
	g.stopLines = groupBy(len(g.signals), len(stopLines), func(i int) (int32, int32) { return g.nodes[stopLines[i]].column, stopLines[i] })
	return g, g.connect(index, hops)
}

// A nodeHop is a hop with the node that it leaves.
type nodeHop struct {
	from int32
	hop
}

// addMovements moves the stop lines of the links that have lane groups to
// their movements, and returns the hops to and from those.
func (g *platoonGraph) addMovements(index *Index, columns []int32) ([]nodeHop, error) {
	n := g.network
	if len(n.LaneGroups) == 0 {
		return nil, nil
	}
	if err := (validator{n, index}).laneGroups(); err != nil {
		return nil, err
	}
	controllers, ratios := n.controllers(index), n.MovementRatios()
	var hops []nodeHop
	for k, group := range n.LaneGroups {
		link, row, x := int32(index.Link(group.Link)), int32(len(g.rowLinks)), &n.Intersections[controllers[k]]
		l, plan := &n.Links[link], n.PlanOf(x)
		g.nodes[link].column, g.rowLinks = noSignal, append(g.rowLinks, link)
		for _, m := range group.Movements {
			at, ratio := int32(len(g.nodes)), ratios[len(g.nodes)-len(n.Links)]
			stop := node{link: link, row: row, column: columns[controllers[k]], flow: ratio * l.Flow, green: delay(l.GreenSplit)}
			if len(plan.Phases) > 0 {
				var holdsUp bool
				if stop.green, holdsUp = harmonic(greensOf(plan.Lights(l.ID, m.ID), plan.Cycle), plan.Cycle); !holdsUp {
					stop.column = noSignal
				}
			}
			g.nodes, hops = append(g.nodes, stop), append(hops, nodeHop{link, hop{at, ratio, 0}})
			if m.To != nil && (len(n.Feeds) == 0 || stop.column == noSignal) {
				hops = append(hops, nodeHop{at, g.onto(index.Link(*m.To), 1)})
			}
		}
	}
	return g.addFeeds(index, hops), nil
}

// controllers returns, for each lane group, the position of the intersection
// whose phases name its movements, or else of the one at the end of its link.
func (n *Network) controllers(index *Index) []int {
	controllers := make([]int, len(n.LaneGroups))
	for k, group := range n.LaneGroups {
		controllers[k] = index.Intersection(n.Links[index.Link(group.Link)].To)
	}
	for i := range n.Intersections {
		for _, phase := range n.Intersections[i].Phases {
			for _, m := range slices.Concat(phase.Protected, phase.Permitted) {
				if k := index.group(m); k >= 0 && n.Intersections[i].Signal {
					controllers[k] = i
				}
			}
		}
	}
	return controllers
}

// harmonic returns the first harmonic of some greens, over the sum of the
// moduli of theirs, and whether they ever hold traffic up. A movement with no
// green is not under the signal.
func harmonic(greens []Span, cycle float64) (first complex128, holdsUp bool) {
	var total, seconds float64
	for _, green := range greens {
		weight := math.Sin(math.Pi * (green.End - green.Start) / cycle)
		first += scale(weight, delay((green.Start+green.End)/2/cycle))
		total, seconds = total+weight, seconds+green.End-green.Start
	}
	if seconds == 0 || seconds >= cycle-planSlack {
		return 0, false
	}
	return scale(1/total, first), true
}

// addFeeds adds a hop for each feed. With feeds, a movement that is always green
// passes platoons on by them too, and no longer along its link.
func (g *platoonGraph) addFeeds(index *Index, hops []nodeHop) []nodeHop {
	n := g.network
	nodeOf := func(m MovementID) int32 { return int32(len(n.Links) + index.movements.of(int64(m))) }
	feeding := make([]bool, len(g.nodes))
	var fed []nodeHop
	for _, f := range n.Feeds {
		if from := nodeOf(f.From); index.group(f.From) >= 0 && index.group(f.To) >= 0 && g.nodes[from].flow > 0 {
			feeding[from] = true
			fed = append(fed, nodeHop{from, hop{nodeOf(f.To), min(1, f.Flow/g.nodes[from].flow), f.TravelTime}})
		}
	}
	return append(slices.DeleteFunc(hops, func(h nodeHop) bool { return feeding[h.from] }), fed...)
}

// onto returns the hop along a link, for a share of some node's traffic.
func (g *platoonGraph) onto(link int, ratio float64) hop {
	l := &g.network.Links[link]
	return hop{int32(link), ratio * (1 - l.SinkRatio), l.TravelTime}
}

// connect joins the nodes by some hops, and by the turns of the links that have no lane groups.
func (g *platoonGraph) connect(index *Index, hops []nodeHop) error {
	n := g.network
	isGrouped := make([]bool, len(n.Links))
	for _, link := range g.rowLinks[len(n.Links):] {
		isGrouped[link] = true
	}
	turns := make([]int32, 0, len(n.Turns))
	for i, t := range n.Turns {
		from := index.Link(t.From)
		if from < 0 || index.Link(t.To) < 0 {
			return fmt.Errorf("the turn from link %d to link %d names a link that is not in the network", t.From, t.To)
		}
		if !isGrouped[from] {
			turns = append(turns, int32(i))
		}
	}
	g.next = groupBy(len(g.nodes), len(hops)+len(turns), func(i int) (int32, hop) {
		if i < len(hops) {
			return hops[i].from, hops[i].hop
		}
		t := n.Turns[turns[i-len(hops)]]
		return int32(index.Link(t.From)), g.onto(index.Link(t.To), t.Ratio)
	})
	return nil
}
