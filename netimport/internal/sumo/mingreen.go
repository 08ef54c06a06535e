package sumo

import (
	"math"
	"strings"
)

// shortest returns the least that a phase may last, pedestrians aside.
func (p phase) shortest() float64 {
	if p.isGreen() {
		return min(p.seconds, p.minimum)
	}
	return p.seconds
}

// minGreen returns the shortest that a green phase may be made. Pedestrians
// who have no other green, or have this one to themselves, need time to step
// off and to get across before any other green starts.
func (p *program) minGreen(at int, crossings []*connection) float64 {
	const stepOff, walkingSpeed = 4, 1.2
	this, others := p.phases[at], []byte(p.phases[at].state)
	for _, c := range crossings {
		others[c.signalIndex] = 'r'
	}
	need := 0.0
	for _, c := range crossings {
		column := p.column(c.signalIndex)
		isOnly := strings.Count(column, "G")+strings.Count(column, "g") == 1
		if showsGreen(column[at]) && (isOnly || !strings.ContainsAny(string(others), "Gg")) {
			need = max(need, stepOff+max(c.from.walk(), c.to.walk())/walkingSpeed-p.clearanceAfter(at))
		}
	}
	return max(this.shortest(), min(this.seconds, math.Ceil(need)))
}

// walk returns the length of a crossing, or 0 for any other lane.
func (l *lane) walk() float64 {
	if l.edge.function == "crossing" {
		return l.length
	}
	return 0
}

// clearanceAfter returns the least time from the end of a phase until a new green starts.
func (p *program) clearanceAfter(at int) (seconds float64) {
	for k := 1; k < len(p.phases); k++ {
		next := p.phases[(at+k)%len(p.phases)]
		for i := range len(next.state) {
			if showsGreen(next.state[i]) && !showsGreen(p.phases[at].state[i]) {
				return seconds
			}
		}
		seconds += next.shortest()
	}
	return seconds
}
