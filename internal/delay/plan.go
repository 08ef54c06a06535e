package delay

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// A Timing is what retiming can change at one signal. Times are in seconds.
type Timing struct {
	// Offset is the time at which the first phase starts.
	Cycle, Offset float64
	// Greens holds one for each phase. It is replaced, never changed.
	Greens []float64
	// Twice tells that the cycle is half that of the signals around.
	Twice bool
}

// Period returns the time after which the signal's traffic repeats.
func (t Timing) Period() float64 {
	if t.Twice {
		return 2 * t.Cycle
	}
	return t.Cycle
}

// A Plan holds a timing for each signal, in the order of the network.
type Plan []Timing

// Plan returns the network's own cycles and greens with some offsets, in cycles.
func (m *Model) Plan(offsets []float64) Plan {
	plan := make(Plan, len(m.Controllers))
	for i, c := range m.Controllers {
		plan[i] = Timing{Cycle: c.Cycle, Offset: signal.Seconds(offsets[i], c.Cycle) + c.Start, Greens: make([]float64, len(c.Phases))}
		for k := range c.Phases {
			plan[i].Greens[k] = c.Phases[k].Green
		}
	}
	m.MarkHalfCycles(plan)
	return plan
}

// MarkHalfCycles sets Twice at the signals that platoons tie to one with
// double their cycle, directly or through others on their own.
func (m *Model) MarkHalfCycles(plan Plan) {
	for i := range plan {
		plan[i].Twice = false
	}
	if !slices.ContainsFunc(plan, func(t Timing) bool { return t.Cycle != plan[0].Cycle }) {
		return
	}
	// A mark may cross a whole region, so a tie is looked at again only if one of its signals has changed.
	ties, tiesOf := m.Ties(), make([][]int, len(plan))
	for k, tie := range ties {
		tiesOf[tie.A], tiesOf[tie.B] = append(tiesOf[tie.A], k), append(tiesOf[tie.B], k)
	}
	for seen := make([]bool, len(ties)); slices.Contains(seen, false); {
		for k := range ties {
			if seen[k] {
				continue
			}
			seen[k] = true
			for _, pair := range [][2]int{{ties[k].A, ties[k].B}, {ties[k].B, ties[k].A}} {
				if own := &plan[pair[0]]; !own.Twice && isSameTime(2*own.Cycle, plan[pair[1]].Period()) {
					own.Twice = true
					for _, other := range tiesOf[pair[0]] {
						seen[other] = false
					}
				}
			}
		}
	}
}

func isSameTime(a, b float64) bool { return math.Abs(a-b) <= 1e-3 }

// NetworkPlan returns a signal's phases as the network names them, with the
// cycle and the greens of a timing, for a [model.Timing] with some common cycle.
func (m *Model) NetworkPlan(at int, t Timing, common float64) model.Plan {
	c := &m.Controllers[at]
	p := model.Plan{ID: c.ID, Phases: slices.Clone(c.Original)}
	if t.Cycle != common {
		p.Cycle = t.Cycle
	}
	for k, green := range t.Greens {
		p.Phases[k].Green = green
	}
	return p
}

// Solution returns a plan as a solution with no costs. It has a timing unless
// every cycle and green is the network's. The common cycle is the one that most signals run.
func (m *Model) Solution(plan Plan) *model.Solution {
	s, timing, counts := new(model.Solution), new(model.Timing), make(map[float64]int)
	for i, t := range plan {
		c := &m.Controllers[i]
		if t.Cycle != c.Cycle || !slices.EqualFunc(t.Greens, c.Phases, func(green float64, p model.Phase) bool { return green == p.Green }) {
			s.Timing = timing
		}
		if counts[t.Period()]++; counts[t.Period()] > counts[timing.Cycle] {
			timing.Cycle = t.Period()
		}
	}
	for i, t := range plan {
		if s.Timing != nil {
			timing.Plans = append(timing.Plans, m.NetworkPlan(i, t, timing.Cycle))
		} else {
			t.Offset -= m.Controllers[i].Start
		}
		offset := signal.Wrap(t.Offset, t.Cycle) / t.Cycle
		s.Offsets = append(s.Offsets, model.Offset{ID: m.Controllers[i].ID, Fraction: offset, Seconds: signal.Seconds(offset, t.Cycle)})
	}
	return s
}

// Adopt returns the traffic under a plan once drivers have chosen their lanes
// for it, as a new model of the retimed network finds it.
func (m *Model) Adopt(plan Plan) (*Traffic, error) {
	s := m.Solution(plan)
	offsets, err := s.OffsetsFor(m.Network)
	if err != nil {
		return nil, err
	}
	if s.Timing != nil {
		timed, err := m.Network.WithTiming(s.Timing)
		if err != nil {
			return nil, err
		}
		m = Of(m.Retimed(timed))
	}
	return m.Run(m.Plan(offsets)), nil
}
