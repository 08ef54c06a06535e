// Package demand shapes a network's traffic: it lets trips begin and end inside
// the region, and fits the flows to counts.
package demand

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// Roads is a network's links and then its exits, in one list. Positions refer to that.
type Roads struct {
	network *model.Network
	list    []road
	turns   []turn
	// byEnds finds the roads that are no copies.
	byEnds map[ends]int
}

// A Weight says what a road should carry against others: what is usual for its
// kind, times the share of that traffic which has access to it.
type Weight struct{ Usual, Access float64 }

type road struct {
	*model.Road
	// link is nil for an exit.
	link *model.Link
	// length is in metres, and importance is what it should carry against other roads.
	length, importance float64
	// access is that of its [Weight].
	access float64
	// original is the road of which it is a copy, or else itself.
	original int
}

type turn struct {
	from, to int
	ratio    *float64
}

// ends tells lines apart by their first and last steps.
type ends [4]orb.Point

func endsOf(line orb.LineString) ends {
	return ends{line[0], line[1], line[len(line)-2], line[len(line)-1]}
}

// NewRoads lists the roads of a network, whose lists of links and turns must
// stay in place. It takes the weight of each.
func NewRoads(n *model.Network, weights []Weight) *Roads {
	r := &Roads{network: n, list: make([]road, 0, len(n.Links)+len(n.Exits)), byEnds: make(map[ends]int, len(n.Links))}
	add := func(street *model.Road, link *model.Link, length float64) {
		original := len(r.list)
		if len(street.Geometry) > 1 {
			if first, ok := r.byEnds[endsOf(street.Geometry)]; !ok {
				r.byEnds[endsOf(street.Geometry)] = original
			} else if slices.Equal(street.Geometry, r.list[first].Geometry) {
				original = first
			}
		}
		w := weights[len(r.list)]
		r.list = append(r.list, road{street, link, length, w.Usual * w.Access, w.Access, original})
	}
	index := model.NewIndex(n)
	for i := range n.Links {
		add(&n.Links[i].Road, &n.Links[i], n.Links[i].Length)
	}
	for i := range n.Turns {
		t := &n.Turns[i]
		r.turns = append(r.turns, turn{index.Link(t.From), index.Link(t.To), &t.Ratio})
	}
	for i := range n.Exits {
		e := &n.Exits[i]
		for k := range e.Turns {
			r.turns = append(r.turns, turn{index.Link(e.Turns[k].From), len(r.list), &e.Turns[k].Ratio})
		}
		add(&e.Road, nil, e.Length)
	}
	return r
}

func (r *road) isEntry() bool { return r.link != nil && r.link.IsEntry() }
func (r *road) isInner() bool { return r.link != nil && !r.link.IsEntry() }
func (r *road) isSlip() bool  { return strings.HasSuffix(r.Class, "_link") }

// hasFrontage reports whether a trip can begin or end along the road.
func (r *road) hasFrontage() bool {
	return r.isInner() && !r.Roundabout && !r.isSlip() && streets.RankOf(r.Class) != streets.Motorway
}

// level returns the mean flow of the entries, for each unit of importance.
func (r *Roads) level() float64 {
	var flow, importance float64
	for i := range r.list {
		if entry := &r.list[i]; entry.isEntry() {
			flow, importance = flow+entry.link.Flow, importance+entry.importance
		}
	}
	return flow / importance
}

// reverse finds the other direction of a two-way road.
func (r *Roads) reverse(road int) (int, bool) {
	line := r.list[road].Geometry
	if len(line) < 2 {
		return 0, false
	}
	e := endsOf(line)
	slices.Reverse(e[:])
	other, ok := r.byEnds[e]
	return other, ok
}

// trickle is a flow too slight to fit anything to, in vehicles an hour.
const trickle = 1e-9

// flows returns those of the network as it stands.
func (r *Roads) flows() []float64 {
	flows := make([]float64, len(r.list))
	for i := range r.network.Links {
		flows[i] = r.network.Links[i].Flow
	}
	for _, t := range r.turns {
		if r.list[t.to].link == nil {
			flows[t.to] += *t.ratio * flows[t.from]
		}
	}
	return flows
}

// totals gathers the flows of copies on their originals.
func (r *Roads) totals(flows []float64) []float64 {
	totals := make([]float64, len(flows))
	for i, flow := range flows {
		totals[r.list[i].original] += flow
	}
	return totals
}

// Flows returns the traffic on the roads of each count, in the network as it stands.
func (r *Roads) Flows(counts []Count) []float64 {
	totals, flows := r.totals(r.flows()), make([]float64, len(counts))
	for i, c := range counts {
		flows[i] = sum(totals, c.Roads)
	}
	return flows
}

// Road returns the description of a road.
func (r *Roads) Road(road int) *model.Road { return r.list[road].Road }

func sum(values []float64, positions []int) (total float64) {
	for _, i := range positions {
		total += values[i]
	}
	return total
}
