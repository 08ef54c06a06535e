package delay

import (
	"cmp"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
)

const (
	// faint is the share of a road's traffic under which it is followed no further.
	faint = 2e-3
	// slightPlatoon is the swing, as a share of a lane's flow, under which a
	// stream counts as steady. It is taken at a cycle of usualCycle seconds.
	slightPlatoon = 0.02
	usualCycle    = 90
)

// A stream is the traffic that a lane gets from one road out of an upstream signal.
type stream struct {
	signal  int
	sources []source
	// It arrives lag seconds after it left, and then disperses with the time constant spread.
	lag, spread float64
	// flow is what the sources bring when none is overloaded.
	flow float64
}

// A journey is a flow with the sums of its travel times and of their squares.
type journey struct{ flow, time, square float64 }

func (j *journey) add(o journey) {
	j.flow, j.time, j.square = j.flow+o.flow, j.time+o.time, j.square+o.square
}

// then returns a share of the journey, so many seconds longer.
func (j journey) then(share, seconds float64) journey {
	return journey{share * j.flow, share * (j.time + seconds*j.flow), share * (j.square + seconds*(2*j.time+seconds*j.flow))}
}

// A feed is the traffic from one movement to another at the next signal.
type feed struct {
	from, to int
	journey
}

// addStreams joins the lanes by the network's feeds, or else by its turn ratios.
func (b *builder) addStreams() {
	byRoad := make([][]feed, len(b.Network.Links))
	for _, f := range b.Network.Feeds {
		if from := b.Stated(f.From); b.Movements[from].To != signal.None {
			road := &byRoad[b.Movements[from].To]
			*road = append(*road, feed{from, b.Stated(f.To), journey{flow: f.Flow / secondsPerHour}.then(1, f.TravelTime)})
		}
	}
	entering := make([][]int, len(b.Network.Links))
	for i := range b.Movements {
		if to := b.Movements[i].To; to != signal.None && len(b.lanesOf[i]) > 0 {
			entering[to] = append(entering[to], i)
		}
	}
	for i := range b.lanes {
		b.lanes[i].steady = b.lanes[i].flow
	}
	var feeds []feed
	for road, stated := range byRoad {
		feeds = append(feeds[:0], stated...)
		if len(b.Network.Feeds) == 0 && len(entering[road]) > 0 {
			for _, end := range b.follow(road) {
				for _, from := range entering[road] {
					feeds = append(feeds, feed{from, end.to, end.then(b.Movements[from].Flow/secondsPerHour, 0)})
				}
			}
		}
		b.addStreamsOf(feeds)
	}
}

// follow returns the shares of the traffic turning into a link that make each
// movement at the next signal. It leaves from at zero.
func (b *builder) follow(start int) []feed {
	var ends []feed
	along := func(j journey, share float64, link int) journey {
		l := &b.Network.Links[link]
		return j.then(share*(1-l.SinkRatio), l.TravelTime)
	}
	pending, order := map[int]journey{start: along(journey{flow: 1}, 1, start)}, []int{start}
	const mostSteps = 100_000                                  // ends traffic that circles
	for step := 0; step < min(len(order), mostSteps); step++ { //nolint:intrange // The list grows on the way.
		link := order[step]
		here := pending[link]
		delete(pending, link)
		for i, end := b.MovementsOf(link); i < end; i++ {
			switch m := &b.Movements[i]; {
			case len(b.lanesOf[i]) > 0:
				ends = append(ends, feed{to: i, journey: here.then(m.Ratio, 0)})
			case m.To != signal.None:
				before := pending[m.To]
				next := before
				next.add(along(here, m.Ratio, m.To))
				if pending[m.To] = next; before.flow < faint && next.flow >= faint {
					order = append(order, m.To)
				}
			}
		}
	}
	return ends
}

// addStreamsOf adds the feeds that start along one road, as a stream to each lane that they reach.
func (b *builder) addStreamsOf(feeds []feed) {
	type arrival struct {
		lane    int
		sources []source
		journey
	}
	var arrivals []arrival
	for _, f := range feeds {
		for _, to := range b.lanesOf[f.to] {
			k := slices.IndexFunc(arrivals, func(a arrival) bool { return a.lane == to.lane })
			if k < 0 {
				k, arrivals = len(arrivals), append(arrivals, arrival{lane: to.lane})
			}
			part := f.then(to.share*b.lanes[to.lane].flow/(b.Movements[f.to].Flow/secondsPerHour), 0)
			for _, from := range b.lanesOf[f.from] {
				share := min(1, part.flow/(b.Movements[f.from].Flow/secondsPerHour)) * from.share
				arrivals[k].sources = addSource(arrivals[k].sources, source{from.lane, share})
			}
			arrivals[k].add(part)
		}
	}
	for _, a := range arrivals {
		if a.flow > 0 && len(a.sources) > 0 {
			b.addStream(a.lane, a.sources, a.journey)
		}
	}
}

// addStream divides the mean travel time into a pure lag and the dispersion's
// own delay. Routes of unlike lengths disperse a platoon too.
func (b *builder) addStream(at int, sources []source, j journey) {
	l, alpha := &b.lanes[at], b.Network.Platoons.Dispersion
	free := j.time / j.flow
	mean := slowdown*free + min(speedUp, free/3)
	spread := min(mean, math.Hypot(mean*alpha/(1+alpha), math.Sqrt(positive(j.square/j.flow-free*free))))
	if j.flow < slightPlatoon*l.flow*math.Hypot(1, 2*math.Pi*spread/usualCycle) {
		return
	}
	s := stream{signal: b.lanes[sources[0].lane].signal, sources: sources, lag: mean - spread, spread: spread, flow: j.flow}
	s.sources = slices.DeleteFunc(s.sources, func(from source) bool { return b.lanes[from.lane].signal != s.signal })
	l.streams, l.steady = append(l.streams, s), positive(l.steady-j.flow)
	vehicles := free * b.speedOf(b.Groups[l.group].Link) / b.constants.Spacing
	l.behind = append(l.behind, reach{signal: s.signal, lanes: s.sources, storage: vehicles * l.count, wave: vehicles * waveTime})
	b.feed(at, s.sources)
}

// feed notes that the departures of some sources reach a lane.
func (m *Model) feed(at int, sources []source) {
	for _, from := range sources {
		if fed := &m.lanes[from.lane].fed; !slices.Contains(*fed, at) {
			*fed = append(*fed, at)
		}
	}
}

// A Tie is the flow that passes in platoons from one signal to another.
type Tie struct {
	A, B int
	// Flow is in vehicles a second, less what disperses on the way.
	Flow float64
}

// Ties returns one for each stream between two signals, the strongest first.
func (m *Model) Ties() []Tie {
	ties := make([]Tie, 0, len(m.lanes))
	for i := range m.lanes {
		for _, s := range m.lanes[i].streams {
			if s.signal != m.lanes[i].signal {
				ties = append(ties, Tie{s.signal, m.lanes[i].signal, s.flow / math.Hypot(1, 2*math.Pi*s.spread/usualCycle)})
			}
		}
	}
	slices.SortStableFunc(ties, func(a, b Tie) int { return cmp.Compare(b.Flow, a.Flow) })
	return ties
}
