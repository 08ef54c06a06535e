package delay

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// The constants of the model. Times are in seconds.
const (
	binLength      = 2.0
	saturationFlow = 1800.0 // vehicles an hour in each lane
	startLoss      = 2.0    // the start of a green that a standing queue cannot use
	endGain        = 1.0    // the start of a yellow that drivers do use
	stopLoss       = 4.0    // braking and regaining speed, on top of the wait
	slowdown       = 1.1    // the mean travel time over that at the speed limit
	dispersion     = 0.2    // Robertson's α
	overloadPeriod = 3600.0 // how long the demand lasts, for queues that grow
	// maxSaturation caps the load under which a link's profile is computed.
	// What lies beyond is counted by overflowQueue.
	maxSaturation = 0.98
)

const (
	secondsPerHour = 3600
	minBins        = 12
	maxBins        = 120
	noSignal       = -1
)

// A network is a model.Network in the units of the profiles: vehicles and bins.
type network struct {
	cycle float64
	bins  int
	links []link
	// approaches lists the links that end at each signal.
	approaches [][]int
	// trips counts the vehicles that enter in a cycle.
	trips float64
}

// A link keeps time by the signal at its end, so that its greens never move
// among the bins. Without one, it keeps the common time.
type link struct {
	// upstream and signal are those at its start and its end, or noSignal.
	upstream, signal int
	// volume counts the vehicles of a cycle.
	volume float64
	// inflow holds the arrivals on an entry link.
	inflow profile
	feeds  []feed
	next   []int
	// A platoon arrives lag bins after it left, and then disperses by keep.
	lag, keep float64
	// capacity is nil where traffic never waits.
	capacity profile
	// overflow is the mean queue that no offset changes.
	overflow float64
}

// A feed is the share of another link's departures that a link receives.
type feed struct {
	from  int
	ratio float64
}

func newNetwork(n *model.Network) *network {
	plans := signal.All(n)
	net := &network{
		cycle:      n.Cycle,
		bins:       int(min(max(math.Round(n.Cycle/binLength), minBins), maxBins)),
		links:      make([]link, len(n.Links)),
		approaches: make([][]int, len(plans)),
	}
	signals := make(map[model.IntersectionID]int, len(plans))
	for i, plan := range plans {
		signals[plan.ID] = i
	}
	signalAt := func(id model.IntersectionID) int {
		if signal, ok := signals[id]; ok {
			return signal
		}
		return noSignal
	}
	net.connect(n)
	for i := range n.Links {
		l, road := &net.links[i], &n.Links[i]
		l.upstream, l.signal = signalAt(road.From), signalAt(road.To)
		l.volume = road.Flow * n.Cycle / secondsPerHour
		net.setTravel(l, road.TravelTime)
		if road.IsEntry() {
			net.setInflow(l, road)
		}
		if l.signal != noSignal && l.volume > 0 {
			net.approaches[l.signal] = append(net.approaches[l.signal], i)
			net.setCapacity(l, plans[l.signal].Greens(road.ID), max(road.Lanes, 1))
		}
	}
	return net
}

func (net *network) binsIn(seconds float64) float64 { return seconds / net.cycle * float64(net.bins) }

// connect records the turns that carry traffic.
func (net *network) connect(n *model.Network) {
	index := model.NewIndex(n)
	for _, turn := range n.Turns {
		from, to := index.Link(turn.From), index.Link(turn.To)
		if turn.Ratio*n.Links[from].Flow > 0 {
			net.links[to].feeds = append(net.links[to].feeds, feed{from, turn.Ratio})
			net.links[from].next = append(net.links[from].next, to)
		}
	}
}

// setTravel divides the mean travel time into a pure lag and the dispersion's own delay.
func (net *network) setTravel(l *link, seconds float64) {
	mean := net.binsIn(slowdown * seconds)
	spread := mean * dispersion / (1 + dispersion)
	l.lag, l.keep = mean-spread, spread/(1+spread)
}

// setInflow gives an entry link the sinusoid of the queue model.
func (net *network) setInflow(l *link, entry *model.Link) {
	net.trips += l.volume
	amplitude := min(entry.ArrivalAmplitude, entry.Flow)
	l.inflow = make(profile, net.bins)
	for k := range l.inflow {
		at := (float64(k) + 0.5) / float64(net.bins)
		flow := entry.Flow + amplitude*math.Cos(2*math.Pi*(at-entry.ArrivalPhase))
		l.inflow[k] = flow / secondsPerHour * net.cycle / float64(net.bins)
	}
}

// setCapacity serves a link during its effective greens. One with no green may always go.
func (net *network) setCapacity(l *link, greens []signal.Green, lanes int) {
	if len(greens) == 0 {
		return
	}
	l.capacity = make(profile, net.bins)
	var seconds float64
	for _, green := range greens {
		lost := min(startLoss, green.Length/2)
		length := green.Length - lost + min(endGain, green.Yellow)
		l.capacity.addWindow(net.binsIn(green.Start+lost), net.binsIn(length))
		seconds += length
	}
	capacity := saturationFlow * float64(lanes) * seconds / secondsPerHour
	cycles := overloadPeriod / net.cycle
	l.overflow = overflowQueue(l.volume*cycles, capacity*cycles)
	floats.Scale(max(capacity, l.volume/maxSaturation)/net.binsIn(seconds), l.capacity)
}

// overflowQueue is the mean queue that random arrivals and overload add over a
// period with the given demand and capacity, in vehicles. It is the sheared
// formula of TRANSYT and the Highway Capacity Manual.
func overflowQueue(demand, capacity float64) float64 {
	excess := demand - capacity
	return demand / capacity * (excess + math.Sqrt(excess*excess+4*demand)) / 4
}
