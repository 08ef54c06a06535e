package osmimport

import (
	"slices"

	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/osmimport/internal/flat"
	"github.com/osmnet/osmnet/osmimport/internal/roadtags"
)

// assemble turns the collected elements into a map.
func (c *collector) assemble() *Map {
	m := &Map{controls: c.controls, cover: c.window, extent: c.fileStats.extent.window(), fileStats: c.fileStats}
	c.nodes = slices.DeleteFunc(c.nodes, func(n storedNode) bool { return n.rank == deleted })
	c.ways = slices.DeleteFunc(c.ways, func(w storedWay) bool { return w.kind == nil })
	m.ways = make([]way, 0, len(c.ways))
	for i, path := range c.numberVertices(m) {
		stored := &c.ways[i]
		w := way{id: osm.WayID(stored.id), kind: stored.kind, name: stored.name, path: path}
		if w.kind.Excluded == roadtags.Included {
			m.ways = append(m.ways, w)
		} else {
			m.excluded = append(m.excluded, w)
		}
	}
	m.findSideRoads(c.sideNodes)
	restrictions := c.restrictions
	c.store = store{}

	m.makeSegments()
	m.indexArms()
	m.mergeOverlaps()
	merged := m.mergeCoincident()
	m.tidy(len(merged) > 0)
	m.findJunctions()
	m.rules = m.makeRules(restrictions, merged)
	return m
}

// findSideRoads marks the vertices with a control that lie on an excluded way, or are among some nodes.
func (m *Map) findSideRoads(nodes []int64) {
	controlled := map[osm.NodeID]*vertex{}
	for i := range m.vertices {
		if v := &m.vertices[i]; v.control != 0 {
			controlled[v.id] = v
		}
	}
	for _, id := range nodes {
		if v := controlled[osm.NodeID(id)]; v != nil {
			v.hasSideRoad = true
		}
	}
	for _, w := range m.excluded {
		for _, v := range w.path {
			if !m.missing(v) && w.kind.Excluded != roadtags.Area {
				m.vertices[v].hasSideRoad = true
			}
		}
	}
}

// numberVertices gives the map the nodes that the ways use, and returns the path of each way.
func (c *collector) numberVertices(m *Map) [][]int32 {
	const absent = -1
	paths := make([][]int32, len(c.ways))
	var memory flat.Slab[int32]
	for i := range paths {
		paths[i] = memory.Make(len(c.ways[i].refs))
	}
	const waysPerTask = 4096
	shared := c.nodeFinder()
	parallel.For(0, (len(paths)+waysPerTask-1)/waysPerTask, func(_, task int) {
		nodes := shared
		for i := task * waysPerTask; i < min((task+1)*waysPerTask, len(paths)); i++ {
			for k, ref := range c.ways[i].refs {
				paths[i][k] = absent
				if index, ok := nodes.Find(ref); ok {
					paths[i][k] = int32(index)
				}
			}
		}
	})

	renumbered := c.keepUsedNodes(m, paths)
	missing := map[int64]int32{}
	for i, path := range paths {
		for k, index := range path {
			if index != absent {
				path[k] = renumbered[index]
				continue
			}
			ref := c.ways[i].refs[k]
			if _, ok := missing[ref]; !ok {
				missing[ref] = int32(len(m.vertices) + len(missing))
			}
			path[k] = missing[ref]
		}
	}
	return paths
}

// keepUsedNodes makes a vertex of each node on a path, and returns each node's new index.
func (c *collector) keepUsedNodes(m *Map, paths [][]int32) []int32 {
	renumbered := make([]int32, len(c.nodes))
	used := 0
	for _, path := range paths {
		for _, index := range path {
			if index >= 0 && renumbered[index] == 0 {
				renumbered[index] = 1
				used++
			}
		}
	}
	m.vertices = make([]vertex, 0, used)
	for i, n := range c.nodes {
		if renumbered[i] != 0 {
			renumbered[i] = int32(len(m.vertices))
			m.vertices = append(m.vertices, vertex{id: osm.NodeID(n.id), Coord: n.Coord, control: n.control})
		}
	}
	return renumbered
}
