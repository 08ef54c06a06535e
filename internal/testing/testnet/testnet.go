// Package testnet makes small networks whose right answers can be worked by hand.
package testnet

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/model"
)

const (
	speed           = 13.4 // metres a second
	metresPerDegree = orb.EarthRadius * math.Pi / 180
)

// Arterial returns a one-way street with 400 veh/h and a cycle of 60 s, and with
// no geometry, phases or exits. Link i ends at signal i+1. Link 0 is the entry,
// and the others take the given times in seconds. No two green splits are alike.
func Arterial(travelTimes ...float64) *model.Network {
	n := &model.Network{Cycle: 60}
	from, east := model.Source, 0.0
	for i, seconds := range append([]float64{0}, travelTimes...) {
		id, link := model.IntersectionID(i+1), model.LinkID(i)
		east += seconds * speed
		n.Intersections = append(n.Intersections, model.Intersection{ID: id, Lon: east / metresPerDegree, Signal: true})
		n.Links = append(n.Links, model.Link{
			ID: link, From: from, To: id, Length: seconds * speed, TravelTime: seconds,
			GreenSplit: math.Mod(0.37*float64(i), 1), Flow: 400,
		})
		if i > 0 {
			n.Turns = append(n.Turns, model.Turn{From: link - 1, To: link, Ratio: 1})
		}
		from = id
	}
	return n
}

// GreenWave returns the offsets at which the middles of an [Arterial]'s greens
// lie one travel time apart, the first at time zero.
func GreenWave(n *model.Network) []float64 {
	offsets := make([]float64, len(n.Links))
	var clock float64
	for i, link := range n.Links {
		clock += link.TravelTime
		offsets[i] = math.Mod(1+clock/n.Cycle-link.GreenSplit, 1)
	}
	return offsets
}

// Crossing returns one signal with four arms of 200 m and a cycle of 60 s. Entry
// link i and exit i lie east, north, west and south for i from 0 to 3. Each entry
// has 150 veh/h, of which half go straight on and a quarter turn each way.
func Crossing() *model.Network {
	const length, reach = 200, 200 / metresPerDegree
	n := &model.Network{Cycle: 60, Intersections: []model.Intersection{{ID: 1, Signal: true}}}
	for i, end := range []orb.Point{{reach, 0}, {0, reach}, {-reach, 0}, {0, -reach}} {
		n.Links = append(n.Links, model.Link{
			ID: model.LinkID(i), From: model.Source, To: 1, Length: length, TravelTime: length / speed,
			GreenSplit: 0.5 * float64(i%2), Flow: 150, Road: model.Road{Geometry: orb.LineString{end, {}}},
		})
		exit := model.Exit{From: 1, Length: length, TravelTime: length / speed, Road: model.Road{Geometry: orb.LineString{{}, end}}}
		for k, ratio := range []float64{0.25, 0.5, 0.25} {
			exit.Turns = append(exit.Turns, model.ExitTurn{From: model.LinkID((i + k + 1) % 4), Ratio: ratio})
		}
		n.Exits = append(n.Exits, exit)
	}
	return n
}

// Solution returns a solution with the given offsets, one for each signal, and no proof.
func Solution(n *model.Network, offsets []float64) *model.Solution {
	s := &model.Solution{}
	for _, node := range n.Intersections {
		if node.Signal {
			offset := offsets[len(s.Offsets)]
			s.Offsets = append(s.Offsets, model.Offset{ID: node.ID, Fraction: offset, Seconds: offset * n.Cycle})
		}
	}
	return s
}
