package utdf

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/model"
)

const (
	// throughWeight is how much likelier it is to go straight on than to turn, where nothing was counted.
	throughWeight = 8
	// fitRounds is how often the guessed turns are scaled to the counts
	// downstream, and mostPull how far in all.
	fitRounds = 8
	mostPull  = 20
	// An imbalance is large from this many vehicles an hour, and this share of the greater flow.
	largeFlow, largeShare = 200, 0.25
)

// addFlows gives each counted link its count, and the others what the turns bring.
func (b *builder) addFlows(ctx context.Context) error {
	n := b.network
	for i := range b.approaches {
		a, l := &b.approaches[i], &n.Links[i]
		for _, t := range a.turns {
			if t.weight = t.Volume; volumeOf(a.Approach) == 0 {
				t.weight = b.guessWeight(a, t)
			}
		}
		// While the rest is estimated, a counted link is cut off from what lies upstream.
		if l.Flow = volumeOf(a.Approach); a.at.isCounted && !l.IsEntry() {
			l.SinkRatio, l.SourceFlow = 1, l.Flow
		}
	}
	pulls := slices.Repeat([]float64{1}, len(n.Links))
	for round := 0; ; round++ {
		b.setTurns(pulls)
		if _, err := n.BalanceFlows(ctx); err != nil {
			return err
		}
		inflows := make([]float64, len(n.Links))
		for _, t := range n.Turns {
			inflows[t.To] += t.Ratio * n.Links[t.From].Flow
		}
		if round == fitRounds {
			b.carryImbalances(inflows)
			return nil
		}
		for i, inflow := range inflows {
			if inflow > 0 && b.approaches[i].at.isCounted {
				pulls[i] = min(max(pulls[i]*n.Links[i].SourceFlow/inflow, 1.0/mostPull), mostPull)
			}
		}
	}
}

func (b *builder) guessWeight(a *approach, t *turn) float64 {
	if t.way == nil {
		return 0
	}
	weight := float64(len(t.lanes))
	if t.kind == model.UTurn {
		return weight / throughWeight
	}
	onward := &b.network.Links[a.link].Road
	heading := geom.End(onward.Geometry)
	if t.way.isExit {
		onward = &b.network.Exits[t.way.position].Road
	} else {
		onward = &b.network.Links[t.way.position].Road
	}
	// The shape counts too, since one branch of a fork is filed as a turn.
	if t.kind == model.Through || geom.Bend(heading, geom.Start(onward.Geometry)) < 30 {
		return weight * throughWeight
	}
	return weight
}

// setTurns derives the turn ratios from the weights. Those that were guessed
// are scaled by the pull of the link that they lead to.
func (b *builder) setTurns(pulls []float64) {
	n := b.network
	n.Turns = n.Turns[:0]
	for i := range n.Exits {
		n.Exits[i].Turns = nil
	}
	for i := range b.approaches {
		a := &b.approaches[i]
		var total float64
		var ways []way
		weights := map[way]float64{}
		for _, t := range a.turns {
			weight := t.weight
			if t.way != nil && !t.way.isExit && !a.at.isCounted {
				weight *= pulls[t.way.position]
			}
			if total += weight; t.way != nil && weight > 0 {
				if weights[*t.way] == 0 {
					ways = append(ways, *t.way)
				}
				weights[*t.way] += weight
			}
		}
		for _, w := range ways {
			if ratio := weights[w] / total; w.isExit {
				n.Exits[w.position].Turns = append(n.Exits[w.position].Turns, model.ExitTurn{From: a.link, Ratio: ratio})
			} else {
				n.Turns = append(n.Turns, model.Turn{From: a.link, To: model.LinkID(w.position), Ratio: ratio})
			}
		}
	}
}

// carryImbalances lets what a counted link gets too much end along it, and what it lacks start there.
func (b *builder) carryImbalances(inflows []float64) {
	var large []finding
	for i, inflow := range inflows {
		a, l := &b.approaches[i], &b.network.Links[i]
		if !a.at.isCounted || l.IsEntry() {
			continue
		}
		l.Flow = volumeOf(a.Approach)
		passing := min(inflow, l.Flow*(1-a.Midblock))
		if l.SinkRatio, l.SourceFlow = 0, l.Flow-passing; passing < inflow {
			l.SinkRatio = 1 - passing/inflow
		}
		if gap := math.Abs(l.Flow - inflow); b.nodes[int(l.From)].isCounted && gap >= max(largeFlow, largeShare*max(l.Flow, inflow)) {
			large = append(large, finding{gap, fmt.Sprintf("%s counts %.0f veh/h where %d sends %.0f", a, l.Flow, l.From, inflow)})
		}
	}
	b.noteLargestFirst("large differences between neighbouring counts, carried as mid-block sources and sinks", large)
}
