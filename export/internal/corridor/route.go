// Package corridor finds the streets and routes that a time-space diagram shows,
// their signals in both directions, and the green bands through those.
//
// The report's page does the same for the ends that its reader picks, in
// route.js, corridor.js and bands.js. A test holds the two to the same diagrams.
package corridor

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
)

const (
	// turnCost is the detour, in seconds, that a route makes to stay on its street.
	turnCost = 60
	// nearby is how far apart, in metres, the stop lines of one crossing may lie.
	nearby = 45
)

// Roads is a study in which routes can be found.
type Roads struct {
	*study.Study
	// Next holds the edge on which each edge's street goes on, or [scene.None].
	Next []int
	// places holds the position of each node in metres, as finely as the page has it.
	places []orb.Point
}

// NewRoads strings the edges of a study together.
func NewRoads(s *study.Study) *Roads {
	const decimetres = 10
	r, plane := &Roads{Study: s, Next: continuations(s.Scene)}, s.Plane()
	for i := range s.Nodes {
		at := plane.Project(s.Nodes[i].Point())
		r.places = append(r.places, orb.Point{math.Round(decimetres*at.X()) / decimetres, math.Round(decimetres*at.Y()) / decimetres})
	}
	return r
}

func (r *Roads) apart(a, b int) float64 { return planar.Distance(r.places[a], r.places[b]) }

// movementsOf returns the bounds of an edge's movements. An exit has none.
func (r *Roads) movementsOf(edge int) (first, end int) {
	if r.Edges[edge].Kind == scene.Exit {
		return 0, 0
	}
	return r.Layout.MovementsOf(edge)
}

// movement returns the busiest from one edge on to another, or of all the edge's if none leads there.
func (r *Roads) movement(edge, onto int) int {
	best, most := scene.None, -1.0
	for m, end := r.movementsOf(edge); m < end; m++ {
		rank := Share(r.Layout.Movements[m].Ratio)
		if onto != scene.None && r.Onto(&r.Layout.Movements[m]) == onto {
			rank += 2
		}
		if rank > most {
			best, most = m, rank
		}
	}
	return best
}

// Share rounds a movement's share of its link's traffic as the page has it.
func Share(ratio float64) float64 { return math.Round(1e4*ratio) / 1e4 }

func (r *Roads) isSignalled(movement int) bool {
	return movement != scene.None && r.Last().Signal[movement] != scene.None
}

// Route returns the quickest way with few turns from one node to another, led by
// the edge on which it comes to the first, or nil. It may start and end so many
// metres from those, at the cost of a second each.
func (r *Roads) Route(from, to int, slack float64) []int {
	costs, previous := slices.Repeat([]float64{math.Inf(1)}, len(r.Edges)), make([]int, len(r.Edges))
	var queue []int
	last, least := scene.None, math.Inf(1)
	reach := func(edge, before int, cost float64) {
		e := &r.Edges[edge]
		if cost += r.Seconds(e.TravelTime); e.Kind != scene.Link || cost >= min(costs[edge], least) {
			return
		}
		costs[edge], previous[edge], queue = cost, before, append(queue, edge)
		if miss := r.apart(e.To, to); (e.To == to || miss < slack) && cost+miss < least {
			last, least = edge, cost+miss
		}
	}
	for i := range r.Edges {
		if miss := r.apart(r.Edges[i].From, from); r.Edges[i].From == from || miss < slack {
			reach(i, scene.None, miss)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		edge := queue[0]
		for m, end := r.movementsOf(edge); m < end; m++ {
			switch onto := r.Onto(&r.Layout.Movements[m]); onto {
			case scene.None:
			case r.Next[edge]:
				reach(onto, edge, costs[edge])
			default:
				reach(onto, edge, costs[edge]+turnCost)
			}
		}
	}
	if last == scene.None {
		return nil
	}
	var route []int
	for edge := last; edge != scene.None; edge = previous[edge] {
		route = append(route, edge)
	}
	route = append(route, r.feeder(route[len(route)-1]))
	slices.Reverse(route)
	return route
}

// feeder returns the edge from which an edge's street comes, or else the one
// that sends it most traffic, or [scene.None].
func (r *Roads) feeder(edge int) int {
	best, most := scene.None, -1.0
	for _, in := range r.Nodes[r.Edges[edge].From].In {
		if r.Next[in] == edge {
			return in
		}
		m := &r.Layout.Movements[r.movement(in, edge)]
		if flow := Share(m.Ratio) * math.Round(r.Edges[in].Flow); r.Onto(m) == edge && flow > most {
			best, most = in, flow
		}
	}
	return best
}
