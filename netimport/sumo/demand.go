package sumo

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
)

// demand is the content of the route files. What SUMO would draw at random
// counts with its expected value.
type demand struct {
	// begin and end bound the departures that count; first and last are the outermost of them.
	begin, end, first, last float64
	// departures counts them by the quarter of an hour.
	departures map[int]float64

	types          map[string]vehicleType
	routes         map[string][]route
	stoppingPlaces map[place]*lane
	zones          map[string]zone
	journeys       []*journey
	journeyOf      map[journeyKey]*journey
	// paths lets equal routes share their memory, and their journeys.
	paths map[string]*path
}

// A journey is all vehicles that go one way. Its mix counts them.
type journey struct {
	// id is that of the first.
	id   string
	path *path
	mix
	// dwell sums the seconds that they stand at stops, by edge.
	dwell map[*edge]float64
}

type journeyKey struct {
	path *path
	// vehicleType tells apart those that may be routed differently.
	vehicleType string
}

func newDemand(config *sumoxml.Config, o Options) demand {
	d := demand{
		begin: *cmp.Or(o.Begin, &config.Begin), end: *cmp.Or(o.End, &config.End), first: math.Inf(1), last: math.Inf(-1),
		departures: map[int]float64{}, types: map[string]vehicleType{}, routes: map[string][]route{}, stoppingPlaces: map[place]*lane{},
		zones: map[string]zone{}, journeyOf: map[journeyKey]*journey{}, paths: map[string]*path{},
	}
	d.addBuiltInTypes(config)
	return d
}

// readVehicles takes a vehicle, a trip or a flow, and the times of a flow that states none.
func (s *scenario) readVehicles(e *sumoxml.Element, begin, end float64) {
	var d departures
	switch e.Name {
	case "flow":
		d = s.readFlow(e, begin, end)
	case "vehicle", "trip":
		e.Require("depart")
		d.first = s.departure(e, "depart", 0)
		d.last, d.count = d.first, 1
	default:
		s.skip(e)
		return
	}
	if !(d.count > 0 && d.first >= s.begin && d.first < s.end) {
		s.notices.Add("vehicles and flows left out, with no departure between begin and end", e.Text("id"))
		return
	}
	typeID := cmp.Or(e.Text("type"), "DEFAULT_VEHTYPE")
	var queued mix
	for _, f := range s.typeNamed(e, typeID).mix {
		if f.class&unqueued != 0 {
			s.notices.Add("bicycles and flows of them, which the model leaves out", e.Text("id"))
		} else if f.count > 0 {
			queued = append(queued, f)
		}
	}
	if len(queued) == 0 {
		return
	}
	s.noteDepartures(d)
	stops := s.readStops(e)
	for _, r := range s.routesOf(e, stops) {
		count := s.config.Scale * d.count * r.probability
		if count == 0 {
			continue
		}
		j := s.journey(journeyKey{r.path, typeID}, e.Text("id"))
		for _, f := range queued {
			j.add(f.class, f.vehicle, count*f.count)
		}
		j.addStops(r.stops, count*queued.count())
		j.addStops(stops, count*queued.count())
	}
}

func (d *demand) journey(key journeyKey, id string) *journey {
	if d.journeyOf[key] == nil {
		d.journeyOf[key] = &journey{id: id, path: key.path}
		d.journeys = append(d.journeys, d.journeyOf[key])
	}
	return d.journeyOf[key]
}

func (j *journey) addStops(stops []stop, count float64) {
	for _, stop := range stops {
		if j.dwell == nil {
			j.dwell = make(map[*edge]float64)
		}
		j.dwell[stop.edge] += count * stop.seconds
	}
}

// departures are spread evenly from the first to the last.
type departures struct{ first, last, count float64 }

