package sumofile

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// maxRouteLinks ends a route that turn ratios keep circling.
	maxRouteLinks = 2000
	// maxTrips is more than SUMO could simulate in a day.
	maxTrips       = 20_000_000
	secondsPerHour = 3600
)

// Trips counts what [Scenario.WriteRoutes] wrote.
type Trips struct {
	Total int
	// Cut counts the routes that were ended at maxRouteLinks.
	Cut int
}

// Notices says, for the user, where the trips depart from the model.
func (t Trips) Notices() []string {
	if t.Cut == 0 {
		return nil
	}
	return []string{fmt.Sprintf("routes that the turn ratios keep circling end after %d links: %d of %d", maxRouteLinks, t.Cut, t.Total)}
}

type departure struct {
	id   int
	time float64
	edge *edge
}

// WriteRoutes writes the trips that begin within a duration in seconds. They
// depart as a Poisson process, and follow the turn ratios until they exit or
// end along a link. A seed gives the same trips under every timing.
func (s *Scenario) WriteRoutes(w io.Writer, seed uint64, duration float64) (Trips, error) {
	departures, err := s.departures(rand.New(rand.NewPCG(seed, 0)), duration)
	if err != nil {
		return Trips{}, err
	}
	trips := Trips{Total: len(departures)}
	out := bufio.NewWriter(w)
	out.WriteString(xml.Header + "<routes>\n")
	for _, d := range departures {
		route := d.edge.route(rand.New(rand.NewPCG(seed, ^uint64(d.id))))
		if len(route) == maxRouteLinks {
			trips.Cut++
		}
		fmt.Fprintf(out, "    <vehicle id=\"%d\" depart=\"%s\" departLane=\"best\"", d.id, number(s.round(d.time)))
		if d.edge.link.IsEntry() {
			out.WriteString(` departSpeed="max"`)
		} else {
			out.WriteString(` departPos="random_free"`)
		}
		if route[len(route)-1].link != nil {
			out.WriteString(` arrivalPos="random"`)
		}
		out.WriteString(">\n        <route edges=\"" + d.edge.id)
		for _, e := range route[1:] {
			out.WriteString(" " + e.id)
		}
		if _, err := out.WriteString("\"/>\n    </vehicle>\n"); err != nil {
			return trips, err
		}
	}
	out.WriteString("</routes>\n")
	return trips, out.Flush()
}

// departures draws the times at which trips begin, in order.
func (s *Scenario) departures(random *rand.Rand, duration float64) ([]departure, error) {
	var expected float64
	for _, e := range s.edges {
		expected += e.startingFlow() * duration / secondsPerHour
	}
	if expected > maxTrips {
		return nil, fmt.Errorf("the flows make %.3g trips in %g s, and the limit is %d; lower the flows or the duration", expected, duration, maxTrips)
	}
	var all []departure
	for _, e := range s.edges {
		flow := e.startingFlow()
		if flow == 0 {
			continue
		}
		gap := func() float64 { return random.ExpFloat64() * secondsPerHour / flow }
		for time := gap(); time < duration; time += gap() {
			all = append(all, departure{len(all), s.bunch(e, time), e})
		}
	}
	slices.SortStableFunc(all, func(a, b departure) int { return cmp.Compare(a.time, b.time) })
	return all, nil
}

// startingFlow returns the trips that begin on an edge in an hour.
func (e *edge) startingFlow() float64 {
	switch {
	case e.link == nil || e.continues:
		return 0
	case e.link.IsEntry():
		return e.link.Flow
	}
	return e.link.SourceFlow
}

// bunch moves a departure from an even flow to its place in the sinusoid that
// the model has at an entry's stop line. It inverts the cumulative flow, by bisection.
func (s *Scenario) bunch(e *edge, time float64) float64 {
	link, radian := e.link, s.network.Cycle/(2*math.Pi)
	if !link.IsEntry() || link.ArrivalAmplitude == 0 {
		return time
	}
	// A larger amplitude would need a negative flow.
	reach := min(link.ArrivalAmplitude/link.Flow, 1) * radian
	peak := link.ArrivalPhase*s.network.Cycle - max(cmp.Or(link.Length, link.TravelTime*e.speed), minEntryLength)/e.speed
	early, late := time-reach, time+reach
	for range 20 {
		if middle := (early + late) / 2; middle+reach*math.Sin((middle-peak)/radian) < time {
			early = middle
		} else {
			late = middle
		}
	}
	return max(early, 0)
}

// route draws the edges of a trip that begins on e.
func (e *edge) route(random *rand.Rand) []*edge {
	route := []*edge{e}
	for e = e.next(random); e != nil && len(route) < maxRouteLinks; e = e.next(random) {
		if route = append(route, e); e.link != nil && !e.continues && random.Float64() < e.link.SinkRatio {
			break
		}
	}
	return route
}

// next draws the edge that a vehicle takes after e. It is nil after an exit.
func (e *edge) next(random *rand.Rand) *edge {
	var last *edge
	left := random.Float64()
	for _, t := range e.turns {
		if t.ratio > 0 {
			last = t.to
		}
		if left -= t.ratio; left < 0 {
			break
		}
	}
	return last
}
