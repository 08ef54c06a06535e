package osmnet_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

// retimeChecked returns a solution that verifies and that Evaluate agrees with, and the network under it.
func retimeChecked(ctx context.Context, t *testing.T, n *model.Network, settings osmnet.RetimeSettings) (*model.Solution, *model.Network) {
	t.Helper()
	s, err := osmnet.Retime(ctx, n, settings)
	must(t, err)
	must(t, osmnet.Verify(n, s))
	for solution, want := range map[*model.Solution]float64{nil: s.Delay.Before, s: s.Delay.After} {
		e, err := osmnet.Evaluate(t.Context(), n, solution, osmnet.Settings{})
		must(t, err)
		if !(math.Abs(e.Delay-want) <= 1e-6*want) {
			t.Errorf("the solution claims a delay of %v s, and Evaluate finds %v s", want, e.Delay)
		}
	}
	if s.Delay.After > s.Delay.Before && settings.Simulate == nil {
		t.Errorf("the delay rose from %v to %v s", s.Delay.Before, s.Delay.After)
	}
	timed, err := n.WithTiming(s.Timing)
	must(t, err)
	return s, timed
}

// crossings returns signals that no link joins, each with two entries of some flows and 10 s of clearances.
func crossings(flows ...[2]float64) *model.Network {
	n := &model.Network{Cycle: 90}
	for i, pair := range flows {
		x := model.Intersection{ID: model.IntersectionID(i), Signal: true}
		for _, flow := range pair {
			id := model.LinkID(len(n.Links))
			n.Links = append(n.Links, model.Link{ID: id, From: model.Source, To: x.ID, Flow: flow})
			x.Phases = append(x.Phases, model.Phase{Links: []model.LinkID{id}, Green: 40, Yellow: 3, AllRed: 2})
		}
		n.Intersections = append(n.Intersections, x)
	}
	return n
}

func TestLoneSignalsGetWebstersTimings(t *testing.T) {
	flows := [][2]float64{{900, 450}, {400, 200}, {700, 700}}
	_, timed := retimeChecked(t.Context(), t, crossings(flows...), osmnet.RetimeSettings{})
	for i, pair := range flows {
		const lost = 12 // the clearances, and a second of each green
		plan, load := timed.PlanOf(&timed.Intersections[i]), (pair[0]+pair[1])/1800
		// The search also provides for a day with 15% less capacity, so its cycle lies between Webster's for the two.
		usual, bad := (1.5*lost+5)/(1-load), (1.5*lost+5)/(1-load/0.85)
		if plan.Cycle < usual-5 || plan.Cycle > bad+5 {
			t.Errorf("flows %v get a cycle of %v s; Webster's are %.0f and %.0f s", pair, plan.Cycle, usual, bad)
		}
		if got, want := (plan.Phases[0].Green-1)/(plan.Cycle-lost), pair[0]/(pair[0]+pair[1]); math.Abs(got-want) > 0.04 {
			t.Errorf("flows %v share the green as %.2f, want %.2f", pair, got, want)
		}
	}
}

func TestRetimeNamesTheSignalsThatNoTimingCanServe(t *testing.T) {
	s, _ := retimeChecked(t.Context(), t, crossings([2]float64{1200, 200}, [2]float64{1200, 700}), osmnet.RetimeSettings{})
	if diff := cmp.Diff([]model.IntersectionID{1}, s.Delay.Overloaded); diff != "" {
		t.Error(diff)
	}
}

func TestRetimeKeepsWhatItIsToldTo(t *testing.T) {
	n := testnet.ProtectedLeft(t)
	free, timed := retimeChecked(t.Context(), t, n, osmnet.RetimeSettings{Settings: osmnet.Settings{Cycles: []float64{70, 80}}})
	for i, x := range timed.Intersections {
		if cycle := timed.PlanOf(&x).Cycle; !slices.Contains([]float64{35, 40, 70, 80}, cycle) || free.Offsets[i].Seconds != math.Round(free.Offsets[i].Seconds) {
			t.Errorf("signal %d has a cycle of %v s and an offset of %v s", x.ID, cycle, free.Offsets[i].Seconds)
		}
		for k, phase := range x.Phases {
			want := n.Intersections[i].Phases[k]
			if want.Green = phase.Green; !cmp.Equal(want, phase) || phase.Green < max(5, want.MinGreen) || phase.Green != math.Round(phase.Green) {
				t.Errorf("phase %+v became %+v", n.Intersections[i].Phases[k], phase)
			}
		}
	}
	if walk := timed.Intersections[1].Phases[1].Green; walk != 12 {
		t.Errorf("pedestrians get %v s, want their least", walk)
	}

	kept, _ := retimeChecked(t.Context(), t, n, osmnet.RetimeSettings{KeepGreens: true})
	if kept.Timing != nil || !(free.Delay.After < kept.Delay.After && kept.Delay.After < kept.Delay.Existing) {
		t.Errorf("offsets alone give %+v and the timing %v; with greens, the delay is %v", kept.Delay, kept.Timing, free.Delay.After)
	}

	locked, timed := retimeChecked(t.Context(), t, n, osmnet.RetimeSettings{Lock: []model.IntersectionID{2}})
	if diff := cmp.Diff(n.PlanOf(&n.Intersections[1]), timed.PlanOf(&timed.Intersections[1])); diff != "" || locked.Offsets[1].Seconds != 70 {
		t.Errorf("the locked signal has the offset %v s:\n%s", locked.Offsets[1].Seconds, diff)
	}
	if _, err := osmnet.Retime(t.Context(), n, osmnet.RetimeSettings{Lock: []model.IntersectionID{9}}); err == nil || !strings.Contains(err.Error(), "intersection 9") {
		t.Errorf("locking no signal gives %v", err)
	}
}

