package delay

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/internal/signal"
)

// longestFlare is the length, in metres, past which added lanes hold any queue of one cycle.
const longestFlare = 200

// mostLinks is how far upstream a queue is followed.
const mostLinks = 20

// A reach is a set of lanes that a queue blocks once it holds so many vehicles.
type reach struct {
	signal int
	// lanes have the shares of their traffic that are bound for the queue.
	lanes   []source
	storage float64
	// wave is the time that the start of the queue takes to run back to them.
	wave float64
}

// A neck is the narrower road behind a stop line's last lanes.
type neck struct {
	// distance is in metres from the stop line.
	distance, lanes, flow float64
}

// addFlares limits the lanes that begin shortly before their stop line, as turn pockets do.
func (b *builder) addFlares() {
	mainFeeder := b.mainFeeders()
	for first := 0; first < len(b.lanes); {
		link, end := b.Groups[b.lanes[first].group].Link, first
		for end < len(b.lanes) && b.Groups[b.lanes[end].group].Link == link {
			end++
		}
		if n, ok := b.neckOf(link, mainFeeder); ok {
			b.narrow(first, end, n)
		}
		for i := first; i < end; i++ {
			b.addForks(&b.lanes[i], mainFeeder)
		}
		first = end
	}
}

// mainFeeders returns, for each link, the movement that brings most of its traffic under no signal, or nil.
func (b *builder) mainFeeders() []*signal.Movement {
	feeders := make([]*signal.Movement, len(b.Network.Links))
	for i := range b.Movements {
		if m := &b.Movements[i]; m.To != signal.None && len(b.lanesOf[i]) == 0 && m.Flow > b.Network.Links[m.To].Flow/2 {
			feeders[m.To] = m
		}
	}
	return feeders
}

// neckOf looks upstream from the end of a link for a road with fewer lanes.
func (b *builder) neckOf(link int, mainFeeder []*signal.Movement) (neck, bool) {
	road := &b.Network.Links[link]
	n := neck{distance: longestFlare, flow: road.Flow / secondsPerHour}
	var lanes float64
	for i, end := b.GroupsOf(link); i < end; i++ {
		g := &b.Groups[i]
		if lanes += float64(len(g.Lanes)); g.Storage < road.Length {
			n.distance = min(n.distance, g.Storage)
		} else {
			n.lanes += float64(len(g.Lanes))
		}
	}
	if 0 < n.lanes && n.lanes < lanes {
		return n, n.distance < longestFlare
	}
	n.distance = 0
	for range mostLinks {
		n.distance += b.Network.Links[link].TravelTime * b.speedOf(link)
		const nearlyAll = 0.75 // A road that brings less is no neck, for others bring the rest.
		m := mainFeeder[link]
		if m == nil || m.Flow < nearlyAll*b.Network.Links[link].Flow || n.distance >= longestFlare {
			break
		}
		link = m.From
		if n.lanes = float64(b.Network.Links[link].Lanes); 0 < n.lanes && n.lanes < lanes {
			return n, true
		}
	}
	return n, false
}

// narrow puts a neck behind the lanes of one approach. Behind it they share
// the road by their flows, and a quieter lane that overflows blocks the busiest.
func (b *builder) narrow(first, end int, n neck) {
	vehicles, busiest := max(n.distance/b.constants.Spacing, 1), first
	for i := first; i < end; i++ {
		if b.lanes[i].flow > b.lanes[busiest].flow {
			busiest = i
		}
	}
	for i := first; i < end; i++ {
		l := &b.lanes[i]
		width := min(l.count, n.lanes*l.flow/n.flow)
		l.flare, l.refill = vehicles*l.count, width*max(l.saturation, b.lanes[busiest].saturation)
		for k := range l.behind {
			if r := &l.behind[k]; r.storage > l.flare {
				r.storage = l.flare + (r.storage-l.flare)*width/l.count
			}
		}
		if main := &b.lanes[busiest]; i != busiest && main.signal == l.signal {
			share := min(1, l.flow/(l.flow+main.flow/main.count)) / main.count
			l.behind = append(l.behind, reach{signal: l.signal, lanes: []source{{busiest, share}}, storage: l.flare, wave: vehicles * waveTime})
		}
	}
}

// spillback returns the vehicles that a lane's queue holds up by blocking the
// lanes of a reach. Once its road is full, they can send only into the room that
// its departures make, and the capacity that they lose lengthens their overflow.
func (t *Traffic) spillback(l *lane, now *laneState, r *reach) (held float64) {
	// The queue varies from cycle to cycle, so the road fills with a chance.
	swing := 0.5 + math.Sqrt(now.longest) + now.overflow
	chance := min(0.5+(now.longest+now.overflow-r.storage)/(2*swing), 1)
	if chance <= 0 {
		return 0
	}
	s := &t.signals[l.signal]
	for _, from := range r.lanes {
		up := &t.lanes[from.lane]
		if up.served == 0 || up.arriving == 0 || up == now {
			continue
		}
		// Counted in the vehicles of the lane behind, the room is larger by those that go elsewhere.
		sending, room := t.scratch[0].sized(s.bins), t.scratch[1].sized(s.bins)
		clear(sending)
		t.bring(sending, up.capacity, r.signal, l.signal, -r.wave)
		floats.ScaleTo(room, up.arriving/max(now.arriving, from.share*up.arriving), now.capacity)
		sending.limit(max(r.storage, 1)/from.share, room)
		blocked := max(floats.Sum(sending)/s.period, leastUnblocked*up.served)
		capacity := up.served - chance*positive(up.served-blocked)
		// A lane is held up whole by its share, but also divides among several queues that each claim that.
		held += math.Sqrt(from.share) * (t.overflow(up.arriving, capacity) - up.overflow)
	}
	return positive(held)
}

// leastUnblocked is the share of its capacity that a blocked lane keeps, since drivers find ways round.
const leastUnblocked = 0.2
