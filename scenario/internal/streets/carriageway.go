package streets

import (
	"slices"
	"strings"
	"unicode"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/osmimport"
)

// IsCarriageway reports whether an edge may be one side of a divided road.
func (m *Map) IsCarriageway(edge int) bool {
	return m.IsOneWay(edge) && !IsSlip(m.Last(edge)) && !m.Last(edge).Roundabout
}

// AreOneRoad reports whether two spans have one class, and one name but for the
// words that tell the sides of a road apart.
func AreOneRoad(a, b *osmimport.Span) bool {
	return a.Class == b.Class && (a.Name == b.Name || slices.Equal(nameWithoutSide(a.Name), nameWithoutSide(b.Name)))
}

var sideWords = strings.Fields(`n s e w nb sb eb wb north south east west northbound southbound eastbound westbound
	nord sud süd est ost ouest ovest norte sur sul este leste oeste`)

func nameWithoutSide(name string) []string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return slices.DeleteFunc(words, func(word string) bool { return slices.Contains(sideWords, word) })
}

// IsHairpin reports whether the turn between two edges that meet goes back round
// the tip of a median or of a slip road's island, which the map allows and no driver does.
func (m *Map) IsHairpin(in, out int) bool {
	if !m.IsOneWay(in) && !m.IsOneWay(out) || len(m.Edges[in].Geometry) == 0 || len(m.Edges[out].Geometry) == 0 {
		return false
	}
	const right, sharp = 90, 125 // degrees
	from, to := m.Last(in), m.First(out)
	isTip := m.Arms(m.Edges[in].To) == 3
	isSlip := func(edge int, s *osmimport.Span) bool { return m.IsOneWay(edge) && (IsSlip(s) || s.Name == "") }
	switch bend := geom.Bend(m.End[in], m.Start[out]); {
	case bend > signal.UTurnAngle:
		return true
	case from.Roundabout || to.Roundabout:
		return false
	case m.IsOneWay(in) && m.IsOneWay(out) && AreOneRoad(from, to) && (isTip || from.Name != ""):
		return bend > sharp || isTip && bend > right/2 && m.bendFurtherOut(in, out) > sharp
	case isTip && (isSlip(in, from) || isSlip(out, to)):
		return bend > sharp
	}
	return false
}

// bendFurtherOut is the bend of a turn as seen past the flare of its junction.
func (m *Map) bendFurtherOut(in, out int) float64 {
	const flare = 40 // metres
	before, after := &m.Edges[in], &m.Edges[out]
	node := after.Geometry[0]
	return geom.Bend(geom.Bearing(geom.Along(before.Geometry, max(0, before.Length-flare)), node), geom.Bearing(node, geom.Along(after.Geometry, flare)))
}
