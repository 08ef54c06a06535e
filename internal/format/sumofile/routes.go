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
	maxTrips = 20_000_000
)

// Trips counts what [Scenario.WriteRoutes] wrote.
type Trips struct {
	Total int
	// Cut counts the routes that were ended at maxRouteLinks.
	Cut int
}

type departure struct {
	time float64
	edge *edge
}

// WriteRoutes writes the trips that begin within a duration in seconds. They
// depart as a Poisson process, and follow the turn ratios until they exit.
func (s *Scenario) WriteRoutes(w io.Writer, seed uint64, duration float64) (Trips, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	departures, err := s.departures(random, duration)
	if err != nil {
		return Trips{}, err
	}
	trips := Trips{Total: len(departures)}
	out := bufio.NewWriter(w)
	out.WriteString(xml.Header + "<routes>\n")
	for id, d := range departures {
		fmt.Fprintf(out, "    <vehicle id=\"%d\" depart=\"%s\" departLane=\"best\" departSpeed=\"max\">\n", id, number(s.round(d.time)))
		out.WriteString("        <route edges=\"" + d.edge.id)
		for e, links := d.edge.next(random), 1; e != nil; e, links = e.next(random), links+1 {
			if links == maxRouteLinks {
				trips.Cut++
				break
			}
			out.WriteString(" " + e.id)
		}
		out.WriteString("\"/>\n    </vehicle>\n")
	}
	out.WriteString("</routes>\n")
	return trips, out.Flush()
}

// departures draws, by thinning, the times at which trips begin, in order. The
// model's sinusoid holds at an entry's stop line, one travel time later.
func (s *Scenario) departures(random *rand.Rand, duration float64) ([]departure, error) {
	var entries []*edge
	var expected float64
	for _, e := range s.edges {
		if e.flow() > 0 && e.link.IsEntry() {
			entries = append(entries, e)
			expected += e.link.Flow * duration / secondsPerHour
		}
	}
	if expected > maxTrips {
		return nil, fmt.Errorf("the flows make %.3g trips in %g s, and the limit is %d; lower the flows or the duration", expected, duration, maxTrips)
	}
	var all []departure
	for _, e := range entries {
		// A larger amplitude would need a negative flow.
		amplitude := min(e.link.ArrivalAmplitude, e.link.Flow)
		peak := e.link.Flow + amplitude
		gap := func() float64 { return random.ExpFloat64() * secondsPerHour / peak }
		for time := gap(); time < duration; time += gap() {
			arrival := (time + e.length/e.speed) / s.network.Cycle
			if random.Float64()*peak < e.link.Flow+amplitude*math.Cos(2*math.Pi*(arrival-e.link.ArrivalPhase)) {
				all = append(all, departure{time, e})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b departure) int { return cmp.Compare(a.time, b.time) })
	return all, nil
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
