package sumofile

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// A program holds the connections of a signal. SUMO refuses one that has none.
type program struct {
	id          string
	connections []*connection
}

// An interval is what SUMO calls a phase: a time in which no light changes.
type interval struct {
	duration float64
	// state has a letter for each connection: G for green, g for green that
	// gives way, s for a stop and then the same, y for yellow and r for red.
	state string
}

// addPrograms gives a light to every connection of a junction that has any.
func (s *Scenario) addPrograms() {
	ids := names{}
	for _, c := range s.layout.Controllers {
		s.programs = append(s.programs, &program{id: ids.claim(s.network.Intersections[c.Intersection].SignalRef, s.junctions[c.Intersection].id)})
	}
	for _, j := range s.junctions {
		controlled := slices.IndexFunc(j.connections, func(c connection) bool { return s.movement(&c).Controller != signal.None })
		for i := 0; controlled >= 0 && i < len(j.connections); i++ {
			c := &j.connections[i]
			controller := s.movement(c).Controller
			if controller == signal.None {
				controller = s.movement(&j.connections[controlled]).Controller
			}
			c.program = s.programs[controller]
			c.index, c.program.connections = len(c.program.connections), append(c.program.connections, c)
		}
	}
}

// stepFor returns the longest step of simulation, in seconds, that divides
// every cycle and is no longer than a green.
func stepFor(controllers []signal.Controller) float64 {
	for _, step := range []float64{1, 0.5} {
		isMissed := func(p model.Phase) bool {
			return len(p.Protected)+len(p.Permitted) > 0 && 0 < p.Green && p.Green < step
		}
		if !slices.ContainsFunc(controllers, func(c signal.Controller) bool {
			return math.Mod(c.Cycle, step) != 0 || slices.ContainsFunc(c.Phases, isMissed)
		}) {
			return step
		}
	}
	return 0.1
}

// round returns the nearest time at which a step begins. SUMO itself would cut the fraction off.
func (s *Scenario) round(seconds float64) float64 { return math.Round(seconds/s.Step) * s.Step }

// intervals returns the cycle of the signal at a position. It rounds the times
// at which lights change, not the durations, so that they still fill the cycle.
func (s *Scenario) intervals(at int) []interval {
	controller, connections := &s.layout.Controllers[at], s.programs[at].connections
	lights, changes := make([][]model.Span, len(connections)), []float64{0, controller.Cycle}
	for i, c := range connections {
		lights[i] = controller.Lights(c.movement)
		for _, span := range lights[i] {
			changes = append(changes, span.Start, min(span.End, controller.Cycle))
		}
	}
	slices.Sort(changes)
	var all []interval
	for k, start := range changes[:len(changes)-1] {
		end := changes[k+1]
		duration := s.round(end) - s.round(start)
		if duration == 0 {
			continue
		}
		state := make([]byte, len(connections))
		for i, c := range connections {
			state[i] = s.letter(c, lights[i], (start+end)/2)
		}
		s.separateMerges(connections, state)
		if last := len(all) - 1; last >= 0 && all[last].state == string(state) {
			all[last].duration += duration
		} else {
			all = append(all, interval{duration, string(state)})
		}
	}
	return all
}

// letter returns the state of a connection at a time of its cycle.
func (s *Scenario) letter(c *connection, lights []model.Span, time float64) byte {
	if k := slices.IndexFunc(lights, func(span model.Span) bool { return span.Start <= time && time < span.End }); k >= 0 {
		return [...]byte{model.Yellow: 'y', model.PermittedGreen: 'g', model.ProtectedGreen: 'G'}[lights[k].Light]
	}
	switch m := s.movement(c); {
	case m.Control == model.Stop || m.Control == model.Signal && m.Stated != nil && m.Stated.OnRed:
		return 's'
	case m.Control == model.Signal:
		return 'r'
	case m.Control == model.GiveWay || s.yieldsToAny(c):
		return 'g'
	}
	return 'G'
}

// separateMerges makes one give way where two protected greens lead into one
// lane. SUMO's drivers would collide there.
func (s *Scenario) separateMerges(connections []*connection, state []byte) {
	for i, c := range connections {
		if state[i] == 'G' && slices.ContainsFunc(connections, func(d *connection) bool { return state[d.index] == 'G' && merges(c, d) && s.yields(c, d) }) {
			state[i] = 'g'
		}
	}
}
