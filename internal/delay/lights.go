package delay

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"unique"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// A head holds, for each bin, the share of it in which traffic flows under one
// set of lights: with right of way, in the gaps of other traffic, and as the
// turners that waited for a gap clear the junction.
type head struct{ protected, permitted, clearing profile }

// signalState is a timing in the form that lanes read. Each signal keeps time
// from its own offset, so that its greens never move among the bins.
type signalState struct {
	Timing
	period, bin float64
	bins        int
	heads       []*head
}

func (t *Traffic) stateOf(at int, timing Timing) signalState {
	const leastBins, mostBins = 10, 400
	s := signalState{Timing: timing, period: timing.Period(), bins: int(min(max(math.Round(timing.Period()), leastBins), mostBins))}
	s.bin = s.period / float64(s.bins)
	t.key = appendTimes(appendTimes(t.key[:0], s.Cycle, s.period), s.Greens...)
	times := len(t.key)
	s.heads = make([]*head, len(t.Model.signals[at].heads))
	for i, v := range t.Model.signals[at].heads {
		t.key = append(t.key[:times], v.pattern...)
		if s.heads[i] = t.shown[string(t.key)]; s.heads[i] == nil {
			s.heads[i] = t.newHead(at, &s, v.movement)
			t.shown[string(t.key)] = s.heads[i]
		}
	}
	return s
}

// A view is a movement that stands for all that its signal always shows the same.
type view struct {
	movement int
	// pattern holds all but the cycle and the greens that its lights depend on.
	pattern string
}

// patternOf returns that of a movement's [view].
func (m *Model) patternOf(c *signal.Controller, movement int) string {
	pattern := strconv.AppendBool(make([]byte, 0, 128), m.Movements[movement].Controller == signal.None)
	for i := range c.Phases {
		p := &c.Phases[i]
		pattern = appendTimes(pattern, p.Yellow, p.AllRed)
		pattern = binary.AppendVarint(binary.AppendVarint(pattern, int64(p.Ring)), int64(p.Barrier))
		for _, listed := range [][]model.MovementID{p.Protected, p.Permitted, p.Clearing} {
			pattern = strconv.AppendBool(pattern, slices.Contains(listed, model.MovementID(movement)))
		}
	}
	return unique.Make(string(pattern)).Value()
}

func appendTimes(key []byte, times ...float64) []byte {
	key = binary.AppendUvarint(key, uint64(len(times)))
	for _, seconds := range times {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(seconds))
	}
	return key
}

func (m *Model) newHead(at int, s *signalState, movement int) *head {
	store := make(profile, 3*s.bins)
	h := &head{store[:s.bins], store[s.bins : 2*s.bins], store[2*s.bins:]}
	if m.Movements[movement].Controller == signal.None {
		h.permitted.fill(1)
		return h
	}
	c := m.Controllers[at]
	c.Cycle, c.Phases = s.Cycle, slices.Clone(c.Phases)
	for k, green := range s.Greens {
		c.Phases[k].Green = green
	}
	s.open(h, c.Lights(movement))
	return h
}

// open gives a head the effective greens of some lights.
func (s *signalState) open(h *head, spans []model.Span) {
	add := func(to profile, start, end float64) {
		for repeat := 0.0; repeat < s.period-s.Cycle/2 && end > start; repeat += s.Cycle {
			to.addWindow((repeat+start)/s.bin, (end-start)/s.bin)
		}
	}
	for i, span := range spans {
		if !span.Light.IsGreen() {
			continue
		}
		before, after := spans[(i+len(spans)-1)%len(spans)], spans[(i+1)%len(spans)]
		touches := func(end, start float64) bool { return isSameTime(math.Remainder(end-start, s.Cycle), 0) }
		start, to := span.Start, h.protected
		if !before.Light.IsGreen() || !touches(before.End, span.Start) {
			start += min(startLoss, (span.End-span.Start)/2)
		}
		if span.Light == model.PermittedGreen {
			to = h.permitted
		}
		add(to, start, span.End)
		if after.Light == model.Yellow && touches(span.End, after.Start) {
			add(to, span.End, span.End+min(endGain, after.End-after.Start))
			if span.Light == model.PermittedGreen {
				add(h.clearing, after.End-min(sneakTime, after.End-after.Start), after.End)
			}
		}
	}
}
