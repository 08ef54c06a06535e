package junction

import (
	"slices"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// Sign returns the sign that traffic meets at the end of an edge, if there is
// one within reach metres and the junction has no signal.
func (l *Layout) Sign(edge int, reach float64) model.Control {
	if l.Signal[l.Edges[edge].To] {
		return ""
	}
	return signs{l.Map, reach}.at(edge)
}

// signs reads those that stand within reach metres of a junction.
type signs struct {
	*streets.Map
	reach float64
}

// govern reports whether some road into a node has a sign.
func (s signs) govern(node int) bool {
	return slices.ContainsFunc(s.In(node), func(edge int) bool { return s.at(edge) != "" })
}

func (s signs) at(edge int) model.Control {
	node := s.Edges[edge].To
	for _, other := range s.In(node) {
		if sign, ok := s.signBefore(other); ok && sign.Has("stop", "all") {
			return model.Stop
		}
	}
	if sign, ok := s.signBefore(edge); ok {
		return controlOf(sign)
	}
	switch n := s.Nodes[node]; {
	case n.Has("highway", "mini_roundabout"):
		return model.GiveWay
	case n.Has("highway", "stop") && !n.Has("stop", "minor"):
		return model.Stop
	case controlOf(n) != "" && s.isMinor(edge):
		return controlOf(n)
	}
	return ""
}

func controlOf(n osmimport.Node) model.Control {
	switch {
	case n.Has("highway", "stop"):
		return model.Stop
	case n.Has("highway", "give_way"):
		return model.GiveWay
	}
	return ""
}

// signBefore returns the last sign on an edge that is meant for the junction at
// its end. One that states no direction is for the nearer end of a two-way road.
func (s signs) signBefore(edge int) (osmimport.Node, bool) {
	e := &s.Edges[edge]
	startsAtJunction := e.From != osmimport.Outside && s.Arms(e.From) >= 3
	for _, mark := range slices.Backward(e.Marks) {
		rest := e.Length - mark.Distance
		if rest > s.reach {
			break
		}
		ours, known := faces(mark)
		if !known {
			ours = !mark.SideRoad && (s.IsOneWay(edge) || !startsAtJunction || rest <= mark.Distance)
		}
		if ours && controlOf(mark.Node) != "" {
			return mark.Node, true
		}
	}
	return osmimport.Node{}, false
}

// isMinor reports whether another road into the same node has a higher class
// than an edge, or the same class and goes straight on where the edge does not.
func (s signs) isMinor(edge int) bool {
	node := s.Edges[edge].To
	standing := func(in int) int {
		standing := 2 * int(streets.RankOf(s.Last(in).Class))
		if slices.ContainsFunc(s.Out(node), func(out int) bool { return signal.KindOf(geom.Turn(s.End[in], s.Start[out])) == model.Through }) {
			standing++
		}
		return standing
	}
	own := standing(edge)
	return slices.ContainsFunc(s.In(node), func(other int) bool { return standing(other) > own })
}
