package model

// A LaneGroup is the movements of one link that share lanes, and so a queue.
type LaneGroup struct {
	Link LinkID `json:"link"`
	// SaturationFlow is what all its lanes discharge in an hour of protected
	// green. Zero means that of [Network.Traffic] in each lane.
	SaturationFlow float64 `json:"saturation_flow_vph,omitzero"`
	// Storage is the length of a turn pocket, in metres. Zero means that the
	// lanes run the length of the link.
	Storage   float64    `json:"storage_m,omitzero"`
	Movements []Movement `json:"movements"`
}

// MovementID identifies a movement in the whole network.
type MovementID int64

// A Movement is a way across a junction. It carries the traffic of a turn.
type Movement struct {
	ID MovementID `json:"id"`
	// To is the next link, or Exit a position in [Network.Exits]. A movement
	// with neither carries what the link's turns and exits leave over.
	To   *LinkID `json:"to,omitzero"`
	Exit *int    `json:"exit,omitzero"`
	// Weight divides a turn's traffic among several movements that make it, as
	// where its lanes have different lights. If all are zero, they share alike.
	Weight float64 `json:"weight,omitzero"`
	// Kind, if it is empty, follows from the geometry.
	Kind Kind `json:"kind,omitempty"`
	// Lanes are counted from 0 at the kerb. None means all those of the group.
	Lanes []int `json:"lanes,omitempty"`
	// Control is [Signal] if a phase serves the movement. Otherwise, if it is
	// empty, it is the link's, or follows from the classes of the roads.
	Control Control `json:"control,omitempty"`
	// YieldsTo lists the movements in whose gaps this one goes, unless it has a
	// protected green. If no movement of a junction lists any, the geometry decides.
	YieldsTo []MovementID `json:"yields_to,omitempty"`
	// OnRed lets the movement go on red, after a stop, in those gaps.
	OnRed bool `json:"on_red,omitzero"`
	// Ref is the movement's name in the file that the network was imported from.
	Ref string `json:"ref,omitempty"`
}

// Kind tells which way a movement turns.
type Kind string

// The kinds of movements.
const (
	Through Kind = "through"
	Left    Kind = "left"
	Right   Kind = "right"
	UTurn   Kind = "u_turn"
)

// Control tells what lets a movement go.
type Control string

// The controls.
const (
	Free    Control = "free"
	GiveWay Control = "give_way"
	Stop    Control = "stop"
	Signal  Control = "signal"
)

// A Feed is the traffic that makes one movement under a signal, and then
// another at the next signal on its route.
type Feed struct {
	From MovementID `json:"from"`
	To   MovementID `json:"to"`
	// Flow is in vehicles an hour, and TravelTime in seconds from stop line to stop line.
	Flow       float64 `json:"flow_vph"`
	TravelTime float64 `json:"travel_time_s"`
}

// A way is where traffic goes from a link: on to a link, to an exit, or neither.
type way struct {
	from, to LinkID
	// exit is a position in Exits, toLink or toNothing.
	exit int
}

const (
	toLink    = -1
	toNothing = -2
)

func (m *Movement) way(from LinkID) way {
	switch {
	case m.To != nil:
		return way{from, *m.To, toLink}
	case m.Exit != nil:
		return way{from: from, exit: *m.Exit}
	}
	return way{from: from, exit: toNothing}
}

// wayRatios returns the share of its link's traffic that takes each way, for
// the links that have lane groups.
func (n *Network) wayRatios() map[way]float64 {
	if len(n.LaneGroups) == 0 {
		return nil
	}
	ratios := make(map[way]float64)
	for _, g := range n.LaneGroups {
		ratios[way{from: g.Link, exit: toNothing}] = 1
	}
	add := func(w way, ratio float64) {
		rest := way{from: w.from, exit: toNothing}
		if left, grouped := ratios[rest]; grouped {
			ratios[w] += ratio
			ratios[rest] = max(left-ratio, 0)
		}
	}
	for _, t := range n.Turns {
		add(way{t.From, t.To, toLink}, t.Ratio)
	}
	for i := range n.Exits {
		for _, t := range n.Exits[i].Turns {
			add(way{from: t.From, exit: i}, t.Ratio)
		}
	}
	return ratios
}

// MovementRatios returns the share of its link's traffic that makes each
// movement, in the order of the lane groups and then of their movements.
func (n *Network) MovementRatios() []float64 {
	type claims struct{ count, weight float64 }
	claimed := make(map[way]claims)
	for _, g := range n.LaneGroups {
		for _, m := range g.Movements {
			c := claimed[m.way(g.Link)]
			claimed[m.way(g.Link)] = claims{c.count + 1, c.weight + m.Weight}
		}
	}
	var ratios []float64
	byWay := n.wayRatios()
	for _, g := range n.LaneGroups {
		for _, m := range g.Movements {
			w := m.way(g.Link)
			if c := claimed[w]; c.weight > 0 {
				ratios = append(ratios, byWay[w]*m.Weight/c.weight)
			} else {
				ratios = append(ratios, byWay[w]/c.count)
			}
		}
	}
	return ratios
}
