package sumofile

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// placeOuterEdges draws the entries and exits that have no geometry, and puts
// their outer junctions at their ends.
func (s *Scenario) placeOuterEdges() {
	for _, e := range s.edges {
		switch {
		case e.link == nil:
			if e.shape == nil {
				e.shape = orb.LineString{e.from.at, advance(e.from.at, e.from.freeArm(e.from.out, straightAfter(e)), e.length)}
			}
			e.to.at = e.shape[len(e.shape)-1]
		case e.link.IsEntry():
			if e.shape == nil {
				e.shape = orb.LineString{advance(e.to.at, e.to.freeArm(e.to.in, straightBefore(e)), e.length), e.to.at}
			}
			e.from.at = e.shape[0]
		}
	}
}

// straightAfter returns the directions in which an exit would continue the links that feed it.
func straightAfter(exit *edge) []float64 {
	var arms []float64
	for _, from := range exit.from.in {
		if from.turnTo(exit) >= 0 {
			arms = append(arms, endHeading(from.shape))
		}
	}
	return arms
}

// straightBefore returns the direction from which an entry would run straight
// into its main turn, if it has one that is drawn.
func straightBefore(entry *edge) []float64 {
	const mainShare = 0.5
	for _, t := range entry.turns {
		if t.ratio >= mainShare && t.to.shape != nil {
			return []float64{startHeading(t.to.shape) + math.Pi}
		}
	}
	return nil
}

// freeArm returns the first of the wanted directions in which none of the rival
// edges lies, or else the one farthest from every edge of the junction.
func (j *junction) freeArm(rivals []*edge, wanted []float64) float64 {
	const (
		minApart   = math.Pi / 8
		directions = 24
	)
	for _, arm := range wanted {
		if j.clearance(arm, rivals) > minApart {
			return arm
		}
	}
	all := slices.Concat(j.in, j.out)
	best := math.Pi / 2
	for k := range directions {
		if arm := 2 * math.Pi * float64(k) / directions; j.clearance(arm, all) > j.clearance(best, all)+1e-9 {
			best = arm
		}
	}
	return best
}

// clearance returns the angle from a direction to the nearest of the edges that are drawn.
func (j *junction) clearance(arm float64, edges []*edge) float64 {
	least := math.Pi
	for _, e := range edges {
		if e.shape != nil {
			least = min(least, math.Abs(bend(arm, j.arm(e, e.to == j))))
		}
	}
	return least
}

// arm returns the direction in which an edge lies, seen from the junction.
func (j *junction) arm(e *edge, incoming bool) float64 {
	length := planar.Length(e.shape)
	at := min(sightDistance, length/3)
	if incoming {
		at = length - at
	}
	return heading(j.at, pointAt(e.shape, at))
}
