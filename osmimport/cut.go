package osmimport

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/osmimport/internal/flat"
)

// Graph cuts a region out of the map. The nil Region is all that was read: the
// region given to [Read], or else the whole map. A region without intersections
// is an error that says why. Graphs of one map share their nodes' tags, which
// must not be changed.
func (m *Map) Graph(r Region) (*Graph, error) {
	if r == nil {
		r = m.region
	}
	r, inside, err := m.resolve(r)
	if err != nil {
		return nil, err
	}
	c := m.newCutter(inside)
	if len(c.graph.Nodes) == 0 {
		return nil, m.explainEmpty(r, inside)
	}
	c.addEdges()
	c.addRestrictions()
	g := c.graph
	g.Files, g.Notices, g.Box = slices.Clone(m.files), c.notices(), m.Bound()
	if r != nil {
		g.Region, g.Box = r.String(), inside.bound().box()
	}
	if place, ok := inside.(foundPlace); ok {
		g.Notices = slices.Insert(g.Notices, 0, place.notice)
	}
	return g, nil
}

// resolve checks a region, turns an [Around] into its box, and returns the outline.
func (m *Map) resolve(r Region) (Region, area, error) {
	if r == nil {
		return nil, world, nil
	}
	if err := r.Validate(); err != nil {
		return nil, nil, err
	}
	var inside area
	switch region := r.(type) {
	case Around:
		box, err := m.Grow(region)
		return box, box.window(), err
	case Box:
		if err := m.checkOrder(region); err != nil {
			return nil, nil, err
		}
		inside = region.window()
	case Place:
		if r != m.region {
			return nil, nil, fmt.Errorf("the region %s was not looked up; give it to Read", r)
		}
		inside = m.place
	case Circle:
		if inside = region; !region.bound().overlaps(m.extent) {
			return nil, nil, cmp.Or(m.checkCenter(region.Center), m.explainEmpty(r, inside))
		}
	case area:
		inside = region
	}
	if !m.knows(inside.bound()) {
		return nil, nil, errNotRead(r)
	}
	return r, inside, nil
}

// A cutter builds the graph of one region.
type cutter struct {
	*Map
	inside area
	graph  *Graph

	// selected holds the vertex of each of the graph's nodes, in ascending order.
	selected flat.Finder
	// The ports of node n, one for each of its arms, start at firstPort[n].
	firstPort []int32
	ports     []port

	// cutShort counts the roads that end at a missing node.
	cutShort int
	// unreadable lists, with repeats, the ways in the graph that have unreadable tags.
	unreadable []int32
	unusable   tally
}

// A road is the stretch from a node to the next or out of the region, with an
// edge for each open direction.
type road struct {
	path     []arm
	from, to int32
	// out runs along the path and back against it.
	out, back int32
}

// A port holds the edges that leave and reach a node by one arm.
type port struct {
	out, in int32
	done    bool
}

func (m *Map) newCutter(inside area) *cutter {
	c := &cutter{Map: m, inside: inside, graph: new(Graph)}
	for _, j := range m.junctions {
		if inside.contains(j.Coord) {
			c.selected.IDs = flat.Push(c.selected.IDs, int64(j.vertex))
		}
	}
	c.graph.Nodes = make([]Node, len(c.selected.IDs))
	c.firstPort = make([]int32, len(c.selected.IDs)+1)
	for n, v := range c.selected.IDs {
		c.graph.Nodes[n] = m.node(int32(v))
		c.firstPort[n+1] = c.firstPort[n] + int32(len(m.armsOf(int32(v))))
	}
	c.ports = make([]port, c.firstPort[len(c.selected.IDs)])
	return c
}

func (m *Map) node(v int32) Node {
	vertex := &m.vertices[v]
	return Node{ID: vertex.id, Point: vertex.Point(), Tags: m.controls[vertex.control]}
}

// holds reports whether a vertex is known and in the region.
func (c *cutter) holds(v int32) bool {
	return !c.missing(v) && c.inside.contains(c.vertices[v].Coord)
}

// portOf returns the node at the tail of an arm, which must be one of the graph's, and the arm's port.
func (c *cutter) portOf(a arm) (node int, p *port) {
	node, _ = c.selected.Find(int64(c.tail(a)))
	return node, &c.ports[int(c.firstPort[node])+slices.Index(c.armsOf(c.tail(a)), a)]
}

// follow appends the arms of a road from a on, until it reaches a node of the
// graph or leaves the region, and reports which.
func (c *cutter) follow(path []arm, a arm) (_ []arm, arrived bool) {
	for ; ; a = c.onward(a) {
		path = append(path, a)
		head := c.head(a)
		if !c.holds(head) {
			return path, false
		}
		if c.vertices[head].isJunction {
			return path, true
		}
	}
}

// findRoads follows every road from the first of its ends, and numbers its edges.
func (c *cutter) findRoads() (roads []road, edges int32) {
	number := func(a arm) int32 {
		if !c.open(a) {
			return NoEdge
		}
		edges++
		return edges - 1
	}
	roads = make([]road, 0, len(c.ports)/2+len(c.ports)/16)
	var paths flat.Slab[arm]
	var path []arm
	for from, v := range c.selected.IDs {
		for k, a := range c.armsOf(int32(v)) {
			start := &c.ports[int(c.firstPort[from])+k]
			if start.done {
				continue
			}
			var arrived bool
			path, arrived = c.follow(path[:0], a)
			r := road{paths.Clone(path), int32(from), Outside, number(a), number(a.reversed())}
			*start = port{r.out, r.back, true}
			if last := path[len(path)-1]; arrived {
				to, end := c.portOf(last.reversed())
				r.to, *end = int32(to), port{r.back, r.out, true}
			} else if c.missing(c.head(last)) {
				c.cutShort++
			}
			roads = append(roads, r)
		}
	}
	return roads, edges
}

func (c *cutter) addEdges() {
	const roadsPerTask = 4096
	roads, edges := c.findRoads()
	c.graph.Edges = make([]Edge, edges)
	drafters := make([]edgeBuilder, parallel.Threads(0))
	parallel.For(len(drafters), (len(roads)+roadsPerTask-1)/roadsPerTask, func(worker, task int) {
		// A copy keeps the workers' scratch space off each other's cache lines.
		d := drafters[worker]
		d.cutter = c
		for _, r := range roads[task*roadsPerTask : min((task+1)*roadsPerTask, len(roads))] {
			d.draft(r)
		}
		drafters[worker] = d
	})
	for i := range drafters {
		c.unreadable = append(c.unreadable, drafters[i].unreadableWays...)
	}
}
