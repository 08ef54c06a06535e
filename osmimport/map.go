package osmimport

import (
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/osmimport/internal/element"
	"github.com/osmnet/osmnet/osmimport/internal/roadtags"
)

// A Map holds the roads that [Read] found, ready to have regions cut from it.
// It never changes, so it is safe for concurrent use.
type Map struct {
	// vertices are the nodes of the roads, sorted by id. Indices past their end
	// stand for nodes that the files lack.
	vertices []vertex
	controls []osm.Tags
	// ways are sorted by id.
	ways     []way
	segments []segment
	// The arms that leave vertex v are arms[firstArm[v]:firstArm[v+1]].
	firstArm  []int32
	arms      []arm
	junctions []junction
	// excluded are the ways with a road's class that are no roads.
	excluded []way
	rules    []rule

	// cover is the window in which the map is complete, and extent that of the files.
	cover, extent window
	fileStats     fileStats
	region        Region
	// place is the outline of the region, if that is a [Place].
	place foundPlace
	files []File
	// names are the files as the user named them.
	names []string
}

// A vertex is a node on a road.
type vertex struct {
	id osm.NodeID
	element.Coord
	// control indexes the map's controls.
	control    int32
	isJunction bool
	// hasSideRoad tells that a vertex with a control lies on a road that was left out.
	hasSideRoad bool
}

// A junction is a vertex that is more than a point along a road. It repeats the
// position, so that a search for a region reads one short list.
type junction struct {
	vertex int32
	element.Coord
}

type way struct {
	id   osm.WayID
	kind *roadtags.Road
	name string
	// path holds the indices of its vertices.
	path []int32
}

// A segment joins two vertices, however many ways do.
type segment struct {
	ends [2]int32
	// uses holds what travel from each end runs on.
	uses [2]use
}

// A use is a way and a direction along it: twice the way's index, plus the direction.
type use int32

// closed is the use of the wrong direction of a one-way road.
const closed use = -1

func (u use) way() int32                    { return int32(u >> 1) }
func (u use) direction() roadtags.Direction { return roadtags.Direction(u & 1) }

// An arm is a segment as seen from one end: twice the segment's index, plus that end.
type arm int32

func (a arm) reversed() arm { return a ^ 1 }

func (m *Map) tail(a arm) int32 { return m.segments[a>>1].ends[a&1] }
func (m *Map) head(a arm) int32 { return m.tail(a.reversed()) }
func (m *Map) use(a arm) use    { return m.segments[a>>1].uses[a&1] }
func (m *Map) open(a arm) bool  { return m.use(a) != closed }

func (m *Map) armsOf(v int32) []arm { return m.arms[m.firstArm[v]:m.firstArm[v+1]] }

// missing reports whether the files lack the node with this index.
func (m *Map) missing(v int32) bool { return int(v) >= len(m.vertices) }

// onward returns the arm by which a road goes on after a, whose head must be a mere point.
func (m *Map) onward(a arm) arm {
	arms := m.armsOf(m.head(a))
	if arms[0] == a.reversed() {
		return arms[1]
	}
	return arms[0]
}

// knows reports whether the map is complete in a window.
func (m *Map) knows(w window) bool { return m.cover.covers(w) || m.cover.covers(m.extent) }

// Bound returns the smallest box round the nodes of the files, whatever part of
// them was read.
func (m *Map) Bound() Box { return m.extent.box() }
