package netimport

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/model"
)

func TestFindCycles(t *testing.T) {
	// A one-way street. Junction 2 has no signal, and no traffic goes on from 7.
	n := &model.Network{Cycle: 90}
	for i, cycle := range []float64{45, 90, 0, 90, 70, 90, 90, 60, 60} {
		id := model.IntersectionID(i)
		n.Intersections = append(n.Intersections, model.Intersection{ID: id, Signal: cycle > 0, Cycle: cycle})
		n.Links = append(n.Links, model.Link{ID: model.LinkID(i), From: id - 1, To: id, Flow: 100})
		if i > 0 && i < 8 {
			n.Turns = append(n.Turns, model.Turn{From: model.LinkID(i - 1), To: model.LinkID(i), Ratio: 1})
		}
	}
	n.Links[0].From, n.Links[8].Flow, n.Intersections[1].SignalRef = model.Source, 0, "main"
	want := Cycles{
		Groups: []CycleGroup{{Cycle: 90, Signals: []string{"main", "3"}, Half: []string{"0"}}, {Cycle: 90, Signals: []string{"5", "6"}}},
		Alone: []LoneSignal{
			{Signal: "4", Cycle: 70, Reason: "no neighbour has a compatible cycle"},
			{Signal: "7", Cycle: 60, Reason: "no neighbour has a compatible cycle"},
			{Signal: "8", Cycle: 60, Reason: "no traffic passes between it and another signal"},
		},
	}
	if diff := cmp.Diff(want, findCycles(n)); diff != "" {
		t.Error(diff)
	}
}
