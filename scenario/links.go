package scenario

import (
	"slices"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
)

const kmhPerMetreASecond = 3.6

// intersectionAt returns the intersection that a node belongs to.
func (b *builder) intersectionAt(node int) model.IntersectionID {
	if node == osmimport.Outside {
		return model.Source
	}
	return model.IntersectionID(b.layout.Nodes[b.layout.Lead[node]].ID)
}

func (b *builder) addExits() {
	for edge := range b.layout.Edges {
		if b.layout.Edges[edge].To == osmimport.Outside && !b.layout.Barred[edge] {
			b.exits = append(b.exits, edge)
		}
	}
	b.network.Exits = slices.Grow(b.network.Exits, len(b.exits))
	for _, edge := range b.exits {
		e := &b.layout.Edges[edge]
		b.network.Exits = append(b.network.Exits, model.Exit{
			From: b.intersectionAt(e.From), Length: e.Length, TravelTime: b.travelTime(edge), Road: b.road(edge),
		})
	}
}

// addLinks makes a link of each of some edges.
func (b *builder) addLinks(edges []int) {
	links := make([]model.Link, len(edges))
	const batch = 4096
	parallel.For(0, (len(edges)+batch-1)/batch, func(_, task int) {
		for i := task * batch; i < min((task+1)*batch, len(edges)); i++ {
			b.setLink(&links[i], edges[i])
		}
	})
	b.numberLinks(links, edges)
	b.network.Links = links
}

func (b *builder) setLink(l *model.Link, edge int) {
	e := &b.layout.Edges[edge]
	l.From, l.To = b.intersectionAt(e.From), b.intersectionAt(e.To)
	l.Length, l.TravelTime, l.Road = e.Length, b.travelTime(edge), b.road(edge)
	if b.Timing == TimingBearing {
		l.GreenSplit = fraction(b.layout.End[edge] / 180)
	}
	if b.Signals != SignalsAll {
		l.Control = b.layout.Sign(edge, b.SignalReach)
	}
	if l.IsEntry() {
		b.setEntryFlow(l, edge)
	}
}

// numberLinks gives each link the rank of its edge on the map as it was read,
// so that files of measurements stay valid under other signals. Pieces and
// copies of edges get the ids after those.
func (b *builder) numberLinks(links []model.Link, edges []int) {
	const taken = -1
	ids := make([]model.LinkID, len(b.streets.Edges))
	var next model.LinkID
	for e := range ids {
		if ids[e] = taken; b.streets.Edges[e].To != osmimport.Outside {
			ids[e] = next
			next++
		}
	}
	for i, edge := range edges {
		if edge < len(ids) && ids[edge] != taken {
			links[i].ID, ids[edge] = ids[edge], taken
		} else {
			links[i].ID = next
			next++
		}
	}
}

func (b *builder) road(edge int) model.Road {
	e, main := &b.layout.Edges[edge], b.layout.Main(edge)
	r := model.Road{
		Name: main.Name, Class: main.Class, Roundabout: main.Roundabout,
		Lanes: b.lanes(edge), Geometry: e.Geometry, Ways: make([]int64, len(e.Spans)),
	}
	for i := range e.Spans {
		r.Ways[i] = int64(e.Spans[i].Way)
	}
	return r
}

func (b *builder) travelTime(edge int) float64 {
	e := &b.layout.Edges[edge]
	if b.Speeds == Uniform {
		return e.Length / b.Speed
	}
	var seconds float64
	for i := range e.Spans {
		s := &e.Spans[i]
		speed := s.MaxSpeed
		if speed == 0 {
			speed = b.ClassSpeeds.of(s) / kmhPerMetreASecond
		}
		seconds += s.Length / speed
	}
	return seconds
}
