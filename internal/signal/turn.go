package signal

import (
	"math"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/model"
)

// A movement goes through if it bends by less than ThroughAngle, and turns back
// if by more than UTurnAngle, in degrees.
const (
	ThroughAngle = 45
	UTurnAngle   = 160
)

// KindOf classifies a change of bearing, which is positive to the right.
func KindOf(bend float64) model.Kind {
	switch {
	case math.Abs(bend) < ThroughAngle:
		return model.Through
	case math.Abs(bend) > UTurnAngle:
		return model.UTurn
	case bend < 0:
		return model.Left
	default:
		return model.Right
	}
}

// TurnsAcross reports whether a kind of movement crosses oncoming traffic.
func TurnsAcross(kind model.Kind, driveOnLeft bool) bool {
	return kind == model.UTurn || kind != model.Through && (kind == model.Right) == driveOnLeft
}

// Turns names the kinds of those movements of a link that are chosen, as in "left + through".
func (l *Layout) Turns(link int, isChosen func(movement int) bool) string {
	var kinds []string
	for m, end := l.MovementsOf(link); m < end; m++ {
		if isChosen(m) {
			kinds = append(kinds, strings.Replace(string(l.Movements[m].Kind), "u_", "U-", 1))
		}
	}
	slices.Sort(kinds)
	return strings.Join(slices.Compact(kinds), " + ")
}

// A Path crosses a junction from one place on a circle around it to another.
// Places may be angles or ranks: only their order counts.
type Path struct{ Start, End float64 }

// Meets reports whether two paths from different places merge or cross.
func (p Path) Meets(q Path) bool {
	isBetween := func(place float64) bool { return min(p.Start, p.End) < place && place < max(p.Start, p.End) }
	return p.Start != q.Start && (p.End == q.End || isBetween(q.Start) != isBetween(q.End))
}
