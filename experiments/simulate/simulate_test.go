package simulate

import (
	"errors"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/osmnet/osmnet/internal/machine/sumorun"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

func needSUMO(t *testing.T) {
	t.Helper()
	if _, err := findPrograms(t.Context()); err != nil {
		t.Skip(err)
	}
}

func zeroCandidate(n *model.Network, name string) Candidate {
	return Candidate{name, testnet.Solution(n, make([]float64, len(n.Intersections)))}
}

func TestOnlyTheOffsetsDiffer(t *testing.T) {
	needSUMO(t)
	n := testnet.Arterial(6, 8, 5, 7)
	candidates := []Candidate{{"wave", testnet.Solution(n, testnet.GreenWave(n))}, zeroCandidate(n, "also zero")}
	results, err := Run(t.Context(), n, candidates, Settings{Seeds: 1, Duration: 600})
	if err != nil {
		t.Fatal(err)
	}
	zero, coordinator, wave, alsoZero := results.Plans[0], results.Plans[2], results.Plans[3], results.Plans[4]
	if diff := cmp.Diff(zero.Trials, alsoZero.Trials); diff != "" {
		t.Errorf("the same offsets gave other results: %s", diff)
	}
	for _, p := range []Plan{coordinator, wave} {
		if p.VersusZero.Mean > -25 || p.Stops.Mean >= zero.Stops.Mean {
			t.Errorf("%s changes the time loss by %.0f%%, with %.1f stops against %.1f", p.Name, p.VersusZero.Mean, p.Stops.Mean, zero.Stops.Mean)
		}
	}
	if len(results.Warnings) > 0 {
		t.Error(results.Warnings)
	}
}

func TestAJamCountsAgainstAPlan(t *testing.T) {
	needSUMO(t)
	// A green of 1 s in 240 s serves one car, so most of 300 cars never set off.
	n := testnet.Arterial()
	n.Cycle, n.Links[0].Flow = 240, 18000
	n.Intersections[0].Phases = []model.Phase{{Links: []model.LinkID{0}, Green: 1, Yellow: 3, AllRed: 236}}
	results, err := Run(t.Context(), n, []Candidate{zeroCandidate(n, "ours")}, Settings{Seeds: 1, Duration: 60})
	if err != nil {
		t.Fatal(err)
	}
	trial := results.Plans[0].Trials[0]
	if stuck := 1 - float64(trial.Finished)/float64(trial.Trips); stuck < 0.7 || trial.TimeLoss < stuck*sumorun.DrainTime || trial.DepartDelay < trial.TimeLoss/2 {
		t.Errorf("%+v: want most trips stuck, each losing the whole run, mostly before departure", trial)
	}
}

func TestOtherGreensAreComparedWithTheExistingPlan(t *testing.T) {
	needSUMO(t)
	n := testnet.Arterial()
	green := func(seconds, cycle float64) []model.Phase {
		return []model.Phase{{Links: []model.LinkID{0}, Green: seconds, Yellow: 3, AllRed: cycle - seconds - 3}}
	}
	n.Intersections[0].Phases, n.Intersections[0].Offset, n.Links[0].ArrivalAmplitude = green(20, 60), new(7.0), 200
	retimed := zeroCandidate(n, "retimed")
	retimed.Solution.Timing = &model.Timing{Cycle: 40, Plans: []model.Plan{{ID: 1, Phases: green(35, 40)}}}
	results, err := Run(t.Context(), n, []Candidate{{"same", testnet.Solution(n, []float64{7.0 / 60})}, retimed}, Settings{Seeds: 1, Duration: 600})
	if err != nil {
		t.Fatal(err)
	}
	existing, same, better := results.Plans[3], results.Plans[4], results.Plans[5]
	if existing.Name != Existing || !cmp.Equal(existing.Trials, same.Trials) || cmp.Equal(existing.Trials, results.Plans[0].Trials) {
		t.Errorf("%+v is not the existing plan", existing)
	}
	if better.Trips != existing.Trips || better.VersusExisting.Mean > -60 {
		t.Errorf("a red of 2 s for one of 37 s: %+v against %+v", better.Trials, existing.Trials)
	}
}

func TestRunRefuses(t *testing.T) {
	n := testnet.Arterial(20)
	retimed := zeroCandidate(n, "retimed")
	retimed.Solution.Timing = &model.Timing{Cycle: -70}
	for want, candidates := range map[string][]Candidate{
		"needs a solution":           nil,
		`two plans are called "zero`: {zeroCandidate(n, Zero)},
		"plan retimed: timing":       {zeroCandidate(n, "ours"), retimed},
		"no offset for the signal":   {{"ours", &model.Solution{}}},
	} {
		if _, err := Run(t.Context(), n, candidates, Settings{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want one with %q", err, want)
		}
	}
	t.Setenv("PATH", t.TempDir())
	t.Setenv("SUMO_HOME", "")
	if _, err := Run(t.Context(), n, []Candidate{zeroCandidate(n, "ours")}, Settings{}); !errors.Is(err, ErrNoSUMO) {
		t.Errorf("without SUMO, the error is %v", err)
	}
}

func sampleResults() *Results {
	r := &Results{}
	for i, losses := range [][]float64{{90, 100, 110}, {95, 95, 95}, {80, 80, 80}, {60, 70, 80}} {
		plan := Plan{Name: []string{Zero, Random, Coordinator, "=ours"}[i]}
		for k, loss := range losses {
			plan.Trials = append(plan.Trials, Trial{Seed: uint64(k + 1), TimeLoss: loss, Stops: 2, Trips: 1000, Finished: 1000})
		}
		r.Plans = append(r.Plans, plan)
	}
	r.Plans[1].Trials[0].Teleports = 6
	r.summarize()
	return r
}

func TestIntervalsAreStudentsAndChangesArePaired(t *testing.T) {
	r := sampleResults()
	ours := r.Plans[3]
	const t975 = 4.302653 // for two degrees of freedom, from tables
	got := []Estimate{ours.TimeLoss, ours.VersusZero, ours.VersusCoordinator}
	want := []Estimate{{70, new(t975 * 10 / math.Sqrt(3))}, {-30, new(0.0)}, {-12.5, new(t975 * 12.5 / math.Sqrt(3))}}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-4)); diff != "" {
		t.Error(diff)
	}
	if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], Random) {
		t.Errorf("warnings = %q, want one of the teleports under random offsets", r.Warnings)
	}
}

func TestSave(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := sampleResults().Save("out"); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"results.csv": "plan,seeds,time_loss_s,time_loss_ci95,depart_delay_s,depart_delay_ci95,stops,stops_ci95,trips,trips_ci95," +
			"finished,finished_ci95,teleports,teleports_ci95,vs_zero_pct,vs_zero_ci95,vs_tlscoordinator_pct,vs_tlscoordinator_ci95\nzero,3,100,24.84",
		"trials.csv":  "\n'=ours,3,80,0,2,1000,1000,0\n",
		"results.svg": ">tlscoordinator<",
		"results.png": "\x89PNG",
	} {
		if data, err := os.ReadFile("out/" + name); err != nil || !strings.Contains(string(data), want) {
			t.Errorf("%s lacks %q (%v):\n%.400s", name, want, err, data)
		}
	}
}
