package movement

import (
	"cmp"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// A side is where a move goes, as the arrows on a road see it.
type side int

const (
	left side = iota
	ahead
	right
)

// followArrows gives the moves from an edge the lanes whose arrows point their
// way, and drops those that no arrow allows.
func (f *Finder) followArrows(edge int) {
	lanes := f.layout.Last(edge).Markings.Lanes()
	if len(lanes) == 0 || len(f.moves) < 2 || f.areArrowsForLater(edge) {
		return
	}
	sides, lean := sidesOf(f.moves, lanes)
	served, allPoint := lanesBySide(lanes, sides, lean)
	// An arrow that points at no road is for a driveway, or for a junction further on.
	if !allPoint && !f.layout.Signal[f.layout.Edges[edge].To] {
		return
	}
	outermost := [...][]int{left: {0}, ahead: {len(lanes) / 2}, right: {len(lanes) - 1}}
	for i := range f.moves {
		m := &f.moves[i]
		switch m.Lanes = served[sides[i]]; {
		case m.Lanes != nil:
		case signal.KindOf(m.Angle) == model.Through && served[ahead] != nil:
			m.Lanes = served[ahead]
		case !allPoint || f.escapesArrows(edge, m):
			m.Lanes = outermost[sides[i]]
		}
	}
	if slices.ContainsFunc(f.moves, func(m Move) bool { return m.Lanes != nil }) {
		f.moves = slices.DeleteFunc(f.moves, func(m Move) bool { return m.Lanes == nil })
	}
}

// areArrowsForLater reports whether the arrows of an edge run on past its end,
// or show the ways out of a roundabout.
func (f *Finder) areArrowsForLater(edge int) bool {
	l := f.layout
	last, hasSignal := l.Last(edge), l.Signal[l.Edges[edge].To]
	return last.Roundabout || slices.ContainsFunc(f.moves, func(m Move) bool {
		next := l.First(m.Edge)
		runsOn := next.Way == last.Way || !hasSignal && next.Markings == last.Markings
		return next.Roundabout || runsOn && signal.KindOf(m.Angle) == model.Through
	})
}

// escapesArrows reports whether a move takes a slip road, which needs no arrow,
// or meets other arrows within the junction.
func (f *Finder) escapesArrows(edge int, m *Move) bool {
	l := f.layout
	return streets.IsSlip(l.First(append(slices.Clip(m.Inner), m.Edge)[0])) && !streets.IsSlip(l.Last(edge)) ||
		slices.ContainsFunc(m.Inner, func(e int) bool {
			markings := l.Last(e).Markings
			return markings != "" && markings != l.Last(edge).Markings && signal.KindOf(geom.Turn(l.End[edge], l.End[e])) == model.Through
		})
}

// sidesOf places each move against the straightest, and says which way that
// leans. A through arrow shows that the road goes on even round a wider bend.
func sidesOf(moves []Move, lanes []osmimport.Arrows) (sides []side, lean side) {
	const widerBend = 70 // degrees
	straightest := slices.MinFunc(moves, func(a, b Move) int { return cmp.Compare(math.Abs(a.Angle), math.Abs(b.Angle)) }).Angle
	middle := 0.0
	if signal.KindOf(straightest) == model.Through || slices.ContainsFunc(lanes, isThrough) && math.Abs(straightest) < widerBend {
		middle = straightest
	}
	for _, m := range moves {
		sides = append(sides, ahead+side(cmp.Compare(m.Angle, middle)))
	}
	return sides, ahead + side(cmp.Compare(middle, 0))
}

func isThrough(lane osmimport.Arrows) bool { return lane&osmimport.ArrowThrough != 0 }

// lanesBySide lists the lanes that serve each side, and reports whether every
// arrow points at some move.
func lanesBySide(lanes []osmimport.Arrows, sides []side, lean side) (served [3][]int, allPoint bool) {
	var unmarked []int
	for lane, arrows := range lanes {
		if arrows == 0 {
			unmarked = append(unmarked, lane)
		}
	}
	goesOn := unmarked != nil || slices.ContainsFunc(lanes, isThrough)
	allPoint = true
	for lane, arrows := range lanes {
		for _, a := range arrowSides {
			if arrows&a.arrow == 0 {
				continue
			}
			towards := []side{a.side}
			// At a fork, the straightest way has the arrow of its side.
			if !goesOn && (!slices.Contains(sides, a.side) || a.isSlight && a.side == lean) {
				towards = append(towards, ahead)
			}
			allPoint = allPoint && slices.ContainsFunc(towards, func(s side) bool { return slices.Contains(sides, s) })
			for _, s := range towards {
				served[s] = slices.Compact(append(served[s], lane))
			}
		}
	}
	if unmarked != nil {
		// Unmarked lanes go on, and the outermost make the turns that have no lane of their own.
		served[ahead] = slices.Sorted(slices.Values(append(served[ahead], unmarked...)))
		for s, lane := range map[side]int{left: unmarked[0], right: unmarked[len(unmarked)-1]} {
			if served[s] == nil {
				served[s] = []int{lane}
			}
		}
	}
	return served, allPoint
}

var arrowSides = [...]struct {
	arrow    osmimport.Arrows
	side     side
	isSlight bool
}{
	{osmimport.ArrowLeft, left, false}, {osmimport.ArrowSlightLeft, left, true}, {osmimport.ArrowThrough, ahead, false},
	{osmimport.ArrowSlightRight, right, true}, {osmimport.ArrowRight, right, false},
}
