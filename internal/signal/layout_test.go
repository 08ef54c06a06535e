package signal

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

// describe gives a line for each movement at the first junction.
func describe(t *testing.T, n *model.Network) []string {
	t.Helper()
	l, err := NewLayout(n)
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, m := range l.Movements[:4] {
		lines = append(lines, fmt.Sprint(m.Kind, " ", m.Flow, " ", m.Lanes, " ", m.Control, " ", m.YieldsTo))
	}
	return lines
}

func TestRightOfWay(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	check := func(name string, want ...string) {
		t.Helper()
		if diff := cmp.Diff(want, describe(t, n)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
	check("a signal", "left 200 [1] signal [2 3]", "through 600 [0] signal []", "through 500 [0] signal []", "through 300 [0] signal [1 2]")

	n.Intersections[0].Signal = false
	check("no signal", "left 200 [1] give_way [2]", "through 600 [0] free []", "through 500 [0] free []", "through 300 [0] give_way [1 2 0]")

	n.DriveOnLeft = true
	check("keeping left", "left 200 [1] free []", "through 600 [0] free []", "through 500 [0] free []", "through 300 [0] give_way [1 2 0]")

	n.DriveOnLeft, n.Links[0].Control, n.Links[1].Control = false, model.Stop, model.GiveWay
	check("signs on the busy road", "left 200 [1] stop [3 2]", "through 600 [0] stop [3]", "through 500 [0] give_way [3]", "through 300 [0] free []")
}

func TestALinkServedWholeGivesWayToWhatGoesWithIt(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	n.LaneGroups = nil
	n.Intersections[0].Phases = []model.Phase{{Links: []model.LinkID{10}, Green: 20}, {Links: []model.LinkID{10, 11}, Green: 30}, {Links: []model.LinkID{12}, Green: 40}}
	l, err := NewLayout(n)
	if err != nil {
		t.Fatal(err)
	}
	const leftTurn = 1
	want := []model.Span{{End: 20, Light: model.ProtectedGreen}, {Start: 20, End: 50, Light: model.PermittedGreen}}
	if diff := cmp.Diff(want, l.Controllers[0].Lights(leftTurn)); diff != "" {
		t.Error(diff)
	}
}

func TestJoinRefusesTheSolutionOfAnotherNetwork(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	existing, err := Join(n, nil)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]float64{0, 70.0 / 90}, existing.Offsets); diff != "" || !existing.HasExisting {
		t.Errorf("the existing offsets:\n%s", diff)
	}
	s := &model.Solution{UpperZero: existing.Queues.Cost([]float64{0, 0}), Offsets: []model.Offset{{ID: 1}, {ID: 2}}}
	if _, err := Join(n, s); err != nil {
		t.Error(err)
	}
	n.Links[2].Flow++
	if _, err := Join(n, s); err == nil || !strings.Contains(err.Error(), "another network") {
		t.Errorf("got %v", err)
	}
}
