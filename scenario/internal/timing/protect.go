package timing

import (
	"cmp"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// mostPhases is the length of a plan from which no turn gets a phase of its own.
const mostPhases = 5

// A pocket is a lane group that only turns across the oncoming traffic of its phase.
type pocket struct {
	group       int
	isWarranted bool
}

// warrantsProtection applies the usual rules of thumb for a turn: two lanes, a
// heavy flow, or a high product of its flow and the oncoming one, by the lanes of that.
func warrantsProtection(lanes int, flow float64, oncomingLanes int, oncoming float64) bool {
	const heavy = 240 // vehicles an hour
	products := [...]float64{50_000, 90_000, 110_000}
	return flow > 0 && (lanes > 1 || flow > heavy || flow*oncoming > products[min(oncomingLanes, len(products))-1])
}

// pockets lists those of some links that share a phase, the busiest first.
func (p Planner) pockets(roads [][]int) []pocket {
	var pockets []pocket
	for _, road := range roads {
		link := road[0]
		first, end := p.GroupsOf(link)
		for i := first; i < end && end-first > 1 && len(road) == 1; i++ {
			g := &p.Groups[i]
			turns := p.movementsOf(i)
			if slices.ContainsFunc(turns, func(m int) bool { return !p.TurnsAcross(m) }) {
				continue
			}
			var flow float64
			var lanes []int
			for _, m := range p.AllMovements(slices.Concat(roads...)...) {
				if o := &p.Movements[m]; p.Opposed(link, o.From) && !p.TurnsAcross(m) && p.ConflictsWithAny(m, turns) {
					flow, lanes = flow+o.Flow, append(lanes, o.Lanes...)
				}
			}
			if slices.Sort(lanes); lanes != nil {
				pockets = append(pockets, pocket{i, warrantsProtection(len(g.Lanes), g.Flow, len(slices.Compact(lanes)), flow)})
			}
		}
	}
	slices.SortStableFunc(pockets, func(a, b pocket) int { return cmp.Compare(p.Groups[b.group].Flow, p.Groups[a.group].Flow) })
	return pockets
}

func (p Planner) movementsOf(group int) []int {
	var movements []int
	for m := p.Groups[group].First; m < p.Groups[group].End; m++ {
		movements = append(movements, m)
	}
	return movements
}

// protect returns a leading phase for the turns of some roads that warrant one,
// and the phase that then serves the roads; or nothing. The lead also takes the
// other pockets, and the other lanes of their links, where those are in no way.
func (p Planner) protect(roads [][]int) []model.Phase {
	var leading, barred, links []int
	admit := func(group int) bool {
		movements := p.movementsOf(group)
		if slices.ContainsFunc(movements, func(m int) bool { return slices.Contains(leading, m) || p.ConflictsWithAny(m, leading) }) {
			return false
		}
		leading, links = append(leading, movements...), append(links, p.Groups[group].Link)
		return true
	}
	pockets := p.pockets(roads)
	for _, pocket := range pockets {
		// Two lanes abreast cannot turn in gaps.
		if pocket.isWarranted && admit(pocket.group) && len(p.Groups[pocket.group].Lanes) > 1 {
			barred = append(barred, p.movementsOf(pocket.group)...)
		}
	}
	if leading == nil {
		return nil
	}
	for _, pocket := range pockets {
		admit(pocket.group)
	}
	for _, link := range slices.Clone(links) {
		for g, end := p.GroupsOf(link); g < end; g++ {
			admit(g)
		}
	}
	following := slices.DeleteFunc(p.AllMovements(slices.Concat(roads...)...), func(m int) bool { return slices.Contains(barred, m) })
	return []model.Phase{p.Serve(leading, links), p.Serve(following, links)}
}

// Serve returns a phase, as yet without a green, for some movements. It names
// those of the given links one by one, so that they can keep their green from
// one phase into the next, and serves the other links whole.
func (p Planner) Serve(movements, byMovement []int) model.Phase {
	phase := model.Phase{Links: []model.LinkID{}, Yellow: p.Yellow, AllRed: p.AllRed}
	for _, i := range movements {
		switch m := &p.Movements[i]; {
		case !slices.Contains(byMovement, m.From):
			phase.Links = slices.Compact(append(phase.Links, p.Network.Links[m.From].ID))
		case slices.ContainsFunc(m.YieldsTo, func(foe int) bool { return slices.Contains(movements, foe) }):
			phase.Permitted = append(phase.Permitted, m.Stated.ID)
		default:
			phase.Protected = append(phase.Protected, m.Stated.ID)
		}
	}
	return phase
}
