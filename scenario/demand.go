package scenario

import (
	"context"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/demand"
)

func (b *builder) setEntryFlow(l *model.Link, edge int) {
	l.Flow = b.EntryFlow * b.draw(edge, edge) * b.access(edge)
	if b.Demand == ByRoad {
		l.Flow *= b.importance(edge)
	}
	l.ArrivalAmplitude, l.ArrivalPhase = b.ArrivalAmplitude*l.Flow, fraction(b.ArrivalPhase)
}

// access returns the share of its usual traffic that a road is open to.
func (b *builder) access(edge int) float64 {
	const destinationShare = 0.1
	if b.Restrictions && b.layout.IsDestinationOnly(edge) {
		return destinationShare
	}
	return 1
}

// importance returns how much traffic a road carries, against other roads.
func (b *builder) importance(edge int) float64 {
	return b.ClassWeights.of(b.layout.Main(edge)) * float64(b.lanes(edge))
}

// hasInnerTrips reports whether the demand is to be a real hour's, whose trips
// begin and end inside the region too.
func (b *builder) hasInnerTrips() bool { return b.Load > 0 || len(b.Measured.Counts) > 0 }

func (b *builder) addTrips(context.Context) error {
	if b.hasInnerTrips() {
		b.demandRoads().AddTrips()
	}
	return nil
}

// weighRoads keeps for the inner trips what the map says of the edges of the links and exits.
func (b *builder) weighRoads(links []int) {
	if !b.hasInnerTrips() {
		return
	}
	for _, edge := range slices.Concat(links, b.exits) {
		weight := demand.Weight{Usual: 1, Access: b.access(edge)}
		if b.Demand == ByRoad {
			weight.Usual = b.importance(edge)
		}
		b.roadWeights = append(b.roadWeights, weight)
	}
}

func (b *builder) demandRoads() *demand.Roads { return demand.NewRoads(b.network, b.roadWeights) }

// draw returns the random factor of the turn between two edges, or of an entry
// if they are the same. Each has a stream of its own, so that an option that
// changes one junction leaves the draws elsewhere as they were.
func (b *builder) draw(from, to int) float64 {
	if b.DemandSeed == 0 {
		return 1
	}
	var seed [32]byte
	for i, word := range [...]uint64{b.DemandSeed, uint64(from), uint64(to)} {
		binary.LittleEndian.PutUint64(seed[8*i:], word)
	}
	// The half keeps the factor above zero at the widest spread.
	uniform := (float64(rand.NewChaCha8(seed).Uint64()>>12) + 0.5) / (1 << 52)
	return 1 + b.DemandSpread*(2*uniform-1)
}
