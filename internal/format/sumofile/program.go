package sumofile

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
)

// programID names the one program of each signal.
const programID = "osmnet"

// A program is the plan of a signal, for the connections of its junction.
type program struct {
	junction *junction
	plan     signal.Plan
}

// An interval is what SUMO calls a phase: a time in which no light changes.
type interval struct {
	duration float64
	// state has a letter for each connection: G for green, g for green that
	// gives way, y for yellow and r for red.
	state string
}

// stepFor returns the longest step of simulation, in seconds, that divides the
// cycle and is no longer than a green.
func stepFor(cycle float64, plans []signal.Plan) float64 {
	shortest := cycle
	for _, plan := range plans {
		for _, phase := range plan.Phases {
			if len(phase.Links) > 0 && phase.Green > 0 {
				shortest = min(shortest, phase.Green)
			}
		}
	}
	for _, step := range []float64{1, 0.5} {
		if step <= shortest && math.Mod(cycle, step) == 0 {
			return step
		}
	}
	return 0.1
}

// round returns the nearest time at which a step begins. SUMO itself would cut the fraction off.
func (s *Scenario) round(seconds float64) float64 { return math.Round(seconds/s.step) * s.step }

// isUsed tells whether the signal has any traffic to control; SUMO refuses one that has not.
func (p *program) isUsed() bool { return len(p.junction.connections) > 0 }

// controls reports whether any phase serves an approach. One that none does may always go, giving way.
func (p *program) controls(e *edge) bool { return len(p.plan.Greens(e.link.ID)) > 0 }

// intervals rounds the times at which lights change, not the durations, so that they still fill the cycle.
func (s *Scenario) intervals(p *program) []interval {
	var all []interval
	var clock float64
	add := func(duration float64, state string) {
		rounded := s.round(clock+duration) - s.round(clock)
		if last := len(all) - 1; last >= 0 && all[last].state == state {
			all[last].duration += rounded
		} else if rounded > 0 {
			all = append(all, interval{rounded, state})
		}
		clock += duration
	}
	for _, phase := range p.plan.Phases {
		isServed := func(e *edge) bool { return slices.Contains(phase.Links, e.link.ID) }
		add(phase.Green, p.state(isServed, 'G'))
		add(phase.Yellow, p.state(isServed, 'y'))
		add(phase.AllRed, p.state(isServed, 'r'))
	}
	return all
}

// state shows a light to the approaches that are served, and red to the others.
func (p *program) state(isServed func(*edge) bool, light byte) string {
	j := p.junction
	state := make([]byte, len(j.connections))
	for i := range j.connections {
		switch c := &j.connections[i]; {
		case !p.controls(c.from):
			state[i] = 'g'
		case !isServed(c.from):
			state[i] = 'r'
		case light == 'G' && j.yields(c, isServed):
			state[i] = 'g'
		default:
			state[i] = light
		}
	}
	return string(state)
}

// start converts an offset to SUMO's, which is the time at which the first phase starts.
func (s *Scenario) start(p *program, offset float64) float64 {
	cycle := s.network.Cycle
	return signal.Wrap(s.round(signal.Wrap(offset*cycle+p.plan.Start, cycle)), s.round(cycle))
}

// WriteOffsets writes an additional file that replaces the offsets of the network file.
func (s *Scenario) WriteOffsets(w io.Writer, offsets []float64) error {
	out := bufio.NewWriter(w)
	out.WriteString(xml.Header + "<additional>\n")
	for i, p := range s.programs {
		if p.isUsed() {
			fmt.Fprintf(out, "    <tlLogic id=\"%s\" programID=\"%s\" offset=\"%s\"/>\n", p.junction.id, programID, number(s.start(p, offsets[i])))
		}
	}
	out.WriteString("</additional>\n")
	return out.Flush()
}

// ReadOffsets is the inverse of [Scenario.WriteOffsets], for a file from any
// tool. Signals that the file does not name get the offset zero.
func (s *Scenario) ReadOffsets(r io.Reader) ([]float64, error) {
	var file struct {
		Programs []struct {
			ID     string  `xml:"id,attr"`
			Offset float64 `xml:"offset,attr"`
		} `xml:"tlLogic"`
	}
	if err := xml.NewDecoder(r).Decode(&file); err != nil {
		return nil, err
	}
	places := make(map[string]int, len(s.programs))
	for i, p := range s.programs {
		places[p.junction.id] = i
	}
	offsets := make([]float64, len(s.programs))
	for _, named := range file.Programs {
		i, ok := places[named.ID]
		if !ok {
			return nil, fmt.Errorf("the network has no signal %q", named.ID)
		}
		offsets[i] = signal.Wrap((named.Offset-s.programs[i].plan.Start)/s.network.Cycle, 1)
	}
	return offsets, nil
}
