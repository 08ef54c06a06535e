package signal

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
)

var nearly = cmpopts.EquateApprox(0, 1e-9)

// junction returns one signal with an entry of 100 veh/h for each split.
func junction(cycle float64, splits ...float64) *model.Network {
	n := &model.Network{Cycle: cycle, Intersections: []model.Intersection{{ID: 7, Signal: true}}}
	for i, split := range splits {
		n.Links = append(n.Links, model.Link{ID: model.LinkID(i), From: model.Source, To: 7, GreenSplit: split, Flow: 100})
	}
	return n
}

func mustLayOut(t interface{ Fatal(...any) }, n *model.Network) *Layout {
	l, err := NewLayout(n)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestSkewCrossing(t *testing.T) {
	// The streets' splits are 0.4 apart, so each green moves by 0.05 of 90 s.
	n := junction(90, 0.1, 0.5, 0.1, 0.5)
	want := []Controller{{Derived: true, Start: 4.5 - 20 + 90, Movements: []int{0, 1, 2, 3}, Plan: model.Plan{ID: 7, Cycle: 90, Phases: []model.Phase{
		{Protected: []model.MovementID{0, 2}, Green: 40, Yellow: 3, AllRed: 2},
		{Protected: []model.MovementID{1, 3}, Green: 40, Yellow: 3, AllRed: 2},
	}}}}
	want[0].Original = []model.Phase{
		{Links: []model.LinkID{n.Links[0].ID, n.Links[2].ID}, Green: 40, Yellow: 3, AllRed: 2},
		{Links: []model.LinkID{n.Links[1].ID, n.Links[3].ID}, Green: 40, Yellow: 3, AllRed: 2},
	}
	l := mustLayOut(t, n)
	if diff := cmp.Diff(want, l.Controllers, nearly, cmpopts.EquateEmpty()); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(Deviation{Signals: 1, Mean: 4.5, Max: 4.5}, l.Deviation(), nearly); diff != "" {
		t.Error(diff)
	}
}

func TestOwnPhasesAreKept(t *testing.T) {
	n := junction(60, 0.25, 0.75)
	n.Intersections[0].Phases = []model.Phase{
		{Links: []model.LinkID{0}, Green: 30, Yellow: 4, AllRed: 1},
		{Links: []model.LinkID{1}, Green: 20, Yellow: 4, AllRed: 1},
	}
	n.Intersections = append(n.Intersections, model.Intersection{ID: 8})
	l := mustLayOut(t, n)
	plans := l.Controllers
	if len(plans) != 1 || l.Deviation().String() != "" {
		t.Fatalf("plans = %+v, want the one given", plans)
	}
	if diff := cmp.Diff([]model.Span{{Start: 35, End: 55, Light: model.ProtectedGreen}}, plans[0].Greens(1)); diff != "" {
		t.Error(diff)
	}
}

func TestDerivedPlansFillTheCycleAndFitBest(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		cycle := rapid.Float64Range(1, 200).Draw(t, "cycle")
		n := junction(cycle, rapid.SliceOfN(rapid.Float64Range(0, 0.999), 0, 6).Draw(t, "splits")...)
		plan := mustLayOut(t, n).Controllers[0]
		first := plan.Phases[0]
		if first.Green <= 0 || math.Abs(2*(first.Green+first.Yellow+first.AllRed)-cycle) > 1e-9 {
			t.Fatalf("phases %+v do not fill %g s", plan.Phases, cycle)
		}
		var got float64
		for movement, link := range n.Links {
			green := plan.Greens(movement)[0]
			got += math.Pow(math.Remainder((plan.Start+(green.Start+green.End)/2)/cycle-link.GreenSplit, 1), 2)
		}
		for middle := 0.0; middle < 0.5; middle += 0.005 {
			var other float64
			for _, link := range n.Links {
				other += math.Pow(math.Remainder(middle-link.GreenSplit, 0.5), 2)
			}
			if other < got-1e-9 {
				t.Fatalf("greens centred on %g are off by %g, the plan by %g", middle, other, got)
			}
		}
	})
}
