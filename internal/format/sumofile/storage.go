package sumofile

import (
	"fmt"
	"math"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// Lengths are in metres.
const (
	// carSpace is the road that SUMO's default car takes up in a queue.
	carSpace = 7.5
	// A circuit of links under shortCircuit is a traffic circle or the like, and no block.
	shortCircuit = 250
)

// makeRoom sets the least length of each edge: one car. The model's queues take
// no space, but in SUMO a full circuit of links locks for good. So where traffic
// on a short one must wait, there is room for a few cars, and at a signal for a
// cycle's arrivals plus three standard deviations.
func (s *Scenario) makeRoom() {
	const fewCars = 3
	for _, e := range s.edges {
		has := func(controls ...model.Control) bool {
			return slices.ContainsFunc(e.turns, func(t turn) bool {
				return slices.ContainsFunc(t.movements, func(m int) bool { return slices.Contains(controls, s.layout.Movements[m].Control) })
			})
		}
		cars := 1.0
		if has(model.Signal, model.Stop, model.GiveWay) && e.isOnShortCircuit() {
			if cars = fewCars; has(model.Signal) {
				arrivals := e.busiestLane() * s.network.Cycle / secondsPerHour
				cars = max(cars, arrivals+3*math.Sqrt(arrivals))
			}
		}
		e.least = cars * carSpace
	}
}

// room returns the length of an edge's lanes, where so many metres of it lie
// inside the junction at its start.
func (e *edge) room(inside float64) float64 { return max(e.length-inside, e.least) }

// lengthened says, for the user, how many edges were too short for [edge.room].
func (s *Scenario) lengthened(inside map[*edge]float64) []string {
	count, most := 0, 0.0
	for _, e := range s.edges {
		if added := e.room(inside[e]) - (e.length - inside[e]); added > 0 {
			count, most = count+1, max(most, added/e.speed)
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("links too short to hold their queues are lengthened: %d, by at most %.1f s of travel", count, most)}
}

// busiestLane estimates the flow of the edge's busiest lane, in vehicles an hour.
func (e *edge) busiestLane() float64 {
	share := 1 / float64(len(e.lanes))
	for _, t := range e.turns {
		share = max(share, t.ratio/float64(min(len(e.lanes), len(t.to.lanes))))
	}
	return share * e.link.Flow
}

// isOnShortCircuit reports whether turns lead from e back to it within shortCircuit.
func (e *edge) isOnShortCircuit() bool {
	distances := map[*edge]float64{e: e.length}
	for queue := []*edge{e}; len(queue) > 0 && e.length < shortCircuit; queue = queue[1:] {
		for _, t := range queue[0].turns {
			if t.ratio == 0 {
				continue
			}
			if t.to == e {
				return true
			}
			distance := distances[queue[0]] + t.to.length
			if known, ok := distances[t.to]; distance < shortCircuit && (!ok || distance < known) {
				distances[t.to] = distance
				queue = append(queue, t.to)
			}
		}
	}
	return false
}
