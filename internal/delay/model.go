package delay

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// The constants of driving that a network does not state. Times are in seconds.
const (
	startLoss = 2.0 // the start of a green that a standing queue cannot use
	endGain   = 1   // the start of a yellow that drivers do use
	sneakTime = 2.0 // the end of a yellow, in which turners that waited for a gap get away
	stopLoss  = 4.0 // braking and regaining speed, on top of the wait
	slowdown  = 1.1 // the mean travel time over that at the speed limit
	// speedUp is the time that a platoon loses past the stop line, as it gathers speed.
	speedUp = 2.0
	// waveTime is how much later each vehicle of a queue starts than the one ahead.
	waveTime = 1.1
	// usualSpeed, in metres a second, gives a length to a link that has none.
	usualSpeed = 13.4
)

const secondsPerHour = 3600

// A Model is a network reduced to its queues. It is safe for concurrent use.
type Model struct {
	*signal.Layout
	constants model.Traffic
	lanes     []lane
	signals   []signalLanes
	// unsignalized holds the figures of the groups that no plan changes, by group.
	unsignalized     map[int]Figures
	unsignalizedHeld float64
	// trips start at this rate. All rates are in vehicles a second.
	trips float64
	// capacity scales the saturation flow of each lane group. It is 1 until it is corrected.
	capacity []float64
	margin   float64
	// hasty lets tries cut corners, which [Traffic.Settle] makes up for.
	hasty bool
}

// signalLanes is what the model holds of a controller.
type signalLanes struct {
	// Its lanes are lanes[first:end].
	first, end int
	heads      []view
}

// A lane is one queue: a lane under a signal, or several alike.
type lane struct {
	signal, group int
	count         float64
	flow          float64
	// saturation is that of one lane.
	saturation float64
	uses       []use

	// steady is the flow that comes in no platoon.
	steady  float64
	streams []stream
	// A flare holds so many vehicles, and the narrower road behind refills it at a rate.
	flare, refill float64
	// behind lists the lanes that this one's queue can reach back to.
	behind []reach
	// forks lists where other traffic leaves the road that its queue backs up along.
	forks []fork

	// fed lists the lanes that its departures reach, and opposed those that give way to them.
	fed, opposed []int
}

// A use is the part of a lane's traffic that one light and one set of foes govern.
type use struct {
	share float64
	// head is a position in the signal's heads.
	head int
	foes []source
	// gaps is the share of the time that its other foes, which come steadily,
	// leave. It is zero where the movement is never permitted.
	gaps  float64
	onRed bool
}

// A source is a share of a lane's departures.
type source struct {
	lane  int
	share float64
}

// New returns the model of a valid network, which must not change afterwards.
func New(n *model.Network) (*Model, error) {
	layout, err := signal.NewLayout(n)
	if err != nil {
		return nil, err
	}
	return Of(layout), nil
}

// Of returns the model of a network that is spelled out already.
func Of(layout *signal.Layout) *Model {
	n := layout.Network
	m := &Model{Layout: layout, constants: n.Traffic.OrDefaults(), capacity: slices.Repeat([]float64{1}, len(layout.Groups))}
	if m.trips = m.constants.Trips / secondsPerHour; m.trips == 0 {
		m.trips = StartingFlow(n, secondsPerHour)
	}
	b := &builder{Model: m, lanesOf: make([][]source, len(layout.Movements))}
	b.addLanes()
	b.addStreams()
	b.addFlares()
	b.addUnsignalized()
	return m
}

// StartingFlow returns the vehicles that enter a network or set off in it, in one of so many parts of an hour.
func StartingFlow(n *model.Network, parts float64) (flow float64) {
	for i := range n.Links {
		if l := &n.Links[i]; l.IsEntry() {
			flow += l.Flow / parts
		} else {
			flow += l.SourceFlow / parts
		}
	}
	return flow
}

// A builder holds what the steps of [New] hand to each other.
type builder struct {
	*Model
	// lanesOf gives each movement's lanes, with its share of the traffic of each.
	lanesOf [][]source
}

func (m *Model) speedOf(link int) float64 {
	if l := &m.Network.Links[link]; l.Length > 0 && l.TravelTime > 0 {
		return l.Length / l.TravelTime
	}
	return usualSpeed
}

// overflow returns the mean queue that random arrivals and overload add over
// the period, for a flow and a capacity. It is the sheared formula of TRANSYT
// and of the Highway Capacity Manual.
func (m *Model) overflow(flow, capacity float64) float64 {
	sheared := func(capacity float64) float64 {
		demand, served := flow*m.constants.Period, capacity*m.constants.Period
		excess := demand - served
		// Under overload, the queue grows by the excess, and averages half of it.
		return min(demand/max(served, math.SmallestNonzeroFloat64), overloadCap) * (excess + math.Sqrt(excess*excess+4*demand)) / 4
	}
	if m.margin == 0 {
		return sheared(capacity)
	}
	return (sheared(capacity*(1-m.margin)) + sheared(capacity*(1+m.margin))) / 2
}

// overloadCap bounds the factor for the time that an overload takes to clear after the period.
const overloadCap = 20

// WithMargin returns a copy of the model in which an overflow is the mean of
// those with a share more capacity and with that share less. That prices a lack of reserve.
func (m *Model) WithMargin(share float64) *Model {
	c := *m
	c.margin = share
	return &c
}

// Flow returns the vehicles that meet a signal in a second.
func (m *Model) Flow(signal int) (flow float64) {
	for i := m.signals[signal].first; i < m.signals[signal].end; i++ {
		flow += m.lanes[i].flow
	}
	return flow
}
