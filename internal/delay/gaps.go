package delay

import (
	"math"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// gapsIn returns the share of its saturation flow that is left to a movement by
// a lane that it gives way to, which flows at a share of its own. It is Tanner's
// formula, for vehicles that follow each other at 2 s in the lane and at 2.5 s
// through a gap, with the exponential cut off after three terms.
func (m *Model) gapsIn(load float64) float64 {
	const headway, followUp = 2, 2.5
	x := load * positive(m.constants.CriticalGap-followUp/2-headway) / headway
	return positive(1-load) / (1 + x*(1+x/2))
}

// metShare returns the share of a foe's lanes that a movement meets: all that it crosses, but one that it joins.
func metShare(m, foe *signal.Movement) float64 {
	if m.To == foe.To && m.Exit == foe.Exit {
		return 1 / float64(len(foe.Lanes))
	}
	return 1
}

// steadyGaps returns the share of a movement's saturation flow that some foes leave at their mean flows.
func (m *Model) steadyGaps(of *signal.Movement, foes []int) float64 {
	const least = 0.02 // Drivers who have waited long push in.
	gaps := 1.0
	for _, foe := range foes {
		f := &m.Movements[foe]
		g, lanes := &m.Groups[f.Group], float64(len(f.Lanes))
		gaps *= math.Pow(m.gapsIn(f.Flow/lanes/(g.SaturationFlow/float64(len(g.Lanes)))), lanes*metShare(of, f))
	}
	return max(gaps, least)
}

// addUnsignalized works out the groups in which traffic gives way or stops
// under no signal. Platoons pass them unchanged.
func (b *builder) addUnsignalized() {
	// From a standstill, vehicles follow each other less closely than a moving queue.
	const giveWayShare, stopShare = 0.75, 0.55
	b.unsignalized = make(map[int]Figures)
	hasSignal := make([]bool, len(b.Groups))
	for i := range b.lanes {
		hasSignal[b.lanes[i].group] = true
	}
	for i := range b.Groups {
		g := &b.Groups[i]
		if hasSignal[i] || g.Flow == 0 {
			continue
		}
		var effort, waiting, stops float64
		for _, m := range b.Movements[g.First:g.End] {
			flow, gaps := m.Flow/secondsPerHour, b.steadyGaps(&m, m.YieldsTo)
			switch m.Control {
			case model.Stop:
				effort, waiting, stops = effort+flow/(stopShare*gaps), waiting+flow, stops+flow
			case model.GiveWay:
				effort, waiting, stops = effort+flow/(giveWayShare*gaps), waiting+flow, stops+flow*(1-gaps)
			default:
				effort += flow
			}
		}
		if flow := g.Flow / secondsPerHour; waiting > 0 {
			capacity := g.SaturationFlow / secondsPerHour * flow / effort
			queue := b.overflow(flow, capacity) * waiting / flow
			b.unsignalized[i] = Figures{Flow: flow, Capacity: capacity, Held: queue + stops*stopLoss, Stops: stops, Queue: queue}
			b.unsignalizedHeld += b.unsignalized[i].Held
		}
	}
}
