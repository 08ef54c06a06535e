package scenario

import (
	"context"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/movement"
)

// mostLanes is more than any road has; a tag above it is a slip.
const mostLanes = 20

// lanes returns the number of lanes at the end of an edge, where its queue stands.
func (b *builder) lanes(edge int) int {
	for _, s := range []*osmimport.Span{b.layout.Last(edge), b.layout.Main(edge)} {
		lanes := s.Lanes
		if b.Restrictions {
			lanes = s.LanesForCars()
		}
		if lanes > 0 && lanes <= mostLanes {
			return lanes
		}
	}
	if !b.layout.IsOneWay(edge) {
		return 1
	}
	return int(math.Round(b.ClassLanes.of(b.layout.Main(edge))))
}

// addLaneGroups makes a group of each set of moves that share lanes, where arrows
// tell those. It holds the positions of links and moves until [builder.nameMovements].
func (b *builder) addLaneGroups(link, edge int, moves []movement.Move) {
	if len(moves) == 0 || moves[0].Lanes == nil {
		return
	}
	marked, lanes := len(b.layout.Last(edge).Markings), b.lanes(edge)
	if marked < lanes || lanes == 1 {
		return
	}
	movements := make([]model.Movement, len(moves))
	for i, move := range moves {
		m := &movements[i]
		m.ID = model.MovementID(i)
		if move.Link == movement.Exit {
			exit, _ := slices.BinarySearch(b.exits, move.Edge)
			m.Exit = &exit
		} else {
			m.To = new(model.LinkID(move.Link))
		}
		for _, lane := range move.Lanes {
			if !b.network.DriveOnLeft {
				lane = marked - 1 - lane
			}
			// Reserved lanes that the map only counts are taken to lie at the kerb.
			m.Lanes = append(m.Lanes, max(lane-(marked-lanes), 0))
		}
		slices.Sort(m.Lanes)
		m.Lanes = slices.Compact(m.Lanes)
	}
	groups := groupByLanes(movements)
	length, gained := b.widening(edge)
	// The lanes that a road gains are pockets for its turns, the innermost first.
	for i := range slices.Backward(groups) {
		g, m := &groups[i], &groups[i].Movements[0]
		g.Link = model.LinkID(link)
		if len(g.Movements) == 1 && len(m.Lanes) <= gained && signal.KindOf(moves[m.ID].Angle) != model.Through {
			g.Storage, gained = length, gained-len(m.Lanes)
		}
	}
	b.network.LaneGroups = append(b.network.LaneGroups, groups...)
}

// groupByLanes returns groups from the kerb inwards.
func groupByLanes(movements []model.Movement) []model.LaneGroup {
	slices.SortStableFunc(movements, func(a, b model.Movement) int { return a.Lanes[0] - b.Lanes[0] })
	var groups []model.LaneGroup
	innermost := -1
	for _, m := range movements {
		if m.Lanes[0] > innermost {
			groups = append(groups, model.LaneGroup{})
		}
		g := &groups[len(groups)-1]
		g.Movements, innermost = append(g.Movements, m), max(innermost, slices.Max(m.Lanes))
	}
	return groups
}

// nameMovements numbers the movements, and replaces the positions of links by their ids.
func (b *builder) nameMovements() {
	n := b.network
	var next model.MovementID
	for i := range n.LaneGroups {
		g := &n.LaneGroups[i]
		g.Link = n.Links[g.Link].ID
		for k := range g.Movements {
			m := &g.Movements[k]
			if m.ID, next = next, next+1; m.To != nil {
				*m.To = n.Links[*m.To].ID
			}
		}
	}
}

// widening returns how many lanes an edge gains before its end, and how long they are.
func (b *builder) widening(edge int) (length float64, gained int) {
	for _, s := range slices.Backward(b.layout.Edges[edge].Spans) {
		if lanes := s.LanesForCars(); 0 < lanes && lanes < b.lanes(edge) {
			return length, b.lanes(edge) - lanes
		}
		length += s.Length
	}
	return 0, 0
}

// settleLaneGroups drops the groups of each link on which measured or fitted
// turns leave traffic that the arrows do not provide for.
func (b *builder) settleLaneGroups(context.Context) error {
	n := b.network
	ratios, provided := n.MovementRatios(), map[model.LinkID]float64{}
	for _, g := range n.LaneGroups {
		for range g.Movements {
			provided[g.Link], ratios = provided[g.Link]+ratios[0], ratios[1:]
		}
	}
	const rounding = 1e-12
	n.LaneGroups = slices.DeleteFunc(n.LaneGroups, func(g model.LaneGroup) bool { return provided[g.Link] < 1-rounding })
	return nil
}
