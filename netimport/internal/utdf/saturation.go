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
		if t.Lanes == 0 {
			continue
		}
		if t.SaturationFlow == 0 {
			return math.Round(adjustedFlow(a, group))
		}
		flow += t.SaturationFlow
	}
	return flow
}

// adjustedFlow applies the factors of the Highway Capacity Manual of 2000 to the
// ideal flow, as for a protected green.
func adjustedFlow(a *approach, group []*turn) float64 {
	const twelveFeet, busBlocks = 3.6576, 14.4 // metres; seconds
	var flow, blocked, all, left, right float64
	lanes, kind := 0, model.Right
	for _, t := range group {
		width := 1 + (cmp.Or(t.Width, twelveFeet)-twelveFeet)/(2.5*twelveFeet)
		flow += float64(t.Lanes) * t.IdealFlow * width / (1 + t.HeavyVehicles)
		lanes, blocked = lanes+t.Lanes, blocked+busBlocks*t.BusStops/3600
		if t.Lanes > 0 && t.kind != model.Right { // Through lanes come after left ones, and outrank them.
			kind = t.kind
		}
		volume := max(t.Volume, 1e-9*float64(t.Lanes)) // With no count, each lane serves its own turn.
		if all += volume; t.kind == model.Right {
			right += volume
		} else if t.kind != model.Through {
			left += volume
		}
	}
	if a.at.Downtown {
		flow *= 0.9
	}
	flow *= (1 - a.Grade/200) * max(1-blocked/float64(lanes), 0.05)
	return flow * laneUse(kind, lanes) * (1 - 0.05*left/all) * (1 - 0.15*right/all)
}

// laneUse allows for traffic that does not spread evenly over its lanes.
func laneUse(kind model.Kind, lanes int) float64 {
	factors := []float64{1, 0.97, 0.94}
	if kind == model.Through {
		factors = []float64{1, 0.95, 0.91, 0.86, 0.81}
	}
	if kind == model.Right {
		factors = []float64{1, 0.88, 0.76}
	}
	return factors[min(lanes, len(factors))-1]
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
