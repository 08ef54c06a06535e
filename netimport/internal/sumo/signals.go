package sumo

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/osmnet/osmnet/model"
)

// checkSignals sees that each program has a letter for all its connections.
func (b *builder) checkSignals() error {
	noted := make(map[string]bool)
	for _, c := range b.connections {
		p := b.inForce[c.signal]
		switch {
		case c.signal == "":
		case p != nil && len(p.phases) > 0:
			if letters := len(p.phases[0].state); c.signalIndex >= letters {
				return fmt.Errorf("the program of signal %q has states of %d letters, but a connection has linkIndex %d; use a program made for this network",
					c.signal, letters, c.signalIndex)
			}
		case noted[c.signal]:
		case p != nil:
			b.notices.Add("signals that are switched off, read as junctions with a right of way", c.signal)
		case c.from.edge.to != nil && strings.HasPrefix(c.from.edge.to.kind, "rail"):
			b.notices.Add("rail signals and level crossings, read as always open and left as they are", c.signal)
		default:
			b.notices.Add("signals without a program, read as always open", c.signal)
		}
		noted[c.signal] = true
	}
	return nil
}

func (b *builder) addSignals() {
	served, crossings := make(map[string][]*movement), make(map[string][]*connection)
	for _, m := range b.movements {
		served[m.signal] = append(served[m.signal], m)
		if m.signal != "" && m.carried.count() > 0 && !strings.ContainsAny(m.lights, "GgsoO") {
			b.notices.Add("movements with traffic that never get green", m.turn.from.id+" to "+m.turn.to.id)
		}
	}
	for _, c := range b.connections {
		if c.from.edge.function == "crossing" || c.to.edge.function == "crossing" {
			crossings[c.signal] = append(crossings[c.signal], c)
		}
	}
	for _, id := range b.signals {
		switch p := b.inForce[id]; {
		case len(p.phases) == 0:
		case len(served[id]) == 0:
			b.notices.Add("signals left as they are, since they control no road that the vehicles may use", id)
		default:
			b.addSignal(id, p, served[id], crossings[id])
		}
	}
	b.chooseCycle()
}

func (b *builder) addSignal(id string, p *program, served []*movement, crossings []*connection) {
	at := b.intersections[served[0].turn.from.to]
	if x := b.n.Intersections[at]; x.Signal { // Two controllers share the junction.
		at = len(b.n.Intersections)
		b.n.Intersections = append(b.n.Intersections, model.Intersection{ID: model.IntersectionID(at), Lon: x.Lon, Lat: x.Lat, Ref: x.Ref})
	}
	x := &b.n.Intersections[at]
	x.Signal, x.SignalRef, x.Actuated = true, id, p.kind != "static"
	if p.kind == "NEMA" {
		b.notices.Add("NEMA programs, read as fixed-time ones with every green at its maxDur", id)
	} else if x.Actuated {
		b.notices.Add("actuated programs, read as fixed-time ones at their stated durations", id)
	}
	for i, step := range p.phases {
		phase := model.Phase{Green: step.seconds, Ref: step.state, Fixed: !step.isGreen()}
		if !phase.Fixed {
			phase.MinGreen = max(p.minGreen(i, crossings), min(1, step.seconds)) // Zero would mean the default.
		}
		for _, m := range served {
			switch m.lights[i] {
			case 'G', 'O':
				phase.Protected = append(phase.Protected, m.id)
			case 'g', 's', 'o':
				phase.Permitted = append(phase.Permitted, m.id)
			case 'y', 'Y':
				phase.Clearing = append(phase.Clearing, m.id)
			}
		}
		x.Phases, x.Cycle = append(x.Phases, phase), x.Cycle+step.seconds
	}
	// SUMO starts the first phase at the offset on its own clock, whenever a run begins.
	x.Cycle = roundTo(x.Cycle, 1e6)
	x.Offset = new(roundTo(p.offset-x.Cycle*math.Floor(p.offset/x.Cycle), 1e6))
}

// chooseCycle gives the network the cycle that most signals share, or of those the longest.
func (b *builder) chooseCycle() {
	const withoutSignals = 90
	sharing := make(map[float64]int)
	b.n.Cycle = withoutSignals
	for i := range b.n.Intersections {
		if x := &b.n.Intersections[i]; x.Signal {
			if sharing[x.Cycle]++; cmp.Or(cmp.Compare(sharing[x.Cycle], sharing[b.n.Cycle]), cmp.Compare(x.Cycle, b.n.Cycle)) > 0 {
				b.n.Cycle = x.Cycle
			}
		}
	}
	for i := range b.n.Intersections {
		if x := &b.n.Intersections[i]; x.Cycle == b.n.Cycle {
			x.Cycle = 0
		}
	}
}
