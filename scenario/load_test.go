package scenario_test

import (
	"math"
	"slices"
	"testing"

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
