package utdf

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/osmnet/osmnet/internal/format/utdffile"
	"github.com/osmnet/osmnet/model"
)

// findTurns lists the movements that an approach allows, with their lanes.
func (b *builder) findTurns(a *approach) {
	for _, m := range a.Movements {
		t := &turn{Movement: m, name: a.Direction + m.Turn, kind: kinds[m.Turn], way: b.wayTo(a, m.To)}
		if t.way == nil && t.Volume > 0 {
			b.notices.Add("counted movements with no road to their Dest Node, whose traffic leaves the network", a.nameOf(t))
		}
		a.turns = append(a.turns, t)
	}
	if lanesOf(a.Approach) == 0 {
		b.guessTurns(a)
		return
	}
	layLanes(a.turns)
	for i, t := range a.turns {
		if t.Lanes > 0 {
			continue
		}
		left, right := neighbours(a.turns, i)
		isShared := left != nil && left.SharesRight || right != nil && right.SharesLeft
		// An empty column for U-turns stands beside every shared left lane.
		if t.Volume == 0 && (!isShared || t.way == nil || t.kind == model.UTurn) {
			continue
		}
		if right == nil || left != nil && (left.SharesRight || !right.SharesLeft) {
			t.host, t.lanes = left, left.lanes[:1:1]
		} else {
			t.host, t.lanes = right, right.lanes[len(right.lanes)-1:]
		}
		if t.group = t.host.group; !isShared {
			b.notices.Add("counted movements without a lane, put in the next one", a.nameOf(t))
		}
	}
	a.turns = slices.DeleteFunc(a.turns, func(t *turn) bool { return t.lanes == nil })
	shareLanes(a.turns)
	placePockets(a.turns)
}

func (a *approach) nameOf(t *turn) string {
	return fmt.Sprintf("%d %s", a.at.ID, cmp.Or(t.name, a.Direction))
}

func (b *builder) wayTo(a *approach, next int) *way {
	if w, ok := b.ways[hop{a.at.ID, next}]; ok {
		return &w
	}
	return nil
}

// guessTurns serves an approach whose columns give no lanes, or that has none: all may use all its lanes.
func (b *builder) guessTurns(a *approach) {
	if volumeOf(a.Approach) > 0 {
		a.turns = slices.DeleteFunc(a.turns, func(t *turn) bool { return t.Volume == 0 })
		b.notices.Add("counted approaches without lanes, read as one lane group", a.String())
	} else {
		a.turns = nil
		for _, next := range a.at.next {
			if next != a.From {
				a.turns = append(a.turns, &turn{Movement: utdffile.Movement{To: next}, way: b.wayTo(a, next)})
			}
		}
	}
	for _, t := range a.turns {
		for lane := range b.network.Links[a.link].Lanes {
			t.lanes = append(t.lanes, lane)
		}
	}
}

// layLanes gives each turn that has lanes of its own those, and a group.
func layLanes(turns []*turn) {
	lane := 0
	for i, t := range slices.Backward(turns) {
		t.group = i
		for range t.Lanes {
			t.lanes, lane = append(t.lanes, lane), lane+1
		}
	}
}

// neighbours returns the nearest turns on either side that have lanes of their own.
func neighbours(turns []*turn, i int) (left, right *turn) {
	for k, t := range turns {
		if t.Lanes > 0 && k < i {
			left = t
		} else if t.Lanes > 0 && k > i && right == nil {
			right = t
		}
	}
	return left, right
}

// shareLanes joins the groups of turns that have lanes of their own and share
// one more. A turn without lanes that lies between them takes the share instead.
func shareLanes(turns []*turn) {
	for i := 1; i < len(turns); i++ {
		left, right := turns[i-1], turns[i]
		switch {
		case left.Lanes == 0 || right.Lanes == 0:
			continue
		case left.SharesRight && !right.KeepsToOwnLanes:
			right.lanes = append(slices.Clone(right.lanes), right.lanes[len(right.lanes)-1]+1)
		case right.SharesLeft && !left.KeepsToOwnLanes:
			left.lanes = append([]int{left.lanes[0] - 1}, left.lanes...)
		default:
			continue
		}
		joined := right.group
		for _, t := range turns[i:] {
			if t.group == joined {
				t.group = left.group
			}
		}
	}
}
