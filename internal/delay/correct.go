package delay

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// A Sighting is what some plan did on the street or in a simulator.
type Sighting struct {
	Plan Plan
	// LinkDelays holds the seconds that all vehicles together lost on each link over the period.
	LinkDelays []float64
	Weight     float64
}

// Corrected returns a copy of the model whose capacities are scaled, approach
// by approach, so that its delays come nearer to those that were seen.
func (m *Model) Corrected(sightings []Sighting) *Model {
	const rounds, rate = 12, 0.06
	// A short queue may only mean that a jam elsewhere holds its traffic back, so a capacity rises little.
	const least, most = 0.65, 1.05
	// Delay that is small against this many vehicles says little of capacity.
	const noise = 3
	c := m.WithMargin(0)
	c.capacity = slices.Repeat([]float64{1}, len(m.Groups))
	seen := make([][]float64, len(sightings))
	for k, s := range sightings {
		seen[k] = m.heldByApproach(s.LinkDelays)
	}
	for range rounds {
		pulls, weights := make([]float64, len(m.Groups)), 0.0
		for k, s := range sightings {
			groups := c.Run(s.Plan).Groups()
			for link, held := range seen[k] {
				first, end := m.GroupsOf(link)
				var modelled, highest float64
				for _, f := range groups[first:end] {
					modelled, highest = modelled+f.Held, max(highest, f.Saturation())
				}
				for g := first; g < end && highest > 0; g++ {
					// Only a group near its capacity shows what that is.
					telling := math.Pow(groups[g].Saturation()/max(highest, 1), 3)
					pulls[g] += s.Weight * telling * math.Log((modelled+noise)/(held+noise))
				}
			}
			weights += s.Weight
		}
		for g, pull := range pulls {
			c.capacity[g] = min(max(c.capacity[g]*math.Exp(rate*pull/weights), least), most)
		}
	}
	return c.WithMargin(m.margin)
}

// heldByApproach returns the mean number of vehicles that each link holds up.
// A queue that backs up over several links belongs to the one at its head.
func (m *Model) heldByApproach(linkDelays []float64) []float64 {
	links := m.Network.Links
	held, density := make([]float64, len(links)), make([]float64, len(links))
	for i, seconds := range linkDelays {
		l := &links[i]
		held[i] = positive(seconds/m.constants.Period - (slowdown-1)*l.TravelTime*l.Flow/secondsPerHour)
		density[i] = held[i] / max(l.Length, m.constants.Spacing)
	}
	byHead := make([]float64, len(links))
	for i := range links {
		head := i
		for range mostLinks {
			next := m.densestAfter(head, density)
			if next == signal.None {
				break
			}
			head = next
		}
		byHead[head] += held[i]
	}
	return byHead
}

// densestAfter returns the link with the densest queue that a link's traffic
// flows freely into, or None if a signal or a sign comes first.
func (m *Model) densestAfter(link int, density []float64) int {
	densest := signal.None
	for i, end := m.MovementsOf(link); i < end; i++ {
		switch move := &m.Movements[i]; {
		case move.Control == model.Signal:
			return signal.None
		case move.Control == model.Free && move.Flow > 0 && move.To != signal.None && (densest == signal.None || density[move.To] > density[densest]):
			densest = move.To
		}
	}
	return densest
}
