package sumo

import (
	"cmp"
	"math"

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
