package signal

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/model"
)

const (
	// OpposedAngle is the least angle between approaches that face each other, in degrees.
	OpposedAngle = 135
	// mostMovements bounds a junction, where every pair of movements is compared.
	mostMovements = 4096
)

// settleJunction decides the kinds, lanes, right of way and controls of the
// movements at an intersection.
func (l *Layout) settleJunction(at int) error {
	var movements []int
	headings := make(map[int]arm, len(l.approaches[at]))
	for _, link := range l.approaches[at] {
		headings[link] = l.armIn(link)
		l.assignLanes(link, l.measure(link, headings[link]))
		for m, end := l.MovementsOf(link); m < end; m++ {
			movements = append(movements, m)
		}
	}
	if len(movements) > mostMovements {
		return fmt.Errorf("intersection %d has %d movements, and at most %d are allowed; divide it into several",
			l.Network.Intersections[at].ID, len(movements), mostMovements)
	}
	if len(movements) == 0 {
		return nil
	}
	l.rank(at, movements, headings)
	isStated := slices.ContainsFunc(movements, func(i int) bool { return l.Movements[i].Stated != nil && len(l.Movements[i].Stated.YieldsTo) > 0 })
	for k, i := range movements {
		m := &l.Movements[i]
		switch {
		case isStated && m.Stated != nil:
			m.YieldsTo = l.positions(m.Stated.YieldsTo)
		case m.Control != model.Free:
			m.YieldsTo = slices.DeleteFunc(slices.Clone(movements[:k]), func(foe int) bool { return !l.Conflict(i, foe) })
		}
		if m.Controller == None && (m.Control == "" || m.Control == model.Signal) {
			if m.Control = model.Free; len(m.YieldsTo) > 0 {
				m.Control = model.GiveWay
			}
		}
	}
	return nil
}

// Conflict reports whether the paths of two movements at one junction merge or cross.
func (l *Layout) Conflict(a, b int) bool {
	m, o := &l.Movements[a], &l.Movements[b]
	return m.From != o.From && m.Path != Path{} && o.Path != Path{} && m.Path.Meets(o.Path)
}

// rank sorts the movements of a junction by right of way: the major road
// first, then by kind, then by the importance of the approach. In a total
// order, no ring of vehicles can all wait for each other.
func (l *Layout) rank(at int, movements []int, arms map[int]arm) {
	top := slices.MaxFunc(l.approaches[at], l.compareImportance)
	has := func(controls ...model.Control) bool {
		return slices.ContainsFunc(movements, func(i int) bool { return slices.Contains(controls, l.Movements[i].Control) })
	}
	hasSignal, hasSign := has(model.Signal), has(model.GiveWay, model.Stop)
	const major, minor, stopping = 0, 1, 2
	tier := func(m *Movement) int {
		opposed := arms[m.From].known && arms[top].known && geom.Bend(arms[m.From].heading, arms[top].heading) > OpposedAngle
		switch {
		case m.Control == model.Stop:
			return stopping
		case m.Control == model.GiveWay || m.Control == "" && hasSignal:
			return minor
		case m.Control != "" || hasSign || m.From == top || opposed && !l.Network.Links[top].Roundabout:
			return major
		}
		return minor
	}
	slices.SortStableFunc(movements, func(a, b int) int {
		m, o := &l.Movements[a], &l.Movements[b]
		return cmp.Or(cmp.Compare(tier(m), tier(o)), cmp.Compare(l.kindOrder(m.Kind), l.kindOrder(o.Kind)), l.compareImportance(o.From, m.From))
	})
	for rank, i := range movements {
		l.Movements[i].Rank = rank
	}
}

// kindOrder puts going through first, then the turn at the kerb, the turn across, and turning back.
func (l *Layout) kindOrder(kind model.Kind) int {
	switch {
	case kind == model.Through:
		return 0
	case kind == model.UTurn:
		return 3
	case TurnsAcross(kind, l.Network.DriveOnLeft):
		return 2
	}
	return 1
}

func (l *Layout) compareImportance(a, b int) int {
	first, second := &l.Network.Links[a], &l.Network.Links[b]
	return cmp.Or(cmp.Compare(Priority(&first.Road), Priority(&second.Road)), cmp.Compare(first.Flow, second.Flow))
}

// classes lists the values of the highway tag from the least important up.
var classes = []string{"living_street", "residential", "unclassified", "tertiary", "secondary", "primary", "trunk", "motorway"}

// Priority ranks a road by its class, a ramp just under its road, and a roundabout above all.
func Priority(road *model.Road) int {
	if road.Roundabout {
		return 2*len(classes) + 2
	}
	class, isRamp := strings.CutSuffix(road.Class, "_link")
	priority := 2*slices.Index(classes, class) + 3
	if isRamp {
		priority--
	}
	return priority
}
