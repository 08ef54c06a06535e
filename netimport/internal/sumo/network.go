package sumo

import (
	"context"
	"errors"
	"math"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/model"
)

// platoons fade as SUMO's drivers spread out.
var platoons = model.Platoons{Dispersion: 0.15, Threshold: 0.01}

// A builder makes the model's network from a scenario.
type builder struct {
	*scenario
	*traffic
	n *model.Network
	// perHour turns a count over the period into a flow.
	perHour float64
	project orb.Projection

	// These are positions in the lists of n. Ids equal them.
	intersections map[*junction]int
	links, exits  map[*edge]int

	movements  []*movement
	movementOf map[*connection]*movement
}

func (s *scenario) network(ctx context.Context) (*model.Network, error) {
	streams, err := s.streams(ctx)
	if err != nil {
		return nil, err
	}
	if len(streams) == 0 {
		s.notices.Say("there is no traffic, so every plan is as good as any other; give --routes, or check --begin and --end")
	}
	s.notePeak()
	b := &builder{
		scenario: s, traffic: countTraffic(streams, len(s.edges)), perHour: 3600 / s.period(),
		intersections: map[*junction]int{}, links: map[*edge]int{}, exits: map[*edge]int{}, movementOf: map[*connection]*movement{},
	}
	b.n = &model.Network{DriveOnLeft: s.leftHand, Platoons: platoons, Imported: new(model.Imported), Traffic: model.Traffic{
		CriticalGap: criticalGap, Trips: b.all.count * b.perHour, Period: s.period(), Spacing: roundTo(b.all.length+b.all.minGap, 100),
	}}
	b.project, b.n.Imported.LocalCoordinates = s.toDegrees()
	roads := b.addRoads()
	if len(b.n.Links) == 0 {
		return nil, errors.New("the network has no road for vehicles; check that it is the right file")
	}
	if err := b.checkSignals(); err != nil {
		return nil, err
	}
	for _, e := range roads {
		b.addTurns(e)
		b.findMovements(e)
	}
	b.addLaneGroups()
	b.addSignals()
	b.addFeeds(streams)
	return b.n.WithTiming(nil)
}

// addRoads adds the edges that the vehicles may use, and returns those that are links.
func (b *builder) addRoads() (links []*edge) {
	ledInto := make(map[*edge]*connection)
	for _, e := range b.edges {
		for _, t := range b.openTurns(e) {
			ledInto[t.to] = t.first(b.classes)
		}
	}
	for _, e := range b.edges {
		if e.function != "" || e.limit(b.classes) == 0 {
			continue
		}
		link := b.link(e, ledInto[e])
		if !link.IsEntry() && len(b.openTurns(e)) == 0 {
			b.exits[e] = len(b.n.Exits)
			b.n.Exits = append(b.n.Exits, model.Exit{From: link.From, Length: link.Length, TravelTime: link.TravelTime, Road: link.Road})
			continue
		}
		link.ID, link.To = model.LinkID(len(b.n.Links)), b.intersection(e.to)
		b.links[e], b.n.Links, links = len(b.n.Links), append(b.n.Links, link), append(links, e)
	}
	return links
}

func (b *builder) openTurns(e *edge) (open []*turn) {
	for _, t := range e.turns {
		if t.first(b.classes) != nil {
			open = append(open, t)
		}
	}
	return open
}

// link describes an edge with the junction before it, across which wayIn
// leads. Without one, it is an entry.
func (b *builder) link(e *edge, wayIn *connection) model.Link {
	t := b.byEdge[e.index]
	link := model.Link{From: model.Source, Flow: t.crossing * b.perHour, Road: b.road(e)}
	length, seconds := e.length(), e.length()/e.limit(b.classes)
	switch {
	case t.turningIn > 0:
		length, seconds = length+t.junctionLength/t.turningIn, seconds+t.junctionSeconds/t.turningIn
		link.SinkRatio = min(t.ending/t.turningIn, 1)
	case wayIn != nil:
		length, seconds = length+wayIn.length, seconds+wayIn.seconds
	}
	if t.crossing > 0 {
		seconds += t.dwell / t.crossing
	}
	if wayIn != nil {
		link.From, link.SourceFlow = b.intersection(e.from), t.starting*b.perHour
	}
	link.Length, link.TravelTime = roundTo(length, 100), roundTo(seconds, 1e3)
	return link
}

func (b *builder) road(e *edge) model.Road {
	road := model.Road{Name: e.name, Ref: e.id, Class: e.class(), Lanes: len(b.openLanes(e)), Roundabout: e.roundabout}
	shape := e.shape
	if len(shape) < 2 {
		shape = orb.LineString{e.from.at, e.to.at}
	}
	for _, p := range shape {
		road.Geometry = append(road.Geometry, b.project(p))
	}
	return road
}

// openLanes returns the lanes that the vehicles may use, from the kerb.
func (b *builder) openLanes(e *edge) (open []*lane) {
	for _, l := range e.lanes {
		if l.allowed&b.classes != 0 {
			open = append(open, l)
		}
	}
	return open
}

func (b *builder) intersection(j *junction) model.IntersectionID {
	if _, ok := b.intersections[j]; !ok {
		at := b.project(j.at)
		b.intersections[j] = len(b.n.Intersections)
		b.n.Intersections = append(b.n.Intersections, model.Intersection{ID: model.IntersectionID(len(b.n.Intersections)), Lon: at[0], Lat: at[1], Ref: j.id})
	}
	return model.IntersectionID(b.intersections[j])
}

func (b *builder) addTurns(e *edge) {
	from := model.LinkID(b.links[e])
	for _, t := range b.openTurns(e) {
		ratio := 0.0
		if crossing := b.byEdge[e.index].crossing; crossing > 0 {
			ratio = min(b.on(t).count()/crossing, 1)
		}
		if exit, ok := b.exits[t.to]; ok {
			b.n.Exits[exit].Turns = append(b.n.Exits[exit].Turns, model.ExitTurn{From: from, Ratio: ratio})
		} else {
			b.n.Turns = append(b.n.Turns, model.Turn{From: from, To: model.LinkID(b.links[t.to]), Ratio: ratio})
		}
	}
}

// roundTo keeps so many parts of a unit.
func roundTo(value, parts float64) float64 { return math.Round(value*parts) / parts }

// criticalGap, in seconds, gives the flow that SUMO's drivers make across one
// or two oncoming lanes. They leave their foes more room than real ones do.
const criticalGap = 6.5
