package retime

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/testing/testnet"
)

// longStreet has 60 signals, unevenly spaced.
func longStreet(t *testing.T) *delay.Model {
	t.Helper()
	times := make([]float64, 59)
	for i := range times {
		times[i] = float64(10 + i*17%31)
	}
	return modelOf(t, testnet.Arterial(times...))
}

// inDistricts returns a search that treats a small network as a large one.
func inDistricts(m *delay.Model, locked map[int]bool) *Search {
	s := New(m, locked, true)
	s.cut(8)
	return s
}

func options(threads int) Options {
	return Options{
		Cycles: []float64{40, 60, 80, 120}, Threads: threads, Progress: func(string) {},
		Relax: func(plan delay.Plan, _ int) ([]float64, error) { return make([]float64, len(plan)), nil },
	}
}

func TestEachSignalMovesInOneDistrictThatItsRoundDoesNotSee(t *testing.T) {
	var moved []int
	for _, round := range districtsOf(longStreet(t), 8) {
		for i, d := range round {
			moved = append(moved, d.signals[:d.moving]...)
			for k, other := range round {
				if i != k && slices.ContainsFunc(d.signals[:d.moving], func(at int) bool { return slices.Contains(other.signals, at) }) {
					t.Errorf("%v and %v share a round", d, other)
				}
			}
			if d.moving > 8 || len(d.signals) == d.moving {
				t.Errorf("%v is too large, or has no surroundings", d)
			}
		}
	}
	if slices.Sort(moved); len(moved) != 60 || len(slices.Compact(moved)) != 60 {
		t.Errorf("the signals that move are %v", moved)
	}
}

// One long green wave in tiny districts is their worst case, since no platoon comes from outside.
func TestDistrictsGainMostOfWhatTheWholeDoesAtAnyThreadCount(t *testing.T) {
	m, locked := longStreet(t), map[int]bool{20: true}
	existing := m.Plan(make([]float64, 60))
	best := func(s *Search, threads int) *Result {
		r, err := s.Best(t.Context(), existing, options(threads))
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	whole, cut := best(New(m, locked, true), 2), best(inDistricts(m, locked), 1)
	if gain := (cut.Before - cut.After) / (whole.Before - whole.After); !(gain > 0.9) {
		t.Errorf("from %.0f s, districts reach %.0f s and the whole %.0f s", cut.Before, cut.After, whole.After)
	}
	if got, want := cut.Plan[20], existing[20]; got.Offset != want.Offset || !slices.Equal(got.Greens, want.Greens) {
		t.Errorf("a locked signal went from %v to %v", want, got)
	}
	if diff := cmp.Diff(cut, best(inDistricts(m, locked), 4)); diff != "" {
		t.Error(diff)
	}
}

func TestAStoppedSearchEntersNoFurtherDistrict(t *testing.T) {
	m := longStreet(t)
	for stage, gains := range map[string]bool{"setting greens": false, "coordinating": true, "refining": true} {
		ctx, cancel := context.WithCancel(t.Context())
		o, late := options(1), 0
		o.Progress = func(now string) {
			if ctx.Err() != nil && strings.Contains(now, "district") {
				late++
			}
			if strings.HasPrefix(now, stage+", district 3 of") {
				cancel()
			}
		}
		r, err := inDistricts(m, nil).Best(ctx, m.Plan(make([]float64, 60)), o)
		if err != nil || ctx.Err() == nil || late > 0 || r.After < r.Before != gains {
			t.Errorf("stopped while %s: %v, %d more districts, %+v", stage, err, late, r)
		}
		cancel()
	}
}
