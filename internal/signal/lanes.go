package signal

import (
	"cmp"
	"math"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// assignLanes gives lanes to the movements of a link that state none, and then
// to its groups. It takes how far each movement bends away from the kerb.
func (l *Layout) assignLanes(link int, bends []float64) {
	first, end := l.GroupsOf(link)
	firstMovement := l.Groups[first].First
	var unplaced []int
	for k := range bends {
		m := &l.Movements[firstMovement+k]
		if len(m.Lanes) == 0 && m.Stated != nil {
			m.Lanes = l.lanesOf(&l.Groups[m.Group])
		}
		if len(m.Lanes) == 0 {
			unplaced = append(unplaced, firstMovement+k)
		}
	}
	slices.SortStableFunc(unplaced, func(a, b int) int { return cmp.Compare(bends[a-firstMovement], bends[b-firstMovement]) })
	l.shareLanes(unplaced, max(l.Network.Links[link].Lanes, 1))
	for i := first; i < end; i++ {
		g := &l.Groups[i]
		g.Lanes = l.lanesOf(g)
		g.SaturationFlow = cmp.Or(g.SaturationFlow, l.Network.Traffic.OrDefaults().SaturationFlow*float64(len(g.Lanes)))
	}
}

func (l *Layout) lanesOf(g *Group) []int {
	var lanes []int
	for _, m := range l.Movements[g.First:g.End] {
		lanes = append(lanes, m.Lanes...)
	}
	slices.Sort(lanes)
	return slices.Compact(lanes)
}

// shareLanes divides the width of a road among movements, from the kerb inwards
// and by their traffic. Going straight counts twice, so that a street keeps its lanes.
func (l *Layout) shareLanes(movements []int, lanes int) {
	const leastShare = 0.01
	bounds := make([]float64, len(movements)+1)
	for k, i := range movements {
		weight := max(l.Movements[i].Ratio, leastShare)
		if l.Movements[i].Kind == model.Through {
			weight *= 2
		}
		bounds[k+1] = bounds[k] + weight
	}
	width := func(k int) float64 { return bounds[k] / bounds[len(movements)] * float64(lanes) }
	for k, i := range movements {
		for lane := int(width(k)); lane < int(math.Ceil(width(k+1))); lane++ {
			l.Movements[i].Lanes = append(l.Movements[i].Lanes, lane)
		}
	}
}

// Pockets returns an entry for each lane at a link's stop line, from the kerb:
// its length in metres if it is a turn pocket, and otherwise zero.
func (l *Layout) Pockets(link int) []float64 {
	road, full := &l.Network.Links[link], math.Inf(1)
	lengths := make([]float64, max(road.Lanes, 1))
	first, end := l.GroupsOf(link)
	for _, g := range l.Groups[first:end] {
		if g.Storage >= road.Length && (road.Length > 0 || g.Storage == 0) {
			g.Storage = full
		}
		for _, lane := range g.Lanes {
			lengths = append(lengths, make([]float64, max(0, lane+1-len(lengths)))...)
			lengths[lane] = max(lengths[lane], g.Storage)
		}
	}
	// Some lane must run the length of the link, whatever the groups say.
	longest := slices.Max(lengths)
	for lane := range lengths {
		if lengths[lane] == longest {
			lengths[lane] = 0
		}
	}
	return lengths
}
