package corridor

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/export/internal/scene"
)

const (
	// The sharpest bends, in degrees, at which a street goes on under its name, and otherwise.
	namedBend, straightBend = 100, 35
	// A street ends before a block that takes it from its start by less than this
	// share of the block's length, less a jog of so many metres.
	leastProgress, jog = 0.5, 20
	// mostSignals keeps a street's diagram legible.
	mostSignals = 24
)

// continuations returns, for each edge, the edge on which its street goes on,
// or [scene.None]. No two edges go on to the same one.
func continuations(sc *scene.Scene) []int {
	type pair struct {
		in, out int
		cost    float64
	}
	var pairs []pair
	starts := make([]float64, len(sc.Edges))
	for i := range sc.Edges {
		starts[i] = sc.Edges[i].StartBearing()
	}
	for i := range sc.Edges {
		in := &sc.Edges[i]
		end := in.EndBearing()
		// One that ends against the way that it began joins the two carriageways of a road.
		if hairpin := 150.0; in.IsMapped() && math.Abs(math.Remainder(end-starts[i], 360)) > hairpin {
			continue
		}
		for _, turn := range in.Turns {
			bend := math.Abs(math.Remainder(starts[turn.To]-end, 360))
			if cost, goesOn := continuationCost(in, &sc.Edges[turn.To], bend, turn.Ratio); goesOn && turn.To != in.Twin && turn.To != i {
				pairs = append(pairs, pair{i, turn.To, cost})
			}
		}
	}
	slices.SortFunc(pairs, func(a, b pair) int { return cmp.Or(cmp.Compare(a.cost, b.cost), a.in-b.in, a.out-b.out) })

	next := slices.Repeat([]int{scene.None}, len(sc.Edges))
	reached := make([]bool, len(sc.Edges))
	for _, p := range pairs {
		if next[p.in] == scene.None && !reached[p.out] {
			next[p.in], reached[p.out] = p.out, true
		}
	}
	return next
}

// continuationCost prefers the way that keeps a street's name, and otherwise
// follows the straight way or most of the traffic.
func continuationCost(in, out *scene.Edge, bend, ratio float64) (cost float64, goesOn bool) {
	const nameBonus = 0.5
	mapped := in.IsMapped() && out.IsMapped()
	if in.Name != "" && in.Name == out.Name {
		return bend/180 - ratio - nameBonus, bend < namedBend || !mapped
	}
	return bend/180 - ratio, bend < straightBend || ratio > 0.5 && (bend < namedBend || !mapped)
}

// A Street is a chain of edges, each the Next of the one before, from the
// approach of one signal to that of another.
type Street struct {
	Edges []int
	// driving is flow times travel time, between its first signal and its last.
	driving float64
}

// Streets returns the busiest, up to a number. One that mostly runs back along
// a busier one is left out, since a diagram shows both directions.
func (r *Roads) Streets(most int) []Street {
	continued, seen := make([]bool, len(r.Edges)), make([]bool, len(r.Edges))
	for _, next := range r.Next {
		if next != scene.None {
			continued[next] = true
		}
	}
	var all []Street
	for _, rings := range []bool{false, true} { // A ring may start anywhere.
		for first := range r.Edges {
			var chain []int
			for e := first; e != scene.None && !seen[e] && continued[first] == rings; e = r.Next[e] {
				seen[e], chain = true, append(chain, e)
			}
			all = r.appendStreets(all, chain)
		}
	}
	slices.SortStableFunc(all, func(a, b Street) int { return cmp.Compare(b.driving, a.driving) })

	var listed []Street
	covered := make(map[[2]int]bool)
	for _, street := range all[:min(len(all), 2*most)] {
		repeated := 0
		for _, e := range street.Edges[1:] {
			if covered[[2]int{r.Edges[e].To, r.Edges[e].From}] {
				repeated++
			}
		}
		if 2*repeated < len(street.Edges) && len(listed) < most {
			listed = append(listed, street)
			for _, e := range street.Edges[1:] {
				covered[[2]int{r.Edges[e].From, r.Edges[e].To}] = true
			}
		}
	}
	return listed
}

// appendStreets cuts a chain at its signals, where it would curl up or grow too long to read.
func (r *Roads) appendStreets(streets []Street, chain []int) []Street {
	var stops []int
	for k, e := range chain {
		if r.isSignalled(r.movement(e, r.Next[e])) {
			stops = append(stops, k)
		}
	}
	for first, last := 0, 0; first < len(stops)-1; first = max(last, first+1) {
		var driving, reached float64
		start := r.places[r.Edges[chain[stops[first]]].To]
		for last = first; last+1 < len(stops) && last-first+1 < mostSignals; last++ {
			var more, length float64
			for _, i := range chain[stops[last]+1 : stops[last+1]+1] {
				e := &r.Edges[i]
				more, length = more+e.Flow*e.TravelTime, length+planar.Distance(r.places[e.From], r.places[e.To])
			}
			away := planar.Distance(start, r.places[r.Edges[chain[stops[last+1]]].To])
			if !r.Sketched && away-reached < leastProgress*length-jog {
				break
			}
			driving, reached = driving+more, away
		}
		if last > first {
			streets = append(streets, Street{chain[stops[first] : stops[last]+1], driving})
		}
	}
	return streets
}
