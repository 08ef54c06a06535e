package model_test

import (
	"bytes"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

type ids = []model.MovementID

func span(start, end float64, light model.Light) model.Span {
	return model.Span{Start: start, End: end, Light: light}
}

func TestLights(t *testing.T) {
	// Ring 2 leads with a longer left turn, and rests in red at the end of barrier 2.
	plan := model.Plan{Cycle: 80, Phases: []model.Phase{
		{Ring: 1, Barrier: 1, Protected: ids{1}, Green: 10, Yellow: 3, AllRed: 1},
		{Ring: 1, Barrier: 1, Protected: ids{2}, Permitted: ids{5}, Green: 31, Yellow: 4, AllRed: 1},
		{Ring: 2, Barrier: 1, Protected: ids{5, 9}, Green: 16, Yellow: 3, AllRed: 1},
		{Ring: 2, Barrier: 1, Protected: ids{6}, Green: 25, Yellow: 4, AllRed: 1},
		{Ring: 1, Barrier: 2, Protected: ids{4, 9}, Green: 25, Yellow: 4, AllRed: 1},
		{Ring: 2, Barrier: 2, Links: []model.LinkID{8}, Clearing: ids{6}, Green: 10, Yellow: 4, AllRed: 1},
	}}
	starts, end := plan.Starts()
	if diff := cmp.Diff([]float64{0, 14, 0, 20, 50, 50}, starts); diff != "" || end != 80 {
		t.Errorf("ends at %v, and starts:\n%s", end, diff)
	}
	for movement, want := range map[model.MovementID][]model.Span{
		1: {span(0, 10, model.ProtectedGreen), span(10, 13, model.Yellow)},
		5: {span(0, 16, model.ProtectedGreen), span(16, 45, model.PermittedGreen), span(45, 49, model.Yellow)},
		6: {span(20, 45, model.ProtectedGreen), span(45, 49, model.Yellow), span(50, 60, model.Yellow)},
		9: {span(0, 16, model.ProtectedGreen), span(16, 19, model.Yellow), span(50, 80, model.ProtectedGreen)},
		7: nil,
	} {
		if diff := cmp.Diff(want, plan.Lights(0, movement)); diff != "" {
			t.Errorf("movement %d:\n%s", movement, diff)
		}
	}
	if diff := cmp.Diff([]model.Span{span(50, 60, model.ProtectedGreen), span(60, 64, model.Yellow)}, plan.Lights(8, 7)); diff != "" {
		t.Errorf("a link served whole:\n%s", diff)
	}
}

func queuesOf(t *testing.T, n *model.Network, offsets ...float64) []float64 {
	t.Helper()
	noError(t, n.Validate())
	b, err := model.NewQueueMatrix(n)
	noError(t, err)
	return b.Queues(offsets)
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 1e-12*max(1, want) {
		t.Errorf("%s is %.15g, want %.15g", what, got, want)
	}
}

// at returns a sinusoid of so many vehicles an hour that peaks at a time of a 90 s cycle.
func at(flow, seconds float64) complex128 {
	return cmplx.Rect(flow/40/(2*math.Pi), -2*math.Pi*seconds/90)
}

func TestLaneGroupsQueueApart(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	q := queuesOf(t, n, 0, 0.25)
	wantNear(t, "the queue of the entry", q[0], math.Hypot(cmplx.Abs(at(200, 0)), cmplx.Abs(at(600, 0))))
	// The through green runs on from 0 to 51 s, and the next signal's from 22.5 to 67.5 s.
	wantNear(t, "the queue downstream", q[3], cmplx.Abs(at(600, 25.5+24)-at(600, 45)))

	n.Links[3].SinkRatio, n.Links[3].SourceFlow, n.Links[3].Flow = 0.5, 40, 0
	_, err := n.BalanceFlows(t.Context())
	noError(t, err)
	wantNear(t, "the queue behind a sink and a source", queuesOf(t, n, 0, 0.25)[3], cmplx.Abs(at(300, 49.5)-at(340, 45)))

	n.Intersections[1].Cycle, n.Intersections[1].Phases[0].Green = 180, 135
	wantNear(t, "the queue on another cycle", queuesOf(t, n, 0, 0.25)[3], 2*cmplx.Abs(at(340, 0)))
}

func TestFeedsAndSeveralGreens(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	n.LaneGroups = append(n.LaneGroups, model.LaneGroup{Link: 13, Movements: []model.Movement{{ID: 3, Exit: new(2)}}})
	n.Feeds = []model.Feed{{From: 2, To: 3, Flow: 450, TravelTime: 30}}
	wantNear(t, "the queue of a feed", queuesOf(t, n, 0, 0)[3], cmplx.Abs(at(450, 55.5)-at(600, 22.5)))

	n.Intersections[1].Phases = []model.Phase{{Protected: ids{3}, Green: 20}, {Green: 25}, {Protected: ids{3}, Green: 20}, {Green: 25}}
	wantNear(t, "the queue of two greens half a cycle apart", queuesOf(t, n, 0, 0)[3], cmplx.Abs(at(450, 0)))

	n.Intersections[1].Phases = []model.Phase{{Protected: ids{3}, Green: 45}, {Permitted: ids{3}, Green: 45}}
	wantNear(t, "the queue of a movement that is always green", queuesOf(t, n, 0, 0)[3], 0)
}

func TestPhasesAreTheOneSourceOfSplits(t *testing.T) {
	_, err := model.ReadNetwork(edited(t, "network-v1.json", `"links":[10]`, `"links":[99]`, `"links":[12]`, `"links":[10]`, `"links":[99]`, `"links":[12]`))
	wantError(t, err, "link 10: green_split is 0.2778, but the phases at intersection 53")

	n, err := model.ReadNetwork(edited(t, "network-v1.json", `"green_split":0.2777777777777778,`, ``))
	noError(t, err)
	wantNear(t, "an omitted split", n.Links[0].GreenSplit, 25.0/90)
	want := queuesOf(t, n, 0.1)
	n.Links[0].GreenSplit = 0.9
	if diff := cmp.Diff(want, queuesOf(t, n, 0.1)); diff != "" {
		t.Errorf("a split in memory overrides the phases:\n%s", diff)
	}
	_, err = model.ReadNetwork(edited(t, "by-hand.json", `, "green_split": 0.25`, ``))
	wantError(t, err, `link 1: the key "green_split" is missing`)
}

func TestBadSignals(t *testing.T) {
	for _, test := range [][3]string{
		{`"protected": [1, 2]`, `"protected": [1, 7]`, `intersection 1: phase 1: "protected" names movement 7`},
		{`"min_green_s": 6`, `"barrier": 2`, "phase 2: its barrier is under"},
		{`"offset_s": 70`, `"cycle_s": 60`, "intersection 2: the phases last 90 s"},
		{`{"links": [13],`, `{"protected": [2],`, "also served by the signal at intersection 1"},
		{`{"id": 2, "to": 13`, `{"id": 1, "to": 13`, "movement 1: the id is a duplicate"},
		{`{"id": 2, "to": 13`, `{"id": 2, "to": 12`, "movement 2: there is no link 12 that starts at intersection 1"},
		{`{"id": 2, "to": 13`, `{"id": 2, "exit": 1`, "the turn from link 10 to link 13 has no movement"},
		{`"exit": 0`, `"exit": 2`, "movement 1: there is no exit 2 from intersection 1"},
		{`"lanes": [1]`, `"lanes": [2]`, "link 10 has no lane 2"},
		{`"lanes": [1]`, `"kind": "lft"`, `kind is "lft"`},
		{`"flow_vph": 800`, `"flow_vph": 800, "sink_ratio": 0.1`, "link 10: an entry link has no sink_ratio"},
		{`"lane_groups"`, `"feeds": [{"from": 2, "to": 5, "flow_vph": 1, "travel_time_s": 1}], "lane_groups"`, `"to" names movement 5`},
	} {
		_, err := model.ReadNetwork(edited(t, "protected-left.json", test[0], test[1]))
		wantError(t, err, test[2])
	}
}

func TestVersion1KeepsItsConstantsInTheProvenance(t *testing.T) {
	n, err := model.ReadNetwork(edited(t, "network-v1.json", `"preset":"city"`, `"min-green":"8","saturation-flow":"1800","walk":"15"`))
	noError(t, err)
	if want := (model.Traffic{MinGreen: 8, Walk: 15}); n.Traffic != want {
		t.Errorf("got %+v, want %+v", n.Traffic, want)
	}
	var text bytes.Buffer
	noError(t, n.Write(&text))
	if !strings.Contains(text.String(), `"version": 2`) {
		t.Error("a newer key is written under version 1")
	}
	path := filepath.Join(t.TempDir(), "network.json")
	noError(t, os.WriteFile(path, text.Bytes(), 0o666))
	again, err := model.ReadNetwork(path)
	noError(t, err)
	if diff := cmp.Diff(n, again); diff != "" {
		t.Error(diff)
	}
}
