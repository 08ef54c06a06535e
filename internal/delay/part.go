package delay

import "slices"

// Around returns some signals, and after them those that platoons tie to them in so many steps.
func (m *Model) Around(signals []int, steps int) []int {
	signals = slices.Clone(signals)
	seen := make(map[int]bool, 2*len(signals))
	for _, at := range signals {
		seen[at] = true
	}
	add := func(at int) {
		if !seen[at] {
			seen[at], signals = true, append(signals, at)
		}
	}
	for done := 0; steps > 0; steps-- {
		ring := signals[done:]
		done = len(signals)
		for _, at := range ring {
			for i := m.signals[at].first; i < m.signals[at].end; i++ {
				for k := range m.lanes[i].streams {
					add(m.lanes[i].streams[k].signal)
				}
				for _, next := range m.lanes[i].fed {
					add(m.lanes[next].signal)
				}
			}
		}
	}
	return signals
}

// Part returns the model of some signals, numbered in the given order. What
// the others send comes steadily, and queues do not block them. It holds no
// signs, and its tries are hasty. Of its layout, only Controllers is renumbered.
func (m *Model) Part(signals []int) *Model {
	layout := *m.Layout
	p := &Model{Layout: &layout, constants: m.constants, trips: m.trips, capacity: m.capacity, margin: m.margin, hasty: true}
	p.Controllers = Pick(m.Controllers, signals)
	p.signals = Pick(m.signals, signals)
	places, count := make(map[int]int, len(signals)), 0
	for k, at := range signals {
		s := &p.signals[k]
		places[at], s.first, s.end = k, count, count+s.end-s.first
		count = s.end
	}
	// A lane keeps its place among those of its signal.
	moved := func(sources []source, from, to int) []source {
		sources = slices.Clone(sources)
		for k := range sources {
			sources[k].lane += p.signals[to].first - m.signals[from].first
		}
		return sources
	}
	p.lanes = make([]lane, 0, count)
	for k, at := range signals {
		for _, l := range m.lanes[m.signals[at].first:m.signals[at].end] {
			whole := l
			l.signal, l.uses, l.streams, l.behind, l.fed, l.opposed = k, slices.Clone(l.uses), nil, nil, nil, nil
			for u := range l.uses {
				l.uses[u].foes = moved(l.uses[u].foes, at, k)
			}
			for _, other := range whole.opposed {
				l.opposed = append(l.opposed, other+p.signals[k].first-m.signals[at].first)
			}
			for _, s := range whole.streams {
				if from, ok := places[s.signal]; ok {
					s.signal, s.sources = from, moved(s.sources, s.signal, from)
					l.streams = append(l.streams, s)
				} else {
					l.steady += s.flow
				}
			}
			for _, r := range whole.behind {
				if from, ok := places[r.signal]; ok {
					r.signal, r.lanes = from, moved(r.lanes, r.signal, from)
					l.behind = append(l.behind, r)
				}
			}
			p.lanes = append(p.lanes, l)
		}
	}
	for i := range p.lanes {
		for _, s := range p.lanes[i].streams {
			p.feed(i, s.sources)
		}
	}
	return p
}

// Pick returns the elements of a list at some positions.
func Pick[S ~[]E, E any](list S, positions []int) S {
	picked := make(S, len(positions))
	for k, at := range positions {
		picked[k] = list[at]
	}
	return picked
}
