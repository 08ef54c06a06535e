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
	node := l.Edges[edge].To
	if l.Signal[node] {
		return ""
	}
	for _, other := range l.In(node) {
		if sign, ok := l.signBefore(other, reach); ok && sign.Has("stop", "all") {
			return model.Stop
		}
	}
	if sign, ok := l.signBefore(edge, reach); ok {
		return controlOf(sign)
	}
	switch n := l.Nodes[node]; {
	case n.Has("highway", "mini_roundabout"):
		return model.GiveWay
	case n.Has("highway", "stop") && !n.Has("stop", "minor"):
		return model.Stop
	case controlOf(n) != "" && l.isMinor(edge):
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
func (l *Layout) signBefore(edge int, reach float64) (osmimport.Node, bool) {
	e := &l.Edges[edge]
	startsAtJunction := e.From != osmimport.Outside && l.Arms(e.From) >= 3
	for _, mark := range slices.Backward(e.Marks) {
		rest := e.Length - mark.Distance
		if rest > reach {
			break
		}
		ours, known := faces(mark)
		if !known {
			ours = !mark.SideRoad && (l.IsOneWay(edge) || !startsAtJunction || rest <= mark.Distance)
		}
		if ours && controlOf(mark.Node) != "" {
			return mark.Node, true
		}
	}
	return osmimport.Node{}, false
}

// isMinor reports whether another road into the same node has a higher class
// than an edge, or the same class and goes straight on where the edge does not.
func (l *Layout) isMinor(edge int) bool {
	node := l.Edges[edge].To
	standing := func(in int) int {
		standing := 2 * int(streets.RankOf(l.Last(in).Class))
		if slices.ContainsFunc(l.Out(node), func(out int) bool { return signal.KindOf(geom.Turn(l.End[in], l.Start[out])) == model.Through }) {
			standing++
		}
		return standing
	}
	own := standing(edge)
	return slices.ContainsFunc(l.In(node), func(other int) bool { return standing(other) > own })
}
