package sumofile

import "math"

// Lengths are in metres.
const (
	// carSpace is the road that SUMO's default car takes up in a queue.
	carSpace = 7.5
	// A link under shortLink lies inside what is one junction on the street.
	shortLink = 40
	// A circuit of links under shortCircuit is a traffic circle or the like, and no block.
	shortCircuit = 250
	// minCarsAtSignal is the least queue that a short link holds at a signal.
	minCarsAtSignal = 3
)

// makeRoom lengthens the inner links that could not hold their queues. The
// model's queues take no space, but in SUMO a short link between two signals
// lets few cars through in a cycle, and a full circuit of links locks for good.
func (s *Scenario) makeRoom(links []*edge, endsAtSignal func(*edge) bool) {
	lengths := make([]float64, len(links))
	for i, e := range links {
		lengths[i] = carSpace
		if endsAtSignal(e) {
			lengths[i] = max(carSpace, carSpace*e.carsToHold(s.network.Cycle))
		}
	}
	for i, e := range links {
		if added := lengths[i] - e.length; added > 0 {
			e.length = lengths[i]
			s.lengthened++
			s.maxAdded = max(s.maxAdded, added/e.speed)
		}
	}
}

// carsToHold returns the queue that a lane must hold at a signal: the arrivals
// of a cycle, plus some standard deviations. It is zero for an ordinary link,
// whose queue may back up as it would on the street.
func (e *edge) carsToHold(cycle float64) float64 {
	arrivals := e.busiestLane() * cycle / secondsPerHour
	switch {
	case e.isOnShortCircuit():
		return max(minCarsAtSignal, arrivals+3*math.Sqrt(arrivals))
	case e.length < shortLink:
		return max(minCarsAtSignal, arrivals+math.Sqrt(arrivals))
	default:
		return 0
	}
}

// busiestLane estimates the flow of the edge's busiest lane, in vehicles an hour.
func (e *edge) busiestLane() float64 {
	share := 1 / float64(e.lanes)
	for _, t := range e.turns {
		share = max(share, t.ratio/float64(min(e.lanes, t.to.lanes)))
	}
	return share * e.flow()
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
