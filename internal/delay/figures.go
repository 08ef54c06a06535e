package delay

// Figures describe the traffic of a lane group. Rates are in vehicles a second.
type Figures struct {
	// Capacity is the flow at which its most loaded lane would be saturated.
	Flow, Capacity float64
	// Held is the mean number of vehicles held up, which is the rate at which
	// delay builds up. It counts those that its queue blocks elsewhere.
	Held float64
	// Stops is a rate. Queue is the mean of the longest queue of a cycle, in vehicles.
	Stops, Queue float64
}

// Groups returns the figures of each lane group of the layout. They are zero
// where traffic never waits.
func (t *Traffic) Groups() []Figures {
	groups := make([]Figures, len(t.Model.Groups))
	for i, f := range t.unsignalized {
		groups[i] = f
	}
	loads := make([]float64, len(groups))
	for i := range t.lanes {
		l, now := &t.Model.lanes[i], &t.lanes[i]
		f := &groups[l.group]
		f.Flow, f.Held, f.Stops, f.Queue = f.Flow+l.flow, f.Held+now.held, f.Stops+now.stops, f.Queue+now.longest+now.overflow
		loads[l.group] = max(loads[l.group], l.flow/now.served)
		f.Capacity = f.Flow / loads[l.group]
	}
	return groups
}

// Held returns the mean number of vehicles that a signal holds up.
func (t *Traffic) Held(signal int) float64 {
	var held float64
	for _, now := range t.lanes[t.Model.signals[signal].first:t.Model.signals[signal].end] {
		held += now.held
	}
	return held
}

// Load returns the highest degree of saturation among a signal's lanes.
func (t *Traffic) Load(signal int) float64 {
	var load float64
	for i := t.Model.signals[signal].first; i < t.Model.signals[signal].end; i++ {
		load = max(load, t.Model.lanes[i].flow/t.lanes[i].served)
	}
	return load
}

// Delay returns the mean delay of a trip, in seconds, by Little's law.
func (t *Traffic) Delay() float64 {
	held := t.unsignalizedHeld
	for i := range t.lanes {
		held += t.lanes[i].held
	}
	return t.PerTrip(held)
}

// PerTrip divides a rate by that at which trips start. It is zero if none does.
func (m *Model) PerTrip(rate float64) float64 {
	if m.trips == 0 {
		return 0
	}
	return rate / m.trips
}

// Saturation returns the degree of saturation. A group that is never served has the most that is told apart.
func (f Figures) Saturation() float64 {
	const most = 1000
	if f.Flow == 0 {
		return 0
	}
	return min(f.Flow/f.Capacity, most)
}
