package timing

import (
	"cmp"
	"math"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// searchSteps bounds the search for the best grouping at a tangled junction.
// The first grouping tried is a greedy one, so there is always a result.
const searchSteps = 20000

// Phases returns the phases of a signal, as yet without greens. A signal that
// has only one for vehicles is there for people on foot, who get the second.
func (p Planner) Phases(intersection int) []model.Phase {
	roads := p.Roads(intersection)
	loads, conflicts := make([]float64, len(roads)), make([][]bool, len(roads))
	for a, road := range roads {
		loads[a], conflicts[a] = p.linkLoad(road[0]), make([]bool, len(roads))
		for b := range a {
			conflicts[a][b] = p.clash(road, roads[b])
			conflicts[b][a] = conflicts[a][b]
		}
	}
	var phases []model.Phase
	var served [][][]int // the roads of each phase
	for _, approaches := range group(conflicts, loads) {
		var together [][]int
		for _, a := range approaches {
			together = append(together, roads[a])
		}
		phases, served = append(phases, p.Serve(p.AllMovements(slices.Concat(together...)...), nil)), append(served, together)
	}
	if len(phases) <= 1 {
		phases = append(phases, p.Serve(nil, nil))
	}
	// Turns get their phases, the busiest street's first, while the cycle has room.
	added := 0
	for i, together := range served {
		if pair := p.protect(together); pair != nil && len(phases) < mostPhases {
			if longer := slices.Concat(phases[:i+added], pair, phases[i+added+1:]); p.leastCycle(longer) <= p.Network.Cycle {
				phases, added = longer, added+1
			}
		}
	}
	return phases
}

// clash judges two roads by the link of each that has the most movements,
// since a copy lacks those that its restriction bans.
func (p Planner) clash(a, b []int) bool {
	byMovements := func(a, b int) int { return len(p.AllMovements(a)) - len(p.AllMovements(b)) }
	return p.Clash(slices.MaxFunc(a, byMovements), slices.MaxFunc(b, byMovements))
}

// group puts approaches into as few phases as have no conflicts. Among such
// groupings it takes the one that needs the least green, given the load of each
// approach. The phase of the most loaded approach comes first.
func group(conflicts [][]bool, load []float64) [][]int {
	s := search{conflicts: conflicts, load: load, cost: math.Inf(1), steps: searchSteps}
	for a := range load {
		s.order = append(s.order, a)
	}
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(load[b], load[a]) })
	s.place(0, 0)
	return s.best
}

// A search is a branch and bound over the colourings of the conflict graph.
type search struct {
	conflicts    [][]bool
	load         []float64
	order        []int
	phases, best [][]int
	cost         float64
	steps        int
}

// place tries each phase for the approach order[i]. Loads only fall along the
// order, so the green that a phase needs is that of its first approach.
func (s *search) place(i int, cost float64) {
	if s.best != nil {
		worse := cmp.Or(cmp.Compare(len(s.phases), len(s.best)), cmp.Compare(cost, s.cost)) >= 0
		if s.steps--; worse || s.steps < 0 {
			return
		}
	}
	if i == len(s.order) {
		s.best, s.cost = make([][]int, len(s.phases)), cost
		for p, phase := range s.phases {
			s.best[p] = slices.Sorted(slices.Values(phase))
		}
		return
	}
	a := s.order[i]
	for p := range len(s.phases) { // Deeper calls may move the list.
		if phase := s.phases[p]; !slices.ContainsFunc(phase, func(b int) bool { return s.conflicts[a][b] }) {
			s.phases[p] = append(phase, a)
			s.place(i+1, cost)
			s.phases[p] = phase
		}
	}
	s.phases = append(s.phases, []int{a})
	s.place(i+1, cost+s.load[a])
	s.phases = s.phases[:len(s.phases)-1]
}
