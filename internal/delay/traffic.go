package delay

import (
	"math"
	"slices"
)

const (
	// settledChange is the change in a lane's departures, as a share of them,
	// under which they count as steady.
	settledChange = 2e-3
	// maxVisits bounds how often a lane is computed in one propagation. Only
	// traffic that circles without end comes near it.
	maxVisits = 40
	// A hasty try gives up once the nearest lanes have lost the share hopeless of
	// all that they gained or lost. It takes new platoons to leave the gaps as they
	// were, for lanes whose degree of saturation is under lightLoad.
	hopeless, lightLoad = 0.3, 0.4
)

// Traffic is the periodic state of a network under a plan. It follows a change
// of plan only as far downstream as that matters, and can undo it.
type Traffic struct {
	*Model
	signals []signalState
	lanes   []laneState
	// alone makes all arrivals steady, as if no signal had a neighbour.
	alone bool

	pending []int32 // the lanes of a propagation, first in first out
	marks   []mark
	journal journal

	// shown holds each head once, since most signals show what many others do.
	shown map[string]*head
	key   []byte

	arrivals profile
	scratch  [2]profile
	open     []profile
}

// laneState is a lane's traffic. Its profiles keep the time of its signal.
type laneState struct {
	departures, capacity profile
	laneFigures
}

type laneFigures struct {
	// arriving and served are the flow that reaches it and its capacity, a second.
	arriving, served float64
	// stops is a rate too. The others are numbers of vehicles: the mean queue
	// that lasts over cycles, the most that join one queue, and the mean number held up.
	stops, overflow, longest, held float64
}

// A mark is what a propagation knows of a lane.
type mark struct {
	pending, newCapacity bool
	visits               int32
}

// Run returns the steady traffic under a plan.
func (m *Model) Run(plan Plan) *Traffic { return m.run(plan, false) }

// RunAlone is like [Model.Run], but with steady arrivals everywhere. Each
// signal's delay then depends on its own cycle and greens alone.
func (m *Model) RunAlone(plan Plan) *Traffic { return m.run(plan, true) }

func (m *Model) run(plan Plan, alone bool) *Traffic {
	count := len(m.lanes)
	t := &Traffic{
		Model: m, alone: alone, signals: make([]signalState, len(plan)), lanes: make([]laneState, count),
		marks: make([]mark, count), shown: make(map[string]*head),
	}
	for i, timing := range plan {
		t.signals[i] = t.stateOf(i, timing)
	}
	for i := range t.lanes {
		l, s := &m.lanes[i], &t.signals[m.lanes[i].signal]
		t.lanes[i].departures.sized(s.bins).fill(l.flow * s.bin)
	}
	t.Settle()
	return t
}

// Settle makes up for the small changes that tries have neglected.
func (t *Traffic) Settle() {
	t.pending = t.pending[:0]
	for i := range t.lanes {
		t.schedule(i, true)
	}
	t.propagate(settledChange)
	clear(t.marks)
}

// Timing returns that of a signal.
func (t *Traffic) Timing(signal int) Timing { return t.signals[signal].Timing }

// Plan returns the timings in force.
func (t *Traffic) Plan() Plan {
	plan := make(Plan, len(t.signals))
	for i := range plan {
		plan[i] = t.signals[i].Timing
	}
	return plan
}

// leastGain is the fall in the vehicles held up that makes a change worth keeping.
const leastGain = 1e-3

// Try gives some signals new timings if that lowers the delay. It returns whether
// it did, and by how many the timings raise the vehicles held up. It follows a
// change in a lane's departures no further if that is under some share of them.
func (t *Traffic) Try(signals []int, timings []Timing, neglected float64) (kept bool, change float64) {
	t.journal.open, t.pending = true, t.pending[:0]
	for k, at := range signals {
		s, timing := &t.signals[at], timings[k]
		t.journal.signals = append(t.journal.signals, saved[signalState]{s, *s})
		retimed := timing.Period() != s.period || !slices.Equal(timing.Greens, s.Greens)
		if s.Timing = timing; retimed {
			*s = t.stateOf(at, timing)
		}
		for i := t.Model.signals[at].first; i < t.Model.signals[at].end; i++ {
			t.schedule(i, retimed)
		}
	}
	for _, at := range signals {
		for i := t.Model.signals[at].first; i < t.Model.signals[at].end; i++ {
			t.scheduleFed(i)
		}
	}
	change = t.propagate(neglected)
	for _, i := range t.pending {
		t.marks[i] = mark{}
	}
	if kept = change < -leastGain; !kept {
		t.journal.undo()
	}
	t.journal.close()
	return kept, change
}

func (t *Traffic) schedule(lane int, newCapacity bool) {
	m := &t.marks[lane]
	if m.visits >= maxVisits {
		return
	}
	if m.newCapacity = m.newCapacity || newCapacity; !m.pending {
		m.pending, t.pending = true, append(t.pending, int32(lane))
	}
}

func (t *Traffic) scheduleFed(lane int) {
	if !t.alone {
		for _, next := range t.Model.lanes[lane].fed {
			t.schedule(next, false)
		}
	}
}

// propagate computes the pending lanes, and those that depend on any whose
// departures change by more than a share. It returns the change in the vehicles held up.
func (t *Traffic) propagate(share float64) (change float64) {
	hasty, nearest, stir := t.hasty && t.journal.open && !t.alone, len(t.pending), 0.0
	for head := 0; head < len(t.pending); head++ { //nolint:intrange // The list grows on the way.
		if hasty && head >= nearest && change > hopeless*stir {
			break
		}
		i := int(t.pending[head])
		l, now, m := &t.Model.lanes[i], &t.lanes[i], &t.marks[i]
		if m.visits == 0 && t.journal.open {
			t.journal.lanes = append(t.journal.lanes, saved[laneFigures]{&now.laneFigures, now.laneFigures})
		}
		newCapacity, before := m.newCapacity, now.held
		*m = mark{visits: m.visits + 1}
		moved := t.compute(l, now, newCapacity, share)
		change, stir = change-before+now.held, stir+math.Abs(now.held-before)
		if moved {
			for _, other := range l.opposed {
				if o := &t.lanes[other]; !hasty || newCapacity || o.arriving > lightLoad*o.served {
					t.schedule(other, true)
				}
			}
			t.scheduleFed(i)
		}
	}
	return change
}
