package junction

import (
	"maps"
	"slices"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/osmimport"
)

// signalAmongCrossings gives a signal to each junction of which only the
// crossings are tagged: they lie on roads that cross, and on most of its arms.
func (p *placer) signalAmongCrossings() {
	// bearings holds, for each node, the edges that have a crossing near it.
	bearings := map[int]map[int]float64{}
	add := func(node, edge int, distance, bearing float64) {
		if node == osmimport.Outside || distance > p.Reach/2 {
			return
		}
		if bearings[node] == nil {
			bearings[node] = map[int]float64{}
		}
		bearings[node][edge] = bearing
	}
	for _, h := range p.heads {
		if h.kind != forPedestrians && h.kind != forEither || h.target != nowhere || h.reason != "" {
			continue
		}
		for _, at := range h.places {
			e := &p.Edges[at.edge]
			add(e.From, at.edge, at.distance, p.Start[at.edge])
			add(e.To, at.edge, e.Length-at.distance, p.End[at.edge])
		}
	}
	for node, crossed := range bearings {
		if p.mayHaveSignal(node) && anyCross(slices.Collect(maps.Values(crossed))) && p.areMostArms(node, crossed) {
			p.signal[node] = true
		}
	}
}

func anyCross(bearings []float64) bool {
	return slices.ContainsFunc(bearings, func(a float64) bool {
		return slices.ContainsFunc(bearings, func(b float64) bool { return geom.Crossing(a, b) >= crossingAngle })
	})
}

// areMostArms leaves out of the count a short arm without a crossing, which
// leads over a median as a rule.
func (p *placer) areMostArms(node int, crossed map[int]float64) bool {
	lead := 0
	for i, e := range slices.Concat(p.In(node), p.Out(node)) {
		switch _, has := crossed[e]; {
		case i >= len(p.In(node)) && !p.IsOneWay(e):
		case has:
			lead++
		case p.Edges[e].Length > p.Merge:
			lead--
		}
	}
	return lead > 0
}

// trackGap is the most metres from a stop line to the track that it guards.
const trackGap = 30

// guardedTrack returns the level crossing that a head stands on or just before.
func (p *placer) guardedTrack(h *head) (osmimport.Node, bool) {
	isTrack := func(n osmimport.Node) bool { return n.Has("railway", "level_crossing") }
	if h.node != nowhere && p.isJunction(h.node) {
		return osmimport.Node{}, false
	}
	if isTrack(h.Node) {
		return h.Node, true
	}
	for _, at := range h.faced() {
		for _, mark := range p.Edges[at.edge].Marks {
			if gap := mark.Distance - at.distance; 0 <= gap && gap <= trackGap && isTrack(mark.Node) {
				return mark.Node, true
			}
		}
	}
	return osmimport.Node{}, false
}

// leaveToGuardedTrack finds the lights of a level crossing that is tagged as having some.
func (p *placer) leaveToGuardedTrack(h *head) {
	track, ok := p.guardedTrack(h)
	has := func(key string) bool { return track.Tags.HasTag(key) && !track.Has(key, "no") }
	if ok && (has("crossing:light") || has("crossing:barrier")) {
		h.kind = forTrains
	}
}

// leaveToTrack finds those of any other. It comes after the stop lines of
// junctions have been found, since trams cross there too.
func (p *placer) leaveToTrack(h *head) {
	if _, ok := p.guardedTrack(h); ok && h.kind != forPedestrians {
		h.kind = forTrains
	}
}
