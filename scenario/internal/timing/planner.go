// Package timing gives signals their phases, and shares the cycle among those.
package timing

import (
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
)

// A Planner times the signals of a network whose flows are known.
type Planner struct {
	*signal.Layout
	// Yellow and AllRed end each phase that it makes, in seconds.
	Yellow, AllRed float64
}

// AreCopies reports whether two links lie on the same road, and so share its lanes.
func (p Planner) AreCopies(a, b int) bool {
	first, second := p.Network.Links[a].Geometry, p.Network.Links[b].Geometry
	return a == b || len(first) > 0 && slices.Equal(first, second)
}

// Roads lists the links that end at an intersection, each with its copies.
func (p Planner) Roads(intersection int) [][]int {
	var roads [][]int
	for _, link := range p.Approaches(intersection) {
		if i := slices.IndexFunc(roads, func(road []int) bool { return p.AreCopies(road[0], link) }); i >= 0 {
			roads[i] = append(roads[i], link)
		} else {
			roads = append(roads, []int{link})
		}
	}
	return roads
}

// Flow returns the traffic in the lanes of a group, with that of its link's copies.
func (p Planner) Flow(group int) float64 {
	g := &p.Groups[group]
	var flow float64
	for _, link := range p.Approaches(p.Junction(g.Link)) {
		if !p.AreCopies(g.Link, link) {
			continue
		}
		for i, end := p.GroupsOf(link); i < end; i++ {
			if slices.ContainsFunc(p.Groups[i].Lanes, func(lane int) bool { return slices.Contains(g.Lanes, lane) }) {
				flow += p.Groups[i].Flow
			}
		}
	}
	return flow
}

// groupLoad is the share of the cycle that a group needs as green.
func (p Planner) groupLoad(group int) float64 { return p.Flow(group) / p.Groups[group].SaturationFlow }

// linkLoad is that of a link's most loaded group.
func (p Planner) linkLoad(link int) float64 {
	var load float64
	for g, end := p.GroupsOf(link); g < end; g++ {
		load = max(load, p.groupLoad(g))
	}
	return load
}
