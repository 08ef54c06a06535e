package signal

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/model"
)

// mostMovements bounds a junction, where every pair of movements is compared.
const mostMovements = 4096

// settleJunction decides the kinds, lanes, right of way and controls of the
// movements at an intersection.
func (l *Layout) settleJunction(at int) error {
	movements := l.AllMovements(l.approaches[at]...)
	if len(movements) > mostMovements {
		return fmt.Errorf("intersection %d has %d movements, and at most %d are allowed; correct the map, or divide it into several",
			l.Network.Intersections[at].ID, len(movements), mostMovements)
	}
	if len(movements) == 0 {
		return nil
	}
	for _, link := range l.approaches[at] {
		l.assignLanes(link, l.measure(link))
	}
	l.rank(at, movements)
	isStated := slices.ContainsFunc(movements, func(i int) bool { return l.Movements[i].Stated != nil && len(l.Movements[i].Stated.YieldsTo) > 0 })
	for k, i := range movements {
		m := &l.Movements[i]
		switch {
		case isStated && m.Stated != nil:
			m.YieldsTo = l.positions(m.Stated.YieldsTo)
		case m.Control != model.Free:
			for _, foe := range movements[:k] {
				if l.Conflict(i, foe) {
					m.YieldsTo = append(m.YieldsTo, foe)
				}
			}
		}
		if m.Controller == None && (m.Control == "" || m.Control == model.Signal) {
			if m.Control = model.Free; len(m.YieldsTo) > 0 {
				m.Control = model.GiveWay
			}
		}
	}
	return nil
}

// IsAllWayStop reports whether several approaches meet at an intersection, and all must stop.
func (l *Layout) IsAllWayStop(at int) bool {
	goesOn := func(m int) bool { return l.Movements[m].Control != model.Stop }
	return len(l.approaches[at]) > 1 && !slices.ContainsFunc(l.AllMovements(l.approaches[at]...), goesOn)
}

// rank sorts the movements of a junction by right of way: the major road
// first, then by kind, then by the importance of the approach. In a total
// order, no ring of vehicles can all wait for each other.
func (l *Layout) rank(at int, movements []int) {
	top := slices.MaxFunc(l.approaches[at], l.compareImportance)
	has := func(controls ...model.Control) bool {
		return slices.ContainsFunc(movements, func(i int) bool { return slices.Contains(controls, l.Movements[i].Control) })
	}
	hasSignal, hasSign := has(model.Signal), has(model.GiveWay, model.Stop)
	const major, minor, stopping = 0, 1, 2
	tier := func(m *Movement) int {
		switch {
		case m.Control == model.Stop:
			return stopping
		case m.Control == model.GiveWay || m.Control == "" && hasSignal:
			return minor
		case m.Control != "" || hasSign || m.From == top || l.Opposed(m.From, top) && !l.Network.Links[top].Roundabout:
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
	return cmp.Or(cmp.Compare(l.priorities[a], l.priorities[b]), cmp.Compare(l.Network.Links[a].Flow, l.Network.Links[b].Flow))
}

// classes lists the values of the highway tag from the least important up.
var classes = []string{"living_street", "residential", "unclassified", "tertiary", "secondary", "primary", "trunk", "motorway"}

// Priority ranks a road by its class, a ramp just under its road, and a roundabout above all.
func Priority(road *model.Road) int {
	if road.Roundabout {
		return 2*len(classes) + 2
	}
	priority := 2*slices.Index(classes, strings.TrimSuffix(road.Class, rampSuffix)) + 3
	if isRamp(road) {
		priority--
	}
	return priority
}

const rampSuffix = "_link"

func isRamp(road *model.Road) bool { return strings.HasSuffix(road.Class, rampSuffix) }
