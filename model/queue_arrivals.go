package model

import (
	"fmt"
	"math"
)

const (
	// followShare is the part of the threshold down to which a platoon is
	// followed: small pieces that take different streets may join up again.
	followShare = 0.1
	// followFloor ends the pursuit of a platoon when the threshold is zero. It
	// is a share of the largest flow.
	followFloor = 1e-13
	// maxWaves is far more links than any platoon passes before it fades.
	maxWaves = 1 << 20
)

// A propagation carries the platoons of one signal at a time through the
// junctions without signals, to the stop lines of the next signals. Amplitudes
// are in vehicles a cycle, at the frequency of that signal's cycle.
type propagation struct {
	*platoonGraph
	cycle, largestFlow float64

	// arriving holds what has reached each node and not gone on.
	arriving *accumulator
	waiting  []int32
	isQueued []bool
}

func newPropagation(g *platoonGraph) *propagation {
	return &propagation{platoonGraph: g, largestFlow: g.network.largestFlow(), arriving: newAccumulator(len(g.nodes)), isQueued: make([]bool, len(g.nodes))}
}

// transfer returns the factor by which a journey of so many cycles changes a
// sinusoid: with no dispersion, the exponential of equation (3) of the paper.
// In Robertson's model the journey takes a fixed time and then an exponentially
// distributed one, whose mean is the spread.
func (p Platoons) transfer(cycles float64) complex128 {
	if p.Dispersion == 0 {
		return delay(cycles)
	}
	spread := cycles * p.Dispersion / (1 + p.Dispersion)
	return delay(cycles-spread) / complex(1, 2*math.Pi*spread)
}

func perCycle(perHour, cycle float64) float64 { return perHour * cycle / 3600 }

// departures returns D of equation (2) of the paper, for a stop line.
func (g *platoonGraph) departures(at int32) complex128 {
	stop := &g.nodes[at]
	return scale(perCycle(stop.flow, g.cycles[stop.column]), stop.green)
}

// arrivalsFrom reports A of equations (3) and (4) of the paper, for every stop
// line at which the platoons of one signal, or of the source, meet their next
// signal. To a signal on another cycle they are only a mean flow.
func (p *propagation) arrivalsFrom(column int32, report func(row int32, amplitude complex128)) error {
	p.cycle = p.cycles[column]
	origin := p.release(column)
	if err := p.passThrough(); err != nil {
		return err
	}
	for _, at := range p.arriving.used {
		stop := &p.nodes[at]
		if stop.column == noSignal || math.Abs(p.cycles[stop.column]-p.cycle) > planSlack {
			continue
		}
		if p.network.Links[stop.link].From == origin || p.exceeds(at, p.network.Platoons.Threshold) {
			report(stop.row, p.arriving.value[at])
		}
	}
	p.arriving.reset()
	return nil
}

// release sends off the platoons of a column, and returns its intersection.
func (p *propagation) release(column int32) IntersectionID {
	if int(column) < len(p.signals) {
		for _, at := range p.stopLines.of(column) {
			p.leave(at, p.departures(at))
		}
		return p.signals[column]
	}
	for i := range p.network.Links {
		if l := &p.network.Links[i]; l.IsEntry() {
			p.arrive(int32(i), scale(perCycle(l.ArrivalAmplitude, p.cycle), delay(l.ArrivalPhase)))
		}
	}
	return Source
}

// passThrough moves platoons on, a node at a time, until each has met a
// signal, left the network or faded.
func (p *propagation) passThrough() error {
	var wave []int32
	for waves := 0; len(p.waiting) > 0; waves++ {
		if waves == maxWaves {
			return fmt.Errorf("traffic circles through link %d without end; give its loop a way out, with turn ratios that sum to less than 1",
				p.network.Links[p.nodes[p.waiting[0]].link].ID)
		}
		wave, p.waiting = p.waiting, wave[:0]
		for _, at := range wave {
			amplitude := p.arriving.value[at]
			p.arriving.value[at], p.isQueued[at] = 0, false
			p.leave(at, amplitude)
		}
	}
	return nil
}

func (p *propagation) leave(at int32, amplitude complex128) {
	for _, h := range p.next.of(at) {
		p.arrive(h.to, scale(h.ratio, p.network.Platoons.transfer(h.seconds/p.cycle))*amplitude)
	}
}

func (p *propagation) arrive(at int32, amplitude complex128) {
	p.arriving.add(at, amplitude)
	if p.nodes[at].column == noSignal && !p.isQueued[at] && p.exceeds(at, followShare*p.network.Platoons.Threshold) {
		p.isQueued[at] = true
		p.waiting = append(p.waiting, at)
	}
}

// exceeds reports whether what is arriving at a node is more than a share of its flow.
func (p *propagation) exceeds(at int32, share float64) bool {
	limit := perCycle(max(share*p.nodes[at].flow, followFloor*p.largestFlow), p.cycle)
	return squaredAbs(p.arriving.value[at]) > limit*limit
}
