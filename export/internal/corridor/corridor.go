package corridor

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/export/internal/scene"
)

// A Corridor is a route with its signals.
type Corridor struct {
	// Name lists its streets.
	Name string
	// Length is in metres, or in seconds if it is ByTime, for want of lengths.
	Length float64
	ByTime bool
	// Directions holds the way out, and then the way back if that runs along it.
	Directions []Direction
	// Crossings lists the signals of both, in order.
	Crossings []Stop
}

// A Direction is one of travel along a corridor.
type Direction struct {
	Name  string
	Stops []Stop
}

// A Stop is a stop line under a signal.
type Stop struct {
	Node, Movement int
	// Name is that of the cross street, or else the node's id.
	Name string
	// At is its place along the corridor, and Seconds the drive to it from the start of its direction.
	At, Seconds float64
}

// Along returns the corridor of a route, or nil if that has fewer than two signals.
func (r *Roads) Along(route []int) *Corridor {
	if len(route) < 2 {
		return nil
	}
	c := &Corridor{Name: r.nameOf(route), ByTime: !slices.ContainsFunc(route[1:], func(e int) bool { return math.Round(r.Edges[e].Length) > 0 })}
	out := r.stops(route, c.ByTime)
	if len(out) < 2 {
		return nil
	}
	from, to := out[0].Node, out[len(out)-1].Node
	c.Length, c.Crossings, c.Directions = out[len(out)-1].At, slices.Clone(out), []Direction{{r.heading(from, to, "Outbound"), out}}
	back := r.stops(r.Route(to, from, nearby), c.ByTime)
	if own, fits := r.layAlong(back, out); fits {
		c.Directions = append(c.Directions, Direction{r.heading(to, from, "Inbound"), back})
		c.Crossings = append(c.Crossings, own...)
		slices.SortStableFunc(c.Crossings, func(a, b Stop) int { return cmp.Compare(a.At, b.At) })
	}
	return c
}

// stops returns the signals of a route, counted from the first.
func (r *Roads) stops(route []int, byTime bool) []Stop {
	var stops []Stop
	var metres, seconds float64
	for k, edge := range route {
		if edge == scene.None {
			continue
		}
		e, onto := &r.Edges[edge], r.Next[edge]
		if k+1 < len(route) {
			onto = route[k+1]
		}
		if len(stops) > 0 {
			metres, seconds = metres+math.Round(e.Length), seconds+r.Seconds(e.TravelTime)
		}
		if m := r.movement(edge, onto); r.isSignalled(m) {
			stops = append(stops, Stop{e.To, m, r.crossStreet(edge, onto), metres, seconds})
			if byTime {
				stops[len(stops)-1].At = seconds
			}
		}
	}
	return stops
}

// layAlong gives each stop of the way back its place on the way out: that of
// the nearest signal, or else one by its own distances. It returns the stops
// of the latter kind, which must be few for the two ways to be one corridor.
func (r *Roads) layAlong(back, out []Stop) (own []Stop, fits bool) {
	if len(back) < 2 {
		return nil, false
	}
	length, backLength := out[len(out)-1].At, back[len(back)-1].At
	at, driven := length, 0.0
	for i := range back {
		stop := &back[i]
		nearest := slices.MinFunc(out, func(a, b Stop) int { return cmp.Compare(r.apart(a.Node, stop.Node), r.apart(b.Node, stop.Node)) })
		shared := r.apart(nearest.Node, stop.Node) < nearby
		if at, driven = max(0, at-(stop.At-driven)), stop.At; shared {
			at = nearest.At
		}
		if stop.At = at; !shared {
			own = append(own, *stop)
		}
	}
	return own, 3*len(own) <= len(back) && backLength <= 1.3*length+2*nearby
}

func (r *Roads) crossStreet(in, out int) string {
	node := &r.Nodes[r.Edges[in].To]
	for _, i := range slices.Concat(node.In, node.Out) {
		if name := r.Edges[i].Name; name != "" && name != r.Edges[in].Name && (out == scene.None || name != r.Edges[out].Name) {
			return name
		}
	}
	return node.Label()
}

func (r *Roads) nameOf(route []int) string {
	const mostNames = 3
	var names []string
	for _, e := range route[1:] {
		if name := r.Edges[e].Name; name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) > mostNames {
		names = []string{names[0], "…", names[len(names)-1]}
	}
	from, to := &r.Nodes[r.Edges[route[1]].From], &r.Nodes[r.Edges[route[len(route)-1]].To]
	return cmp.Or(strings.Join(names, " – "), "From "+from.Label()+" to "+to.Label())
}

// heading names a direction by the compass, unless the network is only sketched.
func (r *Roads) heading(from, to int, otherwise string) string {
	east, north := r.places[to].X()-r.places[from].X(), r.places[to].Y()-r.places[from].Y()
	switch {
	case r.Sketched:
		return otherwise
	case east > math.Abs(north):
		return "Eastbound"
	case -east > math.Abs(north):
		return "Westbound"
	case north > 0:
		return "Northbound"
	}
	return "Southbound"
}
