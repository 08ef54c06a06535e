package sumo

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// A stream is the vehicles of one class on one route.
type stream struct {
	classFleet
	route []*edge
	// dwell is the seconds that each stands at stops, by edge.
	dwell map[*edge]float64
}

// streams routes the journeys, and leaves out those that cannot be made.
func (s *scenario) streams(ctx context.Context) ([]stream, error) {
	// The router is quick for journeys in a row that start on the same edge.
	origin := func(j *journey) int {
		if len(j.path.waypoints) == 0 || len(j.path.waypoints[0]) == 0 {
			return -1
		}
		return j.path.waypoints[0][0].index
	}
	slices.SortStableFunc(s.journeys, func(a, b *journey) int { return cmp.Compare(origin(a), origin(b)) })
	r := router{visits: make([]visit, len(s.edges))}
	var streams []stream
	for _, j := range s.journeys {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if j.path.unknown != "" {
			s.notices.Add("routes left out, which name an edge, a junction or a zone that is not there", j.path.unknown)
			continue
		}
		for e := range j.dwell {
			j.dwell[e] /= j.count()
		}
		for _, f := range j.mix {
			route := j.path.edges
			if route == nil {
				route = r.through(j.path.waypoints, driver{f.class, f.maxSpeed, f.speedFactor})
			}
			if isDrivable(route, f.class) {
				streams = append(streams, stream{f, route, j.dwell})
			} else {
				s.notices.Add("routes left out, which their vehicles cannot drive", j.id)
			}
		}
	}
	if len(streams) == 0 && len(s.journeys) > 0 {
		j := s.journeys[0]
		return nil, fmt.Errorf("no vehicle can make its trip, and %q, the first, %s; check that the routes are complete and belong to this network", j.id, j.path.fault())
	}
	if slices.ContainsFunc(s.journeys, func(j *journey) bool { return origin(j) >= 0 }) {
		s.notices.Say("trips take their fastest routes through the empty network, as with duarouter; " +
			"SUMO itself steers them around jams, so for its very routes import those of --vehroute-output")
	}
	return streams, nil
}

func isDrivable(route []*edge, class classes) bool {
	for i := 1; i < len(route); i++ {
		if t := route[i-1].turnTo(route[i]); t == nil || t.first(class) == nil {
			return false
		}
	}
	return len(route) > 0 && route[0].limit(class) > 0
}

// traffic counts vehicles over the whole period.
type traffic struct {
	all fleet
	// classes holds those of all vehicles.
	classes classes
	// byEdge is by the index of the edge.
	byEdge []edgeTraffic
	turns  map[*turn]*mix
}

type edgeTraffic struct {
	// Of the vehicles that turn in, some end on the edge. The others, and those
	// that start on it and go on, cross its stop line.
	turningIn, ending, starting, crossing float64
	// These sum the metres and seconds in the junction before it, and the seconds at its stops.
	junctionLength, junctionSeconds, dwell float64
}

func countTraffic(streams []stream, edges int) *traffic {
	t := &traffic{byEdge: make([]edgeTraffic, edges), turns: make(map[*turn]*mix)}
	for _, s := range streams {
		t.all.add(s.vehicle, s.count)
		t.classes |= s.class
		for i := 1; i < len(s.route); i++ {
			way := s.route[i-1].turnTo(s.route[i])
			if t.turns[way] == nil {
				t.turns[way] = new(mix)
			}
			t.turns[way].add(s.class, s.vehicle, s.count)
			from, to, c := &t.byEdge[way.from.index], &t.byEdge[way.to.index], way.first(s.class)
			from.crossing += s.count
			from.dwell += s.count * s.dwell[way.from]
			to.turningIn += s.count
			to.junctionLength += s.count * c.length
			to.junctionSeconds += s.count * c.seconds
			if i == 1 {
				from.starting += s.count
			}
			if i == len(s.route)-1 {
				to.ending += s.count
			}
		}
	}
	if len(streams) == 0 {
		t.all.vehicle, t.classes = defaultVehicle(passenger), passenger
	}
	return t
}

// on returns the vehicles that make a turn.
func (t *traffic) on(way *turn) mix { return *cmp.Or(t.turns[way], new(mix)) }
