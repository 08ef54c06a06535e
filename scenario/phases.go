package scenario

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/streets"
	"github.com/osmnet/osmnet/scenario/internal/timing"
)

// setTiming sets the green splits that depend on flows or on measurements.
func (b *builder) setTiming() error {
	if b.Timing == TimingWebster {
		if err := b.setPlans(); err != nil {
			return err
		}
	}
	return b.measureSplits()
}

func (b *builder) setPlans() error {
	n := b.network
	p := newPlanner(n, &b.Options)
	for i, site := range p.sites() {
		if site != nil {
			n.Intersections[i].Phases = p.phases(site)
		}
	}
	t, err := p.retime(b.Cycle)
	if err != nil {
		return err
	}
	for _, plan := range t.Plans {
		n.Intersections[p.index.Intersection(plan.ID)].Phases = plan.Phases
		for _, phase := range plan.Phases {
			for _, id := range phase.Links {
				p.link(id).GreenSplit = model.GreenSplit(plan.Phases, id)
			}
		}
	}
	b.reportOverloads(p.overloads())
	return nil
}

// A site is a signal's junction, with the links behind its approaches and exits.
type site struct {
	timing.Junction
	// links lists the links of each approach: several, if some are copies.
	links [][]model.LinkID
}

// sites returns the site of each intersection that has a signal, and nil for the others.
func (p *planner) sites() []*site {
	n := p.network
	sites := make([]*site, len(n.Intersections))
	for i := range n.Intersections {
		if x := &n.Intersections[i]; x.Signal {
			sites[i] = &site{Junction: timing.Junction{Centre: orb.Point{x.Lon, x.Lat}, DriveOnLeft: n.DriveOnLeft}}
		}
	}
	siteOf, approachOf := make([]*site, len(n.Links)), make([]int, len(n.Links))
	for i := range n.Links {
		if s := sites[p.index.Intersection(n.Links[i].To)]; s != nil {
			siteOf[i], approachOf[i] = s, s.addApproach(&n.Links[i])
		}
	}
	addMovement := func(from model.LinkID, onto orb.LineString) {
		if i := p.index.Link(from); siteOf[i] != nil && len(onto) > 0 {
			siteOf[i].addMovement(approachOf[i], onto)
		}
	}
	for _, t := range n.Turns {
		addMovement(t.From, p.link(t.To).Geometry)
	}
	for _, exit := range n.Exits {
		for _, t := range exit.Turns {
			addMovement(t.From, exit.Geometry)
		}
	}
	return sites
}

// sameRoad tells copies of a link from other links.
func sameRoad(a, b orb.LineString) bool { return len(a) > 0 && slices.Equal(a, b) }

func (s *site) addApproach(l *model.Link) int {
	i := slices.IndexFunc(s.Approaches, func(a timing.Approach) bool { return sameRoad(a.Geometry, l.Geometry) })
	if i < 0 {
		i = len(s.Approaches)
		s.Approaches = append(s.Approaches, timing.Approach{Geometry: l.Geometry, Slip: streets.IsSlipClass(l.Class)})
		s.links = append(s.links, nil)
	}
	s.links[i] = append(s.links[i], l.ID)
	return i
}

func (s *site) addMovement(approach int, onto orb.LineString) {
	exit := slices.IndexFunc(s.Exits, func(known orb.LineString) bool { return sameRoad(known, onto) })
	if exit < 0 {
		exit = len(s.Exits)
		s.Exits = append(s.Exits, onto)
	}
	s.Approaches[approach].Exits = append(s.Approaches[approach].Exits, exit)
}

// phases returns the phases of a site, as yet without greens. A signal that
// has only one for vehicles is there for people on foot, who get the second.
func (p *planner) phases(s *site) []model.Phase {
	loads := make([]float64, len(s.links))
	for i, links := range s.links {
		loads[i] = p.load(links)
	}
	var phases []model.Phase
	for _, approaches := range s.Phases(loads) {
		phase := model.Phase{Yellow: p.Yellow, AllRed: p.AllRed}
		for _, a := range approaches {
			phase.Links = append(phase.Links, s.links[a]...)
		}
		phases = append(phases, phase)
	}
	if len(phases) <= 1 {
		phases = append(phases, model.Phase{Links: []model.LinkID{}, Yellow: p.Yellow, AllRed: p.AllRed})
	}
	return phases
}

// overloads returns the roads whose flow is more than their green can serve.
func (p *planner) overloads() []Overload {
	var overloads []Overload
	for i := range p.network.Intersections {
		for _, phase := range p.network.Intersections[i].Phases {
			for l, flow := range p.roads(phase.Links) {
				if capacity := p.saturation(l) * phase.Green / p.network.Cycle; flow > capacity {
					overloads = append(overloads, Overload{Link: l.ID, Name: l.Name, Flow: flow, Capacity: capacity})
				}
			}
		}
	}
	slices.SortStableFunc(overloads, func(a, b Overload) int { return cmp.Compare(b.Flow/b.Capacity, a.Flow/a.Capacity) })
	return overloads
}

func (b *builder) reportOverloads(overloads []Overload) {
	if b.summary.Overloads = overloads; len(overloads) == 0 {
		return
	}
	worst, name := overloads[0], ""
	if worst.Name != "" {
		name = " (" + worst.Name + ")"
	}
	b.warnf("%s over capacity, where the queue model does not hold; the worst is link %d%s, with %.0f veh/h for a capacity of %.0f; lower the flows or raise --cycle",
		english.Count(len(overloads), "link"), worst.Link, name, worst.Flow, worst.Capacity)
}
