package delay

import "gonum.org/v1/gonum/floats"

// onRedShare is the part of its saturation flow at which a turn goes on red,
// when each vehicle stops first.
const onRedShare = 0.55

// capacityOf sets what a lane could serve in each bin if its queue never ran out.
func (t *Traffic) capacityOf(l *lane, capacity profile) {
	s := &t.signals[l.signal]
	perBin := l.saturation * t.capacity[l.group] * s.bin
	if len(l.uses) == 1 {
		t.openTo(&l.uses[0], s, capacity)
	} else {
		for len(t.open) < len(l.uses) {
			t.open = append(t.open, nil)
		}
		for k := range l.uses {
			t.openTo(&l.uses[k], s, t.open[k].sized(s.bins))
		}
		t.share(l, min(perBin, 1), capacity)
	}
	floats.Scale(perBin*l.count, capacity)
	if l.flare > 0 {
		refill := t.scratch[0].sized(s.bins)
		refill.fill(l.refill * t.capacity[l.group] * s.bin)
		capacity.limit(l.flare, refill)
	}
}

// openTo sets the share of its saturation flow at which a use could go in each bin.
func (t *Traffic) openTo(u *use, s *signalState, open profile) {
	h := s.heads[u.head]
	if u.gaps == 0 {
		copy(open, h.protected)
		return
	}
	floats.ScaleTo(open, u.gaps, h.permitted)
	if u.onRed {
		for k := range open {
			open[k] += onRedShare * u.gaps * positive(1-h.protected[k]-h.permitted[k])
		}
	}
	for _, foe := range u.foes {
		f, departures := &t.Model.lanes[foe.lane], t.lanes[foe.lane].departures
		if len(departures) != len(open) {
			continue // It has yet to follow a change of cycle.
		}
		load := foe.share / (f.count * f.saturation * t.capacity[f.group] * s.bin)
		for k, d := range departures {
			if d > 0 && open[k] > 0 {
				gaps := t.gapsIn(load * d)
				for range int(f.count) {
					open[k] *= gaps
				}
			}
		}
	}
	floats.Add(open, h.protected)
	if len(u.foes) > 0 {
		floats.Add(open, h.clearing)
	}
}

// share sets the flow of a lane with several uses, as a share of its
// saturation flow of so many vehicles a bin. The vehicle at its head holds up
// all behind, so this follows the chance that it is of each use.
func (t *Traffic) share(l *lane, perBin float64, flow profile) {
	if len(l.uses) == 2 {
		sharePair(l.uses[0].share, l.uses[1].share, t.open[0], t.open[1], perBin, flow)
		return
	}
	atHead := t.scratch[0].sized(len(l.uses))
	for k := range l.uses {
		atHead[k] = l.uses[k].share
	}
	open := t.open[:len(atHead)]
	for range 2 { // The first cycle only finds the state in which the next begins.
		for bin := range flow {
			var going float64
			for k := range atHead {
				goes := atHead[k] * open[k][bin]
				going += goes
				atHead[k] -= perBin * goes
			}
			if flow[bin] = going; going > 0 {
				for k := range atHead {
					atHead[k] += perBin * going * l.uses[k].share
				}
			}
		}
	}
}

// sharePair is [Traffic.share] for the usual two uses, whose chances stay in registers.
func sharePair(shareA, shareB float64, openA, openB profile, perBin float64, flow profile) {
	a, b := shareA, shareB
	openA, openB = openA[:len(flow)], openB[:len(flow)]
	for range 2 {
		for bin := range flow {
			if flow[bin] = 0; openA[bin]+openB[bin] > 0 {
				goesA, goesB := a*openA[bin], b*openB[bin]
				flow[bin] = goesA + goesB
				left := perBin * (goesA + goesB)
				a, b = a-perBin*goesA+left*shareA, b-perBin*goesB+left*shareB
			}
		}
	}
}
