package scenario_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

func layoutOf(t *testing.T, n *model.Network) *signal.Layout {
	t.Helper()
	l, err := signal.NewLayout(n)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func lastWay(l *signal.Layout, link int) int64 {
	ways := l.Network.Links[link].Ways
	return ways[len(ways)-1]
}

// linksOn returns the links that end on a way.
func linksOn(l *signal.Layout, way int64) (links []int) {
	for link := range l.Network.Links {
		if lastWay(l, link) == way {
			links = append(links, link)
		}
	}
	return links
}

func waysOnto(l *signal.Layout, movements []signal.Movement) (ways []int64) {
	for _, m := range movements {
		if road := l.Onto(&m); road != nil && m.Ratio > 0 {
			ways = append(ways, road.Ways[0])
		}
	}
	return ways
}

func describePhase(l *signal.Layout, phase model.Phase) string {
	var ways []int64
	for _, id := range phase.Links {
		ways = append(ways, lastWay(l, l.Index.Link(id)))
	}
	var movements []string
	for sign, ids := range map[string][]model.MovementID{">": phase.Protected, "~": phase.Permitted} {
		for _, id := range ids {
			m := &l.Movements[l.Stated(id)]
			movements = append(movements, fmt.Sprint(lastWay(l, m.From), sign, l.Onto(m).Ways[0]))
		}
	}
	slices.Sort(movements)
	return cmp.Or(strings.TrimSpace(join(ways)+" "+strings.Join(movements, " ")), "walk")
}

// questions answer the lines of a sketch that ask about a way.
var questions = map[string]func(l *signal.Layout, way int64) string{
	"route": func(l *signal.Layout, way int64) string { return join(reachedExits(l.Network, way)) },
	"turns": func(l *signal.Layout, way int64) string {
		var ways []int64
		for _, link := range linksOn(l, way) {
			first, end := l.MovementsOf(link)
			ways = append(ways, waysOnto(l, l.Movements[first:end])...)
		}
		return join(ways)
	},
	"signs": func(l *signal.Layout, way int64) string {
		var signs []string
		for _, link := range linksOn(l, way) {
			signs = append(signs, cmp.Or(string(l.Network.Links[link].Control), "none"))
		}
		slices.Sort(signs)
		return strings.Join(signs, " ")
	},
	"lanes": func(l *signal.Layout, way int64) string {
		link := linksOn(l, way)[0]
		text := fmt.Sprint(l.Network.Links[link].Lanes)
		first, end := l.GroupsOf(link)
		for _, g := range l.Groups[first:end] {
			if l.Movements[g.First].Stated != nil {
				text += fmt.Sprintf(", %v to %s", g.Lanes, join(waysOnto(l, l.Movements[g.First:g.End])))
			}
		}
		return text
	},
}

// reachedExits returns the last ways of the exits that traffic can reach from
// the entries that start on a way.
func reachedExits(n *model.Network, way int64) (ways []int64) {
	reached := map[model.LinkID]bool{}
	for _, l := range n.Links {
		reached[l.ID] = l.IsEntry() && l.Ways[0] == way
	}
	for range n.Links {
		for _, t := range n.Turns {
			reached[t.To] = reached[t.To] || reached[t.From] && t.Ratio > 0
		}
	}
	for _, exit := range n.Exits {
		if slices.ContainsFunc(exit.Turns, func(t model.ExitTurn) bool { return reached[t.From] && t.Ratio > 0 }) {
			ways = append(ways, exit.Ways[len(exit.Ways)-1])
		}
	}
	return ways
}