func (s *scenario) departure(e *sumoxml.Element, key string, fallback float64) float64 {
	switch e.Text(key) {
	case "triggered", "containerTriggered", "split":
		s.notices.Add("vehicles that wait for a load, counted as leaving at the beginning", e.Text("id"))
		return s.begin
	case "begin", "now":
		return s.config.Begin
	}
	return e.Time(key, fallback)
}

// readFlow returns those departures of a flow that count.
func (s *scenario) readFlow(e *sumoxml.Element, begin, end float64) departures {
	const day = 86400
	begin = s.departure(e, "begin", begin)
	if math.IsInf(end, 0) {
		end = begin + day
	}
	end = e.Time("end", end)
	rate, isRandom := flowRate(e)
	switch number := e.Number("number", 0); {
	case !e.Has("number"):
	case number == 0 || end < begin:
		return departures{}
	case rate > 0:
		end = begin + number/rate
	case end == begin:
		return departures{begin, begin, number}
	default:
		rate = number / (end - begin)
	}
	from, to := max(begin, s.begin), min(end, s.end)
	if isRandom {
		return departures{from, to, rate * (to - from)}
	}
	before := func(t float64) float64 { return math.Ceil((t-begin)*rate - 1e-6) }
	return departures{from, to, before(to) - before(from)}
}

// flowRate returns vehicles a second, or 0 if the flow states only their number.
func flowRate(e *sumoxml.Element) (rate float64, isRandom bool) {
	if text, ok := strings.CutPrefix(e.Text("period"), "exp("); ok {
		if rate, ok = sumoxml.ParseNumber(strings.TrimSuffix(text, ")")); !ok || rate < 0 {
			e.Failf("period is %.40q; write it as exp(vehicles a second)", e.Text("period"))
		}
		return rate, true
	}
	switch {
	case e.Has("period"):
		const shortest = 1e-3
		period := e.Time("period", 1)
		if period < shortest {
			e.Failf("period is %g; give a positive number of seconds", period)
		}
		return 1 / max(period, shortest), false
	case e.Has("probability"):
		return e.Number("probability", 0), true
	case !e.Has("vehsPerHour") && !e.Has("perHour") && !e.Has("number"):
		e.Failf("it does not say how many vehicles leave; add number, period, vehsPerHour or probability")
	}
	return e.Number("vehsPerHour", e.Number("perHour", 0)) / 3600, false
}

const quarter = 900

func (d *demand) noteDepartures(of departures) {
	d.first, d.last = min(d.first, of.first), max(d.last, of.last)
	const week = 7 * 96
	first := int(of.first / quarter)
	if of.last <= of.first {
		d.departures[first] += of.count
		return
	}
	for q := first; q < first+week && float64(q)*quarter < of.last; q++ {
		within := min(of.last, float64(q+1)*quarter) - max(of.first, float64(q)*quarter)
		d.departures[q] += of.count * within / (of.last - of.first)
	}
}

// period returns how long the demand lasts: the whole minutes from the first
// departure to the last, within begin and end.
func (d *demand) period() float64 {
	const minute = 60
	if d.first > d.last {
		return 3600
	}
	from := max(d.begin, math.Floor(d.first/minute)*minute)
	return max(min(d.end, math.Ceil(d.last/minute)*minute)-from, min(minute, d.end-d.begin), 1)
}

// notePeak warns of a long demand whose mean hides its busiest hour.
func (s *scenario) notePeak() {
	const uneven = 1.25
	peak, start, total := 0.0, 0, 0.0
	for _, q := range slices.Sorted(maps.Keys(s.departures)) {
		total += s.departures[q]
		if hour := s.departures[q] + s.departures[q+1] + s.departures[q+2] + s.departures[q+3]; hour > peak {
			peak, start = hour, q*quarter
		}
	}
	if mean := total * 3600 / s.period(); peak > uneven*mean {
		s.notices.Say(fmt.Sprintf("flows are means over %g s, with %.0f departures an hour; to time the busiest hour, with %.0f, give --begin %d --end %d",
			s.period(), mean, peak, start, start+3600))
	}
}
