package delay

import "slices"

// traffic is the periodic state of a network under some offsets. It follows a
// change of offsets only as far downstream as that matters, and can undo it.
type traffic struct {
	*network
	offsets    []float64
	departures []profile
	// delays holds the mean number of vehicles held up on each link.
	delays []float64

	pending   []int // links to compute again, first in first out
	isPending []bool

	journal     []savedLink
	saved       profile // the departures of the journal's links, end to end
	isJournaled []bool

	mixed, fresh profile // scratch
}

type savedLink struct {
	link  int
	delay float64
}

// settledChange is the change in a link's departures, as a share of them, under which
// they count as steady.
const settledChange = 1e-4

// maxVisits bounds how often a link is computed, on average, in one
// propagation. Only traffic that circles without end comes near it.
const maxVisits = 200

func newTraffic(net *network, offsets []float64) *traffic {
	t := &traffic{
		network:     net,
		offsets:     slices.Clone(offsets),
		departures:  make([]profile, len(net.links)),
		delays:      make([]float64, len(net.links)),
		isPending:   make([]bool, len(net.links)),
		isJournaled: make([]bool, len(net.links)),
		mixed:       make(profile, net.bins),
		fresh:       make(profile, net.bins),
	}
	for i, l := range net.links {
		t.departures[i] = slices.Repeat(profile{l.volume / float64(net.bins)}, net.bins)
	}
	return t
}

// settle brings every link to its steady state, and returns the delay of a trip in seconds.
func (t *traffic) settle() float64 {
	if t.trips == 0 {
		return 0
	}
	for i := range t.links {
		t.schedule(i)
	}
	t.propagate(settledChange)
	t.commit()
	var held float64
	for _, delay := range t.delays {
		held += delay
	}
	return held / t.trips * t.cycle // Little's law
}

func (t *traffic) schedule(link int) {
	if !t.isPending[link] {
		t.isPending[link] = true
		t.pending = append(t.pending, link)
	}
}

// propagate computes the pending links, and those downstream of any whose
// departures change by more than the given share. It returns the change in delay.
func (t *traffic) propagate(share float64) float64 {
	var change float64
	for head := 0; head < len(t.pending); head++ { //nolint:intrange // The list grows on the way.
		i := t.pending[head]
		t.isPending[i] = false
		t.record(i)
		delay := t.compute(&t.links[i])
		change += delay - t.delays[i]
		t.delays[i] = delay
		// A change that is not passed on is not stored, so that small ones add up.
		if t.fresh.distance(t.departures[i]) <= share*t.links[i].volume || head > maxVisits*len(t.links) {
			continue
		}
		copy(t.departures[i], t.fresh)
		for _, next := range t.links[i].next {
			t.schedule(next)
		}
	}
	t.pending = t.pending[:0]
	return change
}

// compute puts the departures of a link into t.fresh, and returns its delay.
func (t *traffic) compute(l *link) float64 {
	queue, stops := t.queue(l)
	return queue + stops*stopLoss/t.cycle + l.overflow
}

// queue puts the departures of a link into t.fresh, and returns its mean queue and the stops of a cycle.
func (t *traffic) queue(l *link) (mean, stops float64) {
	clear(t.fresh)
	if l.inflow != nil {
		t.fresh.addDelayed(l.inflow, -t.clock(l.signal))
	} else {
		clear(t.mixed)
		for _, f := range l.feeds {
			t.mixed.addShifted(t.departures[f.from], f.ratio, 0)
		}
		t.fresh.addDelayed(t.mixed, l.lag+t.clock(l.upstream)-t.clock(l.signal))
		t.fresh.disperse(l.keep)
	}
	if l.capacity == nil {
		return 0, 0
	}
	return t.fresh.serve(l.capacity)
}

// clock returns the common time at which a signal's own time is zero, in bins.
func (t *traffic) clock(signal int) float64 {
	if signal == noSignal {
		return 0
	}
	return t.offsets[signal] * float64(t.bins)
}

// record notes the state of a link before its first change since the last commit.
func (t *traffic) record(link int) {
	if !t.isJournaled[link] {
		t.isJournaled[link] = true
		t.journal = append(t.journal, savedLink{link, t.delays[link]})
		t.saved = append(t.saved, t.departures[link]...)
	}
}

func (t *traffic) commit() {
	for _, entry := range t.journal {
		t.isJournaled[entry.link] = false
	}
	t.journal, t.saved = t.journal[:0], t.saved[:0]
}

// undo returns the links, but not the offsets, to the last commit.
func (t *traffic) undo() {
	for k, entry := range t.journal {
		t.delays[entry.link] = entry.delay
		copy(t.departures[entry.link], t.saved[k*t.bins:])
	}
	t.commit()
}