func TestRetimeGivesOnePlanAtAnyThreadCount(t *testing.T) {
	n := randomNetwork(t, 5, 12, 30)
	one, _ := retimeChecked(t.Context(), t, n, osmnet.RetimeSettings{Settings: osmnet.Settings{Threads: 1}})
	four, _ := retimeChecked(t.Context(), t, n, osmnet.RetimeSettings{Settings: osmnet.Settings{Threads: 4}})
	one.Seconds = four.Seconds
	if diff := cmp.Diff(one, four); diff != "" || one.Timing == nil {
		t.Errorf("the timing is %v, and differs by:\n%s", one.Timing, diff)
	}
}

func TestAStoppedRetimingStillHasAPlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if s, _ := retimeChecked(ctx, t, testnet.ProtectedLeft(t), osmnet.RetimeSettings{}); s.Status != string(solve.Interrupted) {
		t.Errorf("the status is %s", s.Status)
	}
}

func TestEvaluateBoundsWhatOffsetsCanSave(t *testing.T) {
	n := arterial(300, 20, 13)
	for i, seconds := range []float64{9, 29, 87} { // The last is half a cycle off the green wave.
		n.Intersections[i].Offset = &seconds
	}
	e, err := osmnet.Evaluate(t.Context(), n, nil, osmnet.Settings{})
	must(t, err)
	entry, missed := 7.5*7.5/(4*math.Pi*math.Pi), 30*30/(4*math.Pi*math.Pi)
	if math.Abs(e.Cost-entry-missed) > 1e-9 || math.Abs(e.MostCut-missed/(entry+missed)) > 1e-4 {
		t.Errorf("the cost is %v, of which offsets can save %v", e.Cost, e.MostCut)
	}
	if s := solveChecked(t.Context(), t, n, osmnet.Settings{}); s.UpperExisting != e.Cost {
		t.Errorf("a solution gives the existing plan the cost %v, want %v", s.UpperExisting, e.Cost)
	}
}

func TestSolveLeavesALoneSignalAndPlacesOneOnHalfTheCycle(t *testing.T) {
	n := testnet.Arterial(20, 20, 20)
	for i, cycle := range []float64{0, 0, 30, 47} {
		n.Intersections[i].Cycle, n.Intersections[i].Offset = cycle, new(11.0)
	}
	s := solveChecked(t.Context(), t, n, osmnet.Settings{})
	if s.Offsets[3].Seconds != 11 {
		t.Errorf("the lone signal moved to %v s", s.Offsets[3].Seconds)
	}
	delayAt := func(seconds float64) float64 {
		s.Offsets[2].Fraction, s.Offsets[2].Seconds = seconds/30, seconds
		e, err := osmnet.Evaluate(t.Context(), n, s, osmnet.Settings{})
		must(t, err)
		return e.Delay
	}
	placed := delayAt(s.Offsets[2].Seconds)
	for seconds := range 30 {
		if other := delayAt(float64(seconds)); other < 0.99*placed {
			t.Errorf("the delay is %.1f s, and %.1f s with an offset of %d s", placed, other, seconds)
		}
	}
}

// The street has a narrow main road that the network knows nothing of.
func TestASimulatorCorrectsTheModel(t *testing.T) {
	n, street := crossings([2]float64{600, 600}), crossings([2]float64{600, 600})
	street.LaneGroups = []model.LaneGroup{{Link: 0, SaturationFlow: 1300, Movements: []model.Movement{{}}}}
	var runs atomic.Int32
	simulate := func(ctx context.Context, s *model.Solution, _ int) (osmnet.Observation, error) {
		runs.Add(1)
		if s != nil {
			s = &model.Solution{Timing: s.Timing, Offsets: s.Offsets}
		}
		e, err := osmnet.Evaluate(ctx, street, s, osmnet.Settings{})
		if err != nil {
			return osmnet.Observation{}, err
		}
		return osmnet.Observation{Delay: e.Delay, LinkDelays: []float64{600 * e.LaneGroups[0].Delay, 600 * e.LaneGroups[1].Delay}}, nil
	}
	delayOf := func(n *model.Network, settings osmnet.RetimeSettings) float64 {
		s, _ := retimeChecked(t.Context(), t, n, settings)
		seen, err := simulate(t.Context(), s, 0)
		must(t, err)
		return seen.Delay
	}
	taught := delayOf(n, osmnet.RetimeSettings{Simulate: simulate, Runs: 9})
	if used := runs.Load() - 1; used != 9 {
		t.Errorf("it took %d runs of 9", used)
	}
	if blind, knowing := delayOf(n, osmnet.RetimeSettings{}), delayOf(street, osmnet.RetimeSettings{}); taught > 1.05*knowing || blind < 1.3*knowing {
		t.Errorf("a trip loses %.0f s; without the simulator %.0f s, and with the true capacity known %.0f s", taught, blind, knowing)
	}
}
