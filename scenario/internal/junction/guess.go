package junction

import (
	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// crossingAngle is the least angle at which two roads cross rather than merge.
const crossingAngle = 45

// placeByRule adds the signals that no tag asks for, and counts the guesses.
func (p *placer) placeByRule() (guessed int) {
	for node := range p.Nodes {
		switch {
		case p.signal[node]:
		case p.Everywhere, p.Conflicts && p.mayHaveSignal(node):
			p.signal[node] = true
		case p.Guess && p.mainRoadsCross(node) && p.mayHaveSignal(node) && !(signs{p.Map, p.Reach}).govern(node):
			p.signal[node] = true
			guessed++
		}
	}
	return guessed
}

func (p *placer) mayHaveSignal(node int) bool {
	return p.IsConflict(node) && !p.Touches(node, streets.IsFreeway) && !p.Touches(node, streets.IsRoundabout)
}

// mainRoadsCross reports whether two main roads come to a node from across each
// other. Where there is one way out they only merge, and one gives way.
func (p *placer) mainRoadsCross(node int) bool {
	if len(p.Out(node)) < 2 {
		return false
	}
	isMain := func(edge int) bool { return streets.RankOf(p.Last(edge).Class) >= p.GuessRank }
	in := p.In(node)
	for i, a := range in {
		for _, b := range in[:i] {
			if isMain(a) && isMain(b) && geom.Crossing(p.End[a], p.End[b]) >= crossingAngle {
				return true
			}
		}
	}
	return false
}
