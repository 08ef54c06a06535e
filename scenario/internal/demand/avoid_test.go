package demand

import (
	"math"
	"testing"

	"github.com/osmnet/osmnet/model"
)

// An entry of 100 veh/h splits evenly into links 1 and 2. A fifth of the traffic on
// link 1 ends there, and the rest goes on to link 3, on a way that is halved.
func TestThinKeepsOtherRoutesWhole(t *testing.T) {
	const from = 1
	n := &model.Network{
		Links: []model.Link{{ID: 0, From: model.Source, Flow: 100}, {ID: 1, From: from, SinkRatio: 0.2}, {ID: 2, From: from}, {ID: 3, From: from}},
		Turns: []model.Turn{{From: 0, To: 1, Ratio: 0.5}, {From: 0, To: 2, Ratio: 0.5}, {From: 1, To: 3, Ratio: 1}},
	}
	NewRoads(n, make([]Weight, len(n.Links))).Thin(map[Way]float64{{1, 3}: 0.5})
	entering := n.Links[0].Flow
	into := entering * n.Turns[0].Ratio
	got := []float64{entering, entering * n.Turns[1].Ratio, into * n.Links[1].SinkRatio, into * (1 - n.Links[1].SinkRatio) * n.Turns[2].Ratio}
	for i, want := range []float64{80, 50, 10, 20} {
		if math.Abs(got[i]-want) > 1e-9 {
			t.Errorf("flow %d is %g, want %g", i, got[i], want)
		}
	}
}
