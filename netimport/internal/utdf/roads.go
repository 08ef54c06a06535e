package utdf

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/format/utdffile"
	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/model"
)

const (
	// defaultSpeed is Synchro's 30 mph, in metres a second.
	defaultSpeed = 13.4112
	curveSteps   = 8
)

// A hop is the road from one node of the file to the next.
type hop struct{ from, to int }

// A way is a link or an exit, by its position.
type way struct {
	isExit   bool
	position int
}

// An approach is the end of a link.
type approach struct {
	*utdffile.Approach
	at    *node
	link  model.LinkID
	turns []*turn
}

func (a *approach) String() string { return fmt.Sprintf("%d %s", a.at.ID, a.Direction) }

// A stretch is the hops from one junction or end of a road to the next, through any bends.
type stretch struct {
	first        hop
	length, time float64
	geometry     orb.LineString
}

// addRoads makes a link of each road to a junction, and an exit of each from a junction to an external node.
func (b *builder) addRoads() {
	n := b.network
	for _, record := range b.file.Nodes {
		at := b.nodes[record.ID]
		if !at.isJunction() && at.Type != utdffile.External {
			continue
		}
		for i := range at.Approaches {
			a := &at.Approaches[i]
			if !isOpen(a) {
				continue
			}
			s, end := b.trace(at, a), approach{Approach: a, at: at, link: model.LinkID(len(n.Links))}
			from, road := model.Source, model.Road{Name: a.Name, Ref: end.String(), Lanes: max(cmp.Or(lanesOf(a), a.Lanes), 1), Geometry: s.geometry}
			if b.nodes[s.first.from].isJunction() {
				from = model.IntersectionID(s.first.from)
			}
			switch {
			case at.isJunction():
				b.ways[s.first], b.approaches = way{position: len(n.Links)}, append(b.approaches, end)
				n.Links = append(n.Links, model.Link{
					ID: end.link, From: from, To: model.IntersectionID(at.ID), Length: s.length, TravelTime: s.time, Control: b.signOf(&end), Road: road,
				})
			case from != model.Source:
				b.ways[s.first] = way{isExit: true, position: len(n.Exits)}
				n.Exits = append(n.Exits, model.Exit{From: from, Length: s.length, TravelTime: s.time, Road: road})
			default:
				b.notices.Add("roads left out, since they meet no junction", end.String())
			}
		}
	}
}

func (b *builder) signOf(a *approach) model.Control {
	switch {
	case a.at.signal != nil:
	case a.at.Type == utdffile.Roundabout || a.Sign == utdffile.YieldSign:
		return model.GiveWay
	case a.Sign == utdffile.StopSign:
		return model.Stop
	case a.Sign != utdffile.NoSign:
		b.notices.Add("approaches with an unknown SignControl, read as having no sign", a.String())
	}
	return ""
}

// trace follows an approach upstream. A bend has two neighbours, so it cannot lead in a circle.
func (b *builder) trace(at *node, a *utdffile.Approach) stretch {
	s := stretch{geometry: orb.LineString{b.degrees(at.Point)}}
	for {
		from := b.nodes[a.From]
		s.first, s.geometry = hop{from.ID, at.ID}, append(s.geometry, b.shapeBack(at, a)...)
		length := cmp.Or(a.Distance, math.Hypot(at.X-from.X, at.Y-from.Y))
		s.length, s.time = round(s.length+length, 3), round(s.time+b.travelTime(at, a, length), 3)
		before := slices.IndexFunc(from.Approaches, func(o utdffile.Approach) bool { return o.From != at.ID && isOpen(&o) })
		if from.Type != utdffile.Bend || from.isJunction() || before < 0 {
			slices.Reverse(s.geometry)
			return s
		}
		at, a = from, &from.Approaches[before]
	}
}

// travelTime is the file's, unless that was calculated and does not fit the
// speed: Vistro divides feet by miles an hour.
func (b *builder) travelTime(at *node, a *utdffile.Approach, length float64) float64 {
	driven := length / cmp.Or(a.Speed, defaultSpeed)
	if a.Time == 0 {
		return driven
	}
	if a.TimeIsTyped || a.Speed == 0 || math.Abs(a.Time-driven) <= 0.1*driven+0.1 {
		return a.Time
	}
	b.notices.Add("travel times that do not fit distance and speed, replaced by those that do", fmt.Sprintf("%d %s", at.ID, a.Direction))
	return driven
}

// shapeBack returns the points of a hop against the direction of travel, less
// the first. A curve is a cubic Bézier, whose far control point is in the opposite hop.
func (b *builder) shapeBack(at *node, a *utdffile.Approach) orb.LineString {
	from := b.nodes[a.From]
	var far *utdffile.Point
	if i := slices.IndexFunc(from.Approaches, func(o utdffile.Approach) bool { return o.From == at.ID }); i >= 0 {
		far = from.Approaches[i].Curve
	}
	var line orb.LineString
	if a.Curve != nil || far != nil {
		controls := [4]*utdffile.Point{&at.Point, cmp.Or(a.Curve, &at.Point), cmp.Or(far, &from.Point), &from.Point}
		for step := 1; step < curveSteps; step++ {
			t := float64(step) / curveSteps
			var p utdffile.Point
			for k, weight := range [4]float64{(1 - t) * (1 - t) * (1 - t), 3 * t * (1 - t) * (1 - t), 3 * t * t * (1 - t), t * t * t} {
				p.X, p.Y = p.X+weight*controls[k].X, p.Y+weight*controls[k].Y
			}
			line = append(line, b.degrees(p))
		}
	}
	return append(line, b.degrees(from.Point))
}

// degrees puts the middle of the network at the point 0, 0, where a degree is as long either way.
func (b *builder) degrees(p utdffile.Point) orb.Point {
	at := geom.PlaneAt(orb.Point{}).Unproject(orb.Point{p.X - b.origin.X, p.Y - b.origin.Y})
	return orb.Point{round(at.Lon(), 7), round(at.Lat(), 7)}
}

func round(x float64, decimals int) float64 {
	return math.Round(x*math.Pow10(decimals)) / math.Pow10(decimals)
}
