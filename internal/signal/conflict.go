package signal

import (
	"cmp"
	"slices"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/model"
)

// OpposedAngle is the least angle between approaches that face each other, in degrees.
const OpposedAngle = 135

// Conflict reports whether the paths of two movements at one junction merge or cross.
func (l *Layout) Conflict(a, b int) bool {
	m, o := &l.Movements[a], &l.Movements[b]
	return m.From != o.From && m.Path != Path{} && o.Path != Path{} && m.Path.Meets(o.Path)
}

// Opposed reports whether two links come to a junction from opposite sides.
func (l *Layout) Opposed(a, b int) bool {
	first, second := l.ends[a], l.ends[b]
	return first.known && second.known && geom.Bend(first.heading, second.heading) > OpposedAngle
}

// Clash reports whether two links at one junction cannot share a green. Streets
// that cross never do, even where bans keep their traffic apart. Others do if
// their leading movements can pass each other, since turns give way to those.
func (l *Layout) Clash(a, b int) bool {
	if !l.ends[a].known || !l.ends[b].known {
		return false // An entry at a dead end has no road to cross.
	}
	// A slip lane's bearing says nothing of what it crosses.
	isAcross := geom.Crossing(l.ends[a].heading, l.ends[b].heading) > 180-OpposedAngle
	if isAcross && !isRamp(&l.Network.Links[a].Road) && !isRamp(&l.Network.Links[b].Road) {
		return true
	}
	ours, theirs := l.leading(a), l.leading(b)
	if isAcross {
		ours, theirs = l.AllMovements(a), l.AllMovements(b)
		return slices.ContainsFunc(ours, func(m int) bool { return l.ConflictsWithAny(m, theirs) })
	}
	if l.Opposed(a, b) && l.TurnsAcross(ours[0]) && l.TurnsAcross(theirs[0]) {
		return false
	}
	return !slices.ContainsFunc(ours, func(m int) bool {
		return slices.ContainsFunc(theirs, func(o int) bool { return !l.Conflict(m, o) })
	})
}

// ConflictsWithAny is [Layout.Conflict] with any of some movements.
func (l *Layout) ConflictsWithAny(movement int, others []int) bool {
	return slices.ContainsFunc(others, func(o int) bool { return l.Conflict(movement, o) })
}

// TurnsAcross reports whether a movement crosses oncoming traffic.
func (l *Layout) TurnsAcross(movement int) bool {
	return TurnsAcross(l.Movements[movement].Kind, l.Network.DriveOnLeft)
}

// AllMovements lists the movements of some links.
func (l *Layout) AllMovements(links ...int) []int {
	var movements []int
	for _, link := range links {
		for m, end := l.MovementsOf(link); m < end; m++ {
			movements = append(movements, m)
		}
	}
	return movements
}

// leading returns the straightest of those movements of a link whose kind has
// the best right of way. One that leaves on no named road counts last.
func (l *Layout) leading(link int) []int {
	const alike = 15 // degrees; a road may go on as several carriageways
	order := func(m int) int {
		if l.Movements[m].Path == (Path{}) {
			return l.kindOrder(model.UTurn) + 1
		}
		return l.kindOrder(l.Movements[m].Kind)
	}
	movements := l.AllMovements(link)
	best := order(slices.MinFunc(movements, func(a, b int) int { return order(a) - order(b) }))
	movements = slices.DeleteFunc(movements, func(m int) bool { return order(m) != best })
	bend := func(m int) float64 { return geom.Bend(l.ends[link].heading, l.armOut(&l.Movements[m]).heading) }
	least := bend(slices.MinFunc(movements, func(a, b int) int { return cmp.Compare(bend(a), bend(b)) }))
	return slices.DeleteFunc(movements, func(m int) bool { return bend(m) > least+alike })
}
