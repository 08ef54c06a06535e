package utdf

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// farOverCapacity is the ratio of volume to capacity at which a count is more likely wrong than right.
const farOverCapacity = 1.5

// saturationFlow returns that of a lane group, or zero if the file gives it no lanes.
func saturationFlow(a *approach, group []*turn) (flow float64) {
	for _, t := range group {
		if t.Lanes > 0 {
			flow += cmp.Or(t.SaturationFlow, math.Round(adjustedFlow(a, t, group)))
		}
	}
	return flow
}

// adjustedFlow applies the factors of the Highway Capacity Manual of 2000 to the
// ideal flow of a turn's own lanes, as for a protected green.
func adjustedFlow(a *approach, t *turn, group []*turn) float64 {
	const twelveFeet, busBlocks = 3.6576, 14.4 // metres; seconds
	lanes := float64(t.Lanes)
	flow := t.IdealFlow * lanes / (1 + t.HeavyVehicles) * (1 - a.Grade/200)
	flow *= 1 + (cmp.Or(t.Width, twelveFeet)-twelveFeet)/(2.5*twelveFeet)
	flow *= max(1-busBlocks*t.BusStops/3600/lanes, 0.05)
	if a.at.Downtown {
		flow *= 0.9
	}
	var all, left, right float64
	for _, o := range group {
		if o != t && o.host != t {
			continue
		}
		volume := o.Volume
		if o == t {
			volume = max(volume, 1e-9) // With no count, the lanes serve their own turn.
		}
		if all += volume; o.kind == model.Right {
			right += volume
		} else if o.kind != model.Through {
			left += volume
		}
	}
	return flow * laneUse(t) * (1 - 0.05*left/all) * (1 - 0.15*right/all)
}

// laneUse allows for traffic that does not spread evenly over its lanes.
func laneUse(t *turn) float64 {
	factors := []float64{1, 0.97, 0.94}
	if t.kind == model.Through {
		factors = []float64{1, 0.95, 0.91, 0.86, 0.81}
	} else if t.kind == model.Right {
		factors = []float64{1, 0.88, 0.76}
	}
	return factors[min(t.Lanes, len(factors))-1]
}

// A finding is a case for a notice, in which the largest come first.
type finding struct {
	size float64
	name string
}

func (b *builder) noteLargestFirst(kind string, findings []finding) {
	slices.SortStableFunc(findings, func(x, y finding) int { return cmp.Compare(y.size, x.size) })
	for _, f := range findings {
		b.notices.Add(kind, f.name)
	}
}

// noteOverloads names the lane groups whose count their signal could not serve
// even if nothing had to give way, and no yellow were lost.
func (b *builder) noteOverloads() {
	var overloads []finding
	for _, g := range b.network.LaneGroups {
		a := &b.approaches[g.Link]
		if a.at.signal == nil || g.SaturationFlow == 0 {
			continue
		}
		var volume, open float64
		var busiest *turn
		for _, m := range g.Movements {
			t, seconds := a.turns[m.ID-a.turns[0].id], 0.0
			for _, span := range a.at.signal.Lights(g.Link, m.ID) {
				seconds += span.End - span.Start
			}
			if seconds > 0 {
				volume, open = volume+t.Volume, max(open, seconds)
			}
			if busiest == nil || t.Volume > busiest.Volume {
				busiest = t
			}
		}
		if capacity := g.SaturationFlow * open / a.at.signal.Cycle; volume > farOverCapacity*capacity {
			overloads = append(overloads, finding{volume / capacity, fmt.Sprintf("%s with %.0f veh/h for %.0f", a.nameOf(busiest), volume, capacity)})
		}
	}
	b.noteLargestFirst("lane groups with a volume far over capacity, so check their counts", overloads)
}
