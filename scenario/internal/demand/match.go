package demand

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/quadtree"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

const (
	// reach is how far from its road a count may lie, and widestRoad how far from
	// the other carriageway, in metres.
	reach, widestRoad = 40, 70
	// A heading is rough: within freeBend it costs nothing, and up to mostBend it may fit.
	freeBend, mostBend = 45, 70
	// What weighs against a road, in metres of distance: a degree beyond freeBend,
	// each rank under the highest, since main roads are counted most, and another name.
	bendCost, rankCost, nameCost = 0.5, 2, 20
)

// A Spot is where traffic was counted. Matching never sees how much, so that a
// count which is held out tells nothing about itself.
type Spot struct {
	Point  orb.Point
	Street string
	// Heading is the direction of travel in degrees, if it is known.
	Heading  *float64
	BothWays bool
}

// A Match is the roads that pass a spot, or the reason why there are none.
type Match struct {
	// Roads holds one for each direction that was counted.
	Roads  []int
	Reason string
	// street is both directions, counted or not.
	street []int
}

// A passing is a road at its nearest to a spot.
type passing struct {
	road              int
	distance, bearing float64
}

type numberedPoint struct {
	at     orb.Point
	number int
}

func (p numberedPoint) Point() orb.Point { return p.at }

// Match finds the roads of each spot. The flows must be balanced.
func (r *Roads) Match(spots []Spot) []Match {
	tree := quadtree.New(orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}})
	for i, s := range spots {
		_ = tree.Add(numberedPoint{s.Point, i}) // A point that is not on Earth is near no road.
	}
	near := make([][]passing, len(spots))
	var found []orb.Pointer
	for i, road := range r.list {
		if road.original != i || len(road.Geometry) < 2 {
			continue
		}
		found = tree.InBound(found, geo.BoundPad(road.Geometry.Bound(), widestRoad))
		for _, p := range found {
			if distance, bearing := nearest(road.Geometry, p.Point()); distance <= widestRoad {
				number := p.(numberedPoint).number
				near[number] = append(near[number], passing{i, distance, bearing})
			}
		}
	}
	flows, matches := r.totals(r.flows()), make([]Match, len(spots))
	for i, s := range spots {
		m := r.choose(s, near[i])
		if m.Roads = slices.DeleteFunc(m.Roads, func(road int) bool { return flows[road] < trickle }); len(m.Roads) == 0 {
			m = Match{Reason: cmp.Or(m.Reason, "no traffic can reach its road")}
		}
		matches[i] = m
	}
	return matches
}

func (r *Roads) choose(s Spot, near []passing) Match {
	m := Match{Reason: fmt.Sprintf("no road of the region is within %d m", reach)}
	best, least := passing{}, math.Inf(1)
	for _, p := range near {
		if p.distance <= reach {
			m.Reason = "no road near it runs in its heading"
			if cost := r.cost(s, p); cost < least {
				best, least = p, cost
			}
		}
	}
	if math.IsInf(least, 1) {
		return m
	}
	m = Match{Roads: []int{best.road}, street: []int{best.road}}
	if other, ok := r.opposite(best, near); ok {
		if m.street = append(m.street, other); s.BothWays {
			m.Roads = append(m.Roads, other)
		}
	}
	slices.Sort(m.Roads)
	return m
}

func (r *Roads) cost(s Spot, p passing) float64 {
	road := &r.list[p.road]
	cost := p.distance + rankCost*float64(streets.Motorway-streets.RankOf(road.Class))
	if !strings.EqualFold(s.Street, road.Name) || s.Street == "" {
		cost += nameCost
	}
	if s.Heading == nil {
		return cost
	}
	bend := geom.Bend(*s.Heading, p.bearing)
	if s.BothWays {
		bend = geom.Crossing(*s.Heading, p.bearing)
	} else if bend > mostBend {
		return math.Inf(1)
	}
	return cost + bendCost*max(bend-freeBend, 0)
}

// opposite finds the other direction of a two-way road, or the other carriageway of a divided one.
func (r *Roads) opposite(first passing, near []passing) (int, bool) {
	if other, ok := r.reverse(first.road); ok {
		return other, true
	}
	one, best := &r.list[first.road], passing{distance: math.Inf(1)}
	for _, p := range near {
		other := &r.list[p.road]
		sameStreet := other.Name == one.Name && one.Name != "" || other.Class == one.Class && p.distance <= reach
		if _, twoWay := r.reverse(p.road); sameStreet && !twoWay && geom.Bend(first.bearing, p.bearing) > 180-freeBend && p.distance < best.distance {
			best = p
		}
	}
	return best.road, !math.IsInf(best.distance, 1)
}

// nearest returns the metres from a point to a line, and the line's bearing there.
func nearest(line orb.LineString, point orb.Point) (distance, bearing float64) {
	distance = math.Inf(1)
	for i, to := range line[1:] {
		x, y := geom.Offset(line[i], point)
		east, north := geom.Offset(line[i], to)
		along := min(max((x*east+y*north)/(east*east+north*north), 0), 1)
		if d := math.Hypot(x-along*east, y-along*north); d < distance { // never so for a step of no length
			distance, bearing = d, geom.Bearing(line[i], to)
		}
	}
	return distance, bearing
}
