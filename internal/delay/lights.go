package delay

import (
	"math"
	"slices"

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
	heads       []head
}

func (m *Model) stateOf(at int, t Timing) signalState {
	const leastBins, mostBins = 10, 400
	s := signalState{Timing: t, period: t.Period(), bins: int(min(max(math.Round(t.Period()), leastBins), mostBins))}
	s.bin = s.period / float64(s.bins)
	c := m.Controllers[at]
	c.Cycle, c.Phases = t.Cycle, slices.Clone(c.Phases)
	for k, green := range t.Greens {
		c.Phases[k].Green = green
	}
	movements := m.signals[at].heads
	store := make(profile, 3*s.bins*len(movements))
	s.heads = make([]head, len(movements))
	for i, movement := range movements {
		s.heads[i], store = head{store[:s.bins], store[s.bins : 2*s.bins], store[2*s.bins : 3*s.bins]}, store[3*s.bins:]
		if m.Movements[movement].Controller == signal.None {
			s.heads[i].permitted.fill(1)
		} else {
			s.open(&s.heads[i], c.Lights(movement))
		}
	}
	return s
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
