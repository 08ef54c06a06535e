package scenario

import (
	"cmp"
	"context"
	"math"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/demand"
)

// Drivers put up with these degrees of saturation, as multiples of the load.
// That at a sign is low, since a junction any busier would have been given a signal.
const toleratedAtSignal, toleratedAtSign = 1.1, 0.6

const secondsPerHour = 3600

// avoidBottlenecks takes traffic off the routes that the load would jam, as
// drivers would. Made-up demand knows nothing of capacity; measured demand does.
func (b *builder) avoidBottlenecks(ctx context.Context) error {
	if m := &b.Measured; len(m.Flows)+len(m.Turns)+len(m.Counts) > 0 {
		return nil
	}
	const rounds = 24
	roads, kept := b.demandRoads(), map[demand.Way]float64{}
	for round := range rounds {
		timed, busy, err := b.timedAt(ctx, 1)
		if err != nil {
			return err
		}
		scaleFlows(b.network, b.Load/busy)
		scaleFlows(timed, b.Load/busy)
		m, err := delay.New(timed)
		if err != nil {
			return err
		}
		// The steps shrink, because the bottlenecks along one route all thin it at once.
		roads.Thin(b.thinning(m, kept, 2/float64(round+4)))
		if _, err := b.network.BalanceFlows(ctx); err != nil {
			return err
		}
	}
	return nil
}

// thinning returns a factor for each way that brings it a step nearer to what
// drivers tolerate. Their products so far are in kept, and never exceed 1.
func (b *builder) thinning(m *delay.Model, kept map[demand.Way]float64, step float64) map[demand.Way]float64 {
	groups := m.RunAlone(m.Plan(make([]float64, len(m.Controllers)))).Groups()
	factors := map[demand.Way]float64{}
	for i := range m.Movements {
		move := &m.Movements[i]
		way := demand.Way{From: move.From, To: move.To}
		if move.Exit != signal.None {
			way.To = len(m.Network.Links) + move.Exit
		}
		tolerated, power := toleratedAtSignal*b.Load, step
		if move.Control == model.Stop || move.Control == model.GiveWay {
			tolerated = toleratedAtSign * b.Load
		}
		if m.TurnsAcross(i) {
			power *= 3 // Such a turn takes more than its share of a lane, so it is given up first.
		}
		relief := min(max(tolerated/degree(m.Layout, move, groups[move.Group]), 0.25), 2)
		before := cmp.Or(kept[way], 1)
		if after := min(before*math.Pow(relief, power), 1); after != before {
			kept[way], factors[way] = after, after/before
		}
	}
	return factors
}

// degree returns the saturation of a movement's lane group or, if that is more, of
// the lanes that it can use: no more than the road ahead has.
func degree(l *signal.Layout, m *signal.Movement, f delay.Figures) float64 {
	g, lanes := &l.Groups[m.Group], len(m.Lanes)
	if m.To != signal.None {
		lanes = min(lanes, max(l.Network.Links[m.To].Lanes, 1))
	} else if m.Exit != signal.None {
		lanes = min(lanes, max(l.Network.Exits[m.Exit].Lanes, 1))
	}
	capacity := cmp.Or(f.Capacity*secondsPerHour, g.SaturationFlow)
	return max(g.Flow, m.Flow*float64(len(g.Lanes))/float64(lanes)) / capacity
}
