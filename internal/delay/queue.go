package delay

import "gonum.org/v1/gonum/floats"

// compute brings a lane up to date, and reports whether its departures changed
// by more than a share. A smaller change is not stored, so that such add up.
func (t *Traffic) compute(l *lane, now *laneState, newCapacity bool, share float64) (moved bool) {
	s := &t.signals[l.signal]
	if newCapacity {
		t.capacityOf(l, t.journal.overwrite(&now.capacity, s.bins))
		now.served = floats.Sum(now.capacity) / s.period
	}
	flow := t.arrivalsAt(l)
	now.arriving = floats.Sum(flow) / s.period
	now.overflow = t.overflow(now.arriving, now.served)
	if now.arriving > now.served {
		// The rest stays in the overflow, and never reaches the next signal.
		floats.Scale(now.served/now.arriving, flow)
	}
	queue, stops := flow.serve(now.capacity)
	now.longest = stops * s.Cycle / s.period
	// Who arrives behind an overflow stops even in a green wave.
	now.stops = min(now.arriving, stops/s.period+now.overflow/s.Cycle)
	now.held = queue + now.overflow + now.stops*stopLoss + l.trapped(now.overflow)

	moved = len(now.departures) != len(flow) || floats.Distance(now.departures, flow, 1) > share*l.flow*s.period
	if moved {
		copy(t.journal.overwrite(&now.departures, s.bins), flow)
	}
	for k := range l.behind {
		if r := &l.behind[k]; !t.alone || r.signal == l.signal {
			now.held += t.spillback(l, now, r)
		}
	}
	return moved
}

// arrivalsAt returns what reaches a lane's stop line in each bin, were there no queue.
func (t *Traffic) arrivalsAt(l *lane) profile {
	s := &t.signals[l.signal]
	arrivals := t.arrivals.sized(s.bins)
	if t.alone {
		arrivals.fill(l.flow * s.bin)
		return arrivals
	}
	arrivals.fill(l.steady * s.bin)
	for k := range l.streams {
		in := &l.streams[k]
		leaving := t.scratch[0].sized(t.signals[in.signal].bins)
		clear(leaving)
		for _, from := range in.sources {
			// A source that has yet to follow a change of cycle will bring this lane up again.
			if departures := t.lanes[from.lane].departures; len(departures) == len(leaving) {
				floats.AddScaled(leaving, from.share, departures)
			}
		}
		leaving.disperse(in.spread / t.signals[in.signal].bin)
		t.bring(arrivals, leaving, in.signal, l.signal, in.lag)
	}
	return arrivals
}

// bring adds a profile in the time of one signal to one in the time of another,
// so many seconds later. Between unlike cycles only its mean passes.
func (t *Traffic) bring(sum, p profile, from, to int, lag float64) {
	a, b := &t.signals[from], &t.signals[to]
	if len(p) == len(sum) && isSameTime(a.period, b.period) {
		sum.addDelayed(p, (lag+a.Offset-b.Offset)/b.bin)
	} else {
		floats.AddConst(floats.Sum(p)/a.period*b.bin, sum)
	}
}
