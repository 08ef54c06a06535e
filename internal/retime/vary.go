package retime

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
)

// Vary returns a random lawful plan near another. Its cycles are so many times
// as long where the phases allow. A strength of 1 moves up to a tenth of each
// cycle between phases a few times, and offsets anywhere.
func (s *Search) Vary(plan delay.Plan, stretch, strength float64, random *rand.Rand) delay.Plan {
	plan = slices.Clone(plan)
	draw := func(most float64) float64 { return math.Round(strength * most * (2*random.Float64() - 1)) }
	for _, group := range s.groups {
		if len(group) > 1 {
			break
		}
		t, d := &plan[group[0]], s.diagrams[group[0]]
		if d != nil {
			cycle := max(math.Round(stretch*t.Cycle), math.Ceil(d.leastCycle()))
			if greens := d.fit(t.Greens, cycle); greens != nil {
				t.Cycle, t.Greens = cycle, greens
			}
			for _, i := range random.Perm(len(d.transfers))[:min(len(d.transfers), 3)] {
				if greens := d.apply(d.transfers[i], t.Greens, draw(t.Cycle/10)); greens != nil {
					t.Greens = greens
				}
			}
		}
		*t = later(*t, draw(t.Cycle/2))
	}
	s.model.MarkHalfCycles(plan)
	return plan
}
