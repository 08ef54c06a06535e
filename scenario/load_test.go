package scenario_test

import (
	"math"
	"slices"
	"testing"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// At a load of 1, the signals over capacity are those above the 85th percentile.
func TestLoadAgreesWithTheOverloads(t *testing.T) {
	o := scenario.CityOptions()
	o.Signals, o.Load = scenario.SignalsAll, 1
	n, summary := build(t, townGraph(t), o)
	if err := n.Validate(); err != nil {
		t.Fatal(err)
	}
	index, over := model.NewIndex(n), map[model.IntersectionID]bool{}
	for _, overload := range summary.Overloads {
		over[n.Links[index.Link(overload.Link)].To] = true
	}
	if want := 0.15 * float64(summary.Signals); math.Abs(float64(len(over))-want) > 2 {
		t.Errorf("%d of %d signals are over capacity, want %.1f", len(over), summary.Signals, want)
	}
	if !slices.ContainsFunc(n.Links, func(l model.Link) bool { return l.SourceFlow > 0 && l.SinkRatio > 0 }) {
		t.Error("no trip begins or ends inside")
	}
}

func TestLoadLeavesNoLaneGroupOverCapacity(t *testing.T) {
	o := scenario.CityOptions()
	o.Load, o.DemandSeed, o.DemandSpread = 0.8, 7, 0.9
	n, summary := build(t, townGraph(t), o)
	if got := summary.Load.Saturation; math.Abs(got-o.Load) > 0.02 {
		t.Errorf("the busy signals run at %.3f, want %g", got, o.Load)
	}
	m, err := delay.New(n)
	if err != nil {
		t.Fatal(err)
	}
	for i, f := range m.RunAlone(m.Plan(make([]float64, len(m.Controllers)))).Groups() {
		if f.Flow > f.Capacity {
			t.Errorf("a lane group of link %d runs at %.2f", n.Links[m.Groups[i].Link].ID, f.Saturation())
		}
	}
}
