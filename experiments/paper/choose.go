package paper

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/osmimport"
)

// A candidateMap is a map that could serve a case, cut to the case's area.
type candidateMap struct {
	mapFile
	// area is the case's, or the largest that the map supports.
	area osmimport.Region
	// short says that the map has too few intersections, or too little of a polygon.
	short bool
	graph *osmimport.Graph
	origin
}

// An origin is what a map's way ids tell about it.
type origin struct {
	// altered says that some roads are not OpenStreetMap's own ways.
	altered bool
	// newest grows with the map's date.
	newest osm.WayID
}

// unissued lies far above the ids that OpenStreetMap has given to ways, about
// 1.5e9 by 2026. Tools that cut or make ways number them above it, or below zero.
const unissued = 1e10

func originOf(g *osmimport.Graph) (o origin) {
	for i := range g.Edges {
		for _, span := range g.Edges[i].Spans {
			if span.Way <= 0 || span.Way >= unissued {
				o.altered = true
			} else {
				o.newest = max(o.newest, span.Way)
			}
		}
	}
	return o
}

const (
	// leastCoverage is the share of a box that a map's extent must cover to hold it.
	leastCoverage = 0.9
	// Areas that differ by less than this factor count as equal.
	aboutEqual = 1.5
)

// newCandidateMap cuts an area from a map, or as much of it as the map has.
func newCandidateMap(file mapFile, roads *osmimport.Map, area osmimport.Region) (candidateMap, error) {
	graph, err := roads.Graph(area)
	tooSmall, short := errors.AsType[*osmimport.TooSmallError](err)
	if short {
		area = tooSmall.Largest
		graph, err = roads.Graph(area)
	}
	if err != nil {
		return candidateMap{}, err
	}
	m := candidateMap{mapFile: file, area: area, short: short, graph: graph}
	if _, isPolygon := area.(*osmimport.Polygon); isPolygon {
		m.short = m.coverage() < leastCoverage
	}
	return m, nil
}

// coverage returns the share of the box that lies within the map's extent, to
// three decimals.
func (m *candidateMap) coverage() float64 {
	west := m.extent.West
	if west > m.extent.East {
		west -= 360 // All sites have western longitudes.
	}
	width := min(m.graph.Box.East, m.extent.East) - max(m.graph.Box.West, west)
	height := min(m.graph.Box.North, m.extent.North) - max(m.graph.Box.South, m.extent.South)
	return math.Round(1000*max(width, 0)*max(height, 0)/areaOf(m.graph.Box)) / 1000
}

// areaOf is in square degrees, which compare well enough within one city.
func areaOf(b osmimport.Box) float64 {
	return math.Mod(b.East-b.West+360, 360) * (b.North - b.South)
}

// choose returns the best of some candidates: the tightest genuine map that really
// holds the case, else the nearest to that.
func choose(candidates []candidateMap) candidateMap {
	candidates = prefer(candidates, func(m *candidateMap) bool { return !m.short })
	if candidates[0].short {
		return slices.MaxFunc(candidates, func(a, b candidateMap) int { return len(a.graph.Nodes) - len(b.graph.Nodes) })
	}
	// A map with streets missing needs a larger box for the same count.
	boxArea := func(m *candidateMap) float64 { return areaOf(m.graph.Box) }
	candidates = preferSmall(candidates, boxArea, aboutEqual)
	candidates = prefer(candidates, func(m *candidateMap) bool { return m.coverage() >= leastCoverage })
	candidates = prefer(candidates, func(m *candidateMap) bool { return !m.altered })
	if candidates[0].altered {
		// Such a map may have holes anywhere, so the fullest is the best.
		candidates = preferSmall(candidates, boxArea, 1)
	}
	candidates = preferSmall(candidates, func(m *candidateMap) float64 { return areaOf(m.extent) }, aboutEqual)
	// The older of two maps is the nearer to the paper's date.
	return slices.MinFunc(candidates, func(a, b candidateMap) int { return cmp.Compare(a.newest, b.newest) })
}

// prefer returns the candidates that are good, or all if none is.
func prefer(candidates []candidateMap, good func(*candidateMap) bool) []candidateMap {
	if kept := slices.DeleteFunc(slices.Clone(candidates), func(m candidateMap) bool { return !good(&m) }); len(kept) > 0 {
		return kept
	}
	return candidates
}

// preferSmall returns the candidates whose size is within a factor of the least.
func preferSmall(candidates []candidateMap, size func(*candidateMap) float64, factor float64) []candidateMap {
	least := math.Inf(1)
	for i := range candidates {
		least = min(least, size(&candidates[i]))
	}
	return prefer(candidates, func(m *candidateMap) bool { return size(m) <= factor*least })
}
