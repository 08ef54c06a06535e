package scenario

import (
	"context"
	"math"
	"slices"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/movement"
)

// usualTurns is more than the links of any city have, on average.
const usualTurns = 8

type turnKey struct{ from, to model.LinkID }

// A passage is the length and the time of a way through a merged junction.
type passage struct{ length, time float64 }

// addLinksAndTurns makes the links and the turns together, since following the
// turns brings out the links that restrictions with via ways need.
func (b *builder) addLinksAndTurns(ctx context.Context) error {
	finder := movement.NewFinder(b.layout, b.Restrictions)
	plain := len(finder.Links)
	b.network.Turns = make([]model.Turn, 0, min(finder.Estimate(), usualTurns*plain))
	passages := map[int]passage{}
	var ratios []float64
	for link := 0; link < len(finder.Links); link++ { //nolint:intrange // The list grows on the way.
		if err := ctx.Err(); err != nil {
			return err
		}
		moves, edge := finder.Moves(link), finder.Links[link]
		if len(moves) == 0 {
			b.summary.Blind++
			b.drop("road with no way on: traffic ends here", b.layout.Edges[edge].Geometry)
		}
		ratios = b.appendRatios(ratios[:0], edge, moves)
		for i, move := range moves {
			b.addTurn(link, move, ratios[i], passages)
		}
		b.addLaneGroups(link, edge, moves)
	}
	if b.summary.Copies = len(finder.Links) - plain; b.Restrictions {
		b.summary.Restrictions = len(b.layout.Restrictions)
	}
	b.addLinks(finder.Links)
	b.weighRoads(finder.Links)
	b.nameTurns(passages)
	b.nameMovements()
	return nil
}

// addTurn adds a turn that holds the positions of its links until they have ids.
func (b *builder) addTurn(link int, move movement.Move, ratio float64, passages map[int]passage) {
	n := b.network
	if move.Link == movement.Exit {
		i, _ := slices.BinarySearch(b.exits, move.Edge)
		exit := &n.Exits[i]
		exit.Turns = append(exit.Turns, model.ExitTurn{From: model.LinkID(link), Ratio: ratio})
		return
	}
	for _, e := range move.Inner {
		p := passages[len(n.Turns)]
		passages[len(n.Turns)] = passage{p.length + b.layout.Edges[e].Length, p.time + b.travelTime(e)}
	}
	n.Turns = append(n.Turns, model.Turn{From: model.LinkID(link), To: model.LinkID(move.Link), Ratio: ratio})
}

// nameTurns replaces the positions of links in the turns by their ids.
func (b *builder) nameTurns(passages map[int]passage) {
	n := b.network
	for i := range n.Turns {
		t := &n.Turns[i]
		t.From, t.To = n.Links[t.From].ID, n.Links[t.To].ID
	}
	for _, exit := range n.Exits {
		for i := range exit.Turns {
			exit.Turns[i].From = n.Links[exit.Turns[i].From].ID
		}
	}
	b.passages = make(map[turnKey]passage, len(passages))
	for i, p := range passages {
		b.passages[turnKey{n.Turns[i].From, n.Turns[i].To}] = p
	}
}

// appendRatios appends the share of an edge's traffic that takes each move.
func (b *builder) appendRatios(ratios []float64, edge int, moves []movement.Move) []float64 {
	straightest := 0
	for i, move := range moves {
		if math.Abs(move.Angle) < math.Abs(moves[straightest].Angle) {
			straightest = i
		}
	}
	var total float64
	for i, move := range moves {
		weight := b.draw(edge, move.Edge) * b.access(move.Edge) * b.turnWeight(edge, move, i == straightest)
		ratios = append(ratios, weight)
		total += weight
	}
	for i := range ratios {
		ratios[i] /= total
	}
	return ratios
}

func (b *builder) turnWeight(edge int, move movement.Move, straightest bool) float64 {
	weight := 1.0
	if b.Turns == ByRoad {
		// The square root, because a road's flow grows with the weights of the
		// turns into it and again with those that keep traffic on it.
		weight = math.Sqrt(b.importance(move.Edge))
		if b.layout.Last(edge).Roundabout {
			return weight // Going round is not going straight on.
		}
	}
	bend := math.Abs(move.Angle)
	switch {
	case bend < b.StraightAngle && straightest:
		return weight * b.StraightWeight
	case bend > 180-b.StraightAngle:
		weight *= b.SharpTurnWeight
	}
	if bend >= b.StraightAngle && (move.Angle > 0) == b.network.DriveOnLeft {
		weight *= b.CrossTurnWeight
	}
	return weight
}

// addPassageTimes lengthens each link that leaves a merged junction by the mean
// way of its traffic within that junction, so that it runs from stop line to
// stop line.
func (b *builder) addPassageTimes() {
	if len(b.passages) == 0 {
		return
	}
	n, index := b.network, model.NewIndex(b.network)
	for _, t := range n.Turns {
		from, to := &n.Links[index.Link(t.From)], &n.Links[index.Link(t.To)]
		if p, ok := b.passages[turnKey{t.From, t.To}]; ok && to.Flow > to.SourceFlow {
			share := min(1, t.Ratio*from.Flow*(1-to.SinkRatio)/(to.Flow-to.SourceFlow))
			to.Length += share * p.length
			to.TravelTime += share * p.time
		}
	}
}
