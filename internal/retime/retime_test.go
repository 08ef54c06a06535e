package retime

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

func modelOf(t *testing.T, n *model.Network) *delay.Model {
	t.Helper()
	m, err := delay.New(n)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestRefineFindsTheGreenWave(t *testing.T) {
	n := testnet.Arterial(47, 27, 11, 9, 53)
	m := modelOf(t, n)
	start := m.Plan(make([]float64, 6))
	// Platoons take a tenth longer than at the speed limit, and two seconds to gather speed.
	atPlatoonSpeed := testnet.GreenWave(testnet.Arterial(53.7, 31.7, 14.1, 11.9, 60.3))
	for i, offset := range atPlatoonSpeed {
		atPlatoonSpeed[i] = math.Round(offset*n.Cycle) / n.Cycle // The search moves by whole seconds.
	}
	before, wave := m.Run(start).Delay(), m.Run(m.Plan(atPlatoonSpeed)).Delay()
	if after := m.Run(New(m, nil, false).Refine(t.Context(), start, Options{Progress: func(string) {}})).Delay(); after > wave || before < 1.5*wave {
		t.Errorf("the delay went from %.1f to %.1f s; the green wave has %.1f s", before, after, wave)
	}
}

func TestRefineStopsWithItsContext(t *testing.T) {
	m := modelOf(t, testnet.Arterial(47, 27))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	start := m.Plan(make([]float64, 3))
	if plan := New(m, nil, false).Refine(ctx, start, Options{Progress: func(string) { cancel() }}); !cmp.Equal(plan, start) {
		t.Errorf("the plan went on to %v", plan)
	}
}

func TestGroupsFollowTheStrongestTies(t *testing.T) {
	ties := []delay.Tie{{A: 0, B: 1, Flow: 3}, {A: 1, B: 2, Flow: 2}, {A: 3, B: 2, Flow: 1}, {A: 3, B: 4, Flow: 9}}
	want := [][]int{{0}, {1}, {2}, {3}, {0, 1}, {2, 3}, {0, 1, 2, 3}}
	if diff := cmp.Diff(want, groupsOf([]bool{true, true, true, true, false}, ties, 5)); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(want[:6], groupsOf([]bool{true, true, true, true, false}, ties, 3)); diff != "" {
		t.Error(diff)
	}
}

// randomPhases returns a plan in up to three barriers and two rings, with times in tenths.
func randomPhases(t *rapid.T) (phases []model.Phase) {
	tenths := func(least, most int) float64 { return float64(rapid.IntRange(least, most).Draw(t, "tenths")) / 10 }
	for barrier := range rapid.IntRange(1, 3).Draw(t, "barriers") {
		for ring := range rapid.IntRange(1, 2).Draw(t, "rings") {
			for range rapid.IntRange(1, 3).Draw(t, "phases") {
				phases = append(phases, model.Phase{
					Barrier: barrier, Ring: ring, Green: tenths(10, 400), Yellow: tenths(0, 50), AllRed: tenths(0, 20),
					MinGreen: tenths(0, 200), Fixed: rapid.IntRange(0, 4).Draw(t, "fixed") == 0,
				})
			}
		}
	}
	return phases
}

func TestEveryChangeOfGreensIsLawful(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		phases := randomPhases(t)
		d := newDiagram(&signal.Controller{Plan: model.Plan{Phases: phases}}, model.Traffic{MinGreen: 5, Walk: 5})
		var greens []float64
		for _, p := range phases {
			greens = append(greens, p.Green)
		}
		cycle := float64(rapid.IntRange(20, 400).Draw(t, "cycle"))
		if greens = d.fit(greens, cycle); greens == nil {
			return
		}
		for range 20 {
			timed := slices.Clone(phases)
			for i, p := range phases {
				timed[i].Green = greens[i]
				if least := min(p.Green, max(p.MinGreen, 0.1)); greens[i] < least-rounding || p.Fixed && greens[i] != p.Green {
					t.Fatalf("phase %+v has a green of %v", p, greens[i])
				}
			}
			starts, end := model.Plan{Phases: timed}.Starts()
			if math.Abs(end-cycle) > 1e-4 {
				t.Fatalf("the greens %v fill %v s of %v", greens, end, cycle)
			}
			isFraction := func(x float64) bool { return math.Abs(x-math.Round(x)) > 1e-4 }
			if !slices.ContainsFunc(phases, func(p model.Phase) bool { return p.Fixed }) && slices.ContainsFunc(starts, isFraction) {
				t.Fatalf("the phases start at %v", starts)
			}
			if len(d.transfers) > 0 {
				if moved := d.apply(rapid.SampledFrom(d.transfers).Draw(t, "transfer"), greens, float64(rapid.IntRange(-9, 9).Draw(t, "seconds"))); moved != nil {
					greens = moved
				}
			}
		}
	})
}
