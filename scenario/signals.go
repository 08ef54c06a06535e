package scenario

import (
	"context"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/junction"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// placeSignals decides where the junctions and their signals are.
func (b *builder) placeSignals(ctx context.Context) (err error) {
	if b.layout, err = junction.Find(ctx, b.streets, b.junctionSettings()); err != nil {
		return err
	}
	b.summary.GuessedSignals = b.layout.Guessed
	b.reportTags()
	b.reportBarriers()
	b.network.Platoons.Dispersion = b.Dispersion
	if slices.Contains(b.layout.Signal, false) {
		b.network.Platoons.Threshold = b.PlatoonThreshold
	}
	if !slices.Contains(b.layout.Signal, true) {
		b.warnf("the network has no signal, so there are no offsets to find; try --signals guess, --signals all or a signals file")
	}
	return nil
}

func (b *builder) junctionSettings() junction.Settings {
	s := junction.Settings{
		Crossings: b.CrossingSignals, GuessRank: streets.RankOf(b.GuessClass),
		Reach: b.SignalReach, Merge: b.MergeDistance, MergeVias: b.Restrictions, Barriers: b.Restrictions,
	}
	switch {
	case b.Signals != SignalsAll:
		s.Tagged, s.Guess = true, b.Signals == SignalsGuess
	case b.PhysicalJunctions:
		s.Conflicts = true
	default:
		s.Everywhere, s.Merge = true, 0
	}
	if b.Signals == SignalsAuto && !junction.HasSignals(b.streets) {
		s.Guess = true
		b.notef("the map tags no signal in the region, so signals are guessed where main roads cross")
	}
	for _, e := range b.Measured.Signals {
		s.Edits = append(s.Edits, junction.Edit{Origin: e.Origin, Node: osm.NodeID(e.Node), Point: e.Point, Signal: e.Signal})
	}
	return s
}

// reportTags accounts for every node with signal tags.
func (b *builder) reportTags() {
	for _, tag := range b.layout.Tags {
		tally := &b.summary.JunctionTags
		if tag.Pedestrian {
			tally = &b.summary.CrossingTags
		}
		tally.Tagged++
		if tag.Reason == "" {
			tally.Used++
			continue
		}
		b.summary.SkippedSignals = append(b.summary.SkippedSignals, SkippedSignal{
			Node: int64(tag.ID), Lon: tag.Point.Lon(), Lat: tag.Point.Lat(), Pedestrian: tag.Pedestrian, Reason: string(tag.Reason),
		})
		b.drop(string(tag.Reason), orb.LineString{tag.Point})
	}
}

func (b *builder) reportBarriers() {
	for edge, isBarred := range b.layout.Barred {
		if e := &b.layout.Edges[edge]; isBarred && e.Reverse < edge {
			b.summary.Barred++
			b.drop("road closed by a barrier", e.Geometry)
		}
	}
}

func (b *builder) addIntersections() {
	l := b.layout
	b.network.Intersections = make([]model.Intersection, 0, len(l.Nodes))
	for node, lead := range l.Lead {
		if node != lead {
			continue
		}
		centre := l.Centre(lead)
		x := model.Intersection{ID: b.intersectionAt(lead), Lon: centre.Lon(), Lat: centre.Lat(), Signal: l.Signal[lead]}
		for _, member := range l.Members[lead] {
			x.Nodes = append(x.Nodes, int64(l.Nodes[member].ID))
		}
		b.network.Intersections = append(b.network.Intersections, x)
	}
}
