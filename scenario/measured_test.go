package scenario_test

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// A street is the sketch crossroadsAndTee, with the names that records need.
type street struct {
	north, east, west   scenario.LinkRef
	southExit, westExit int64
}

func newStreet(t *testing.T) street {
	n, _ := buildSketch(t, crossroadsAndTee, scenario.PaperOptions())
	ref := func(way int64, to model.IntersectionID) scenario.LinkRef {
		return scenario.LinkRef{ID: approach(t, n, way, to).ID, To: to}
	}
	exit := func(way int64) int64 {
		return int64(slices.IndexFunc(n.Exits, func(e model.Exit) bool { return e.Ways[0] == way }))
	}
	return street{north: ref(1, 1), east: ref(4, 2), west: ref(4, 1), southExit: exit(2), westExit: exit(3)}
}

func (s street) left(value float64, isCount bool) scenario.MeasuredTurn {
	return scenario.MeasuredTurn{Origin: "left", From: s.north, To: int64(s.east.ID), Value: value, IsCount: isCount}
}

func (s street) toExit(exit int64, value float64, isCount bool) scenario.MeasuredTurn {
	return scenario.MeasuredTurn{Origin: "exit", From: s.north, To: exit, ToExit: true, Value: value, IsCount: isCount}
}

func withMeasured(o scenario.Options, m scenario.Measured) scenario.Options {
	o.Measured = m
	return o
}

func TestMeasuredFlows(t *testing.T) {
	s := newStreet(t)
	n, _ := buildSketch(t, crossroadsAndTee, withMeasured(scenario.PaperOptions(), scenario.Measured{
		Flows: []scenario.MeasuredFlow{{Link: s.north, Flow: 550, Phase: new(0.25)}},
	}))
	l := approach(t, n, 1, 1)
	wantNear(t, "entry", []float64{l.Flow, l.ArrivalAmplitude, l.ArrivalPhase}, []float64{550, 275, 0.25})
	wantNear(t, "flow downstream", approach(t, n, 4, 2).Flow, 250)
}

func TestMeasuredTurns(t *testing.T) {
	s := newStreet(t)
	type turns = []scenario.MeasuredTurn
	for name, tt := range map[string]struct {
		turns    turns
		want     map[int64]float64
		warnings int
	}{
		"counts":         {turns{s.left(30, true), s.toExit(s.southExit, 60, true), s.toExit(s.westExit, 10, true)}, map[int64]float64{4: 0.3, 2: 0.6, 3: 0.1}, 0},
		"some counts":    {turns{s.left(30, true), s.toExit(s.southExit, 90, true)}, map[int64]float64{4: 0.25, 2: 0.75, 3: 0}, 1},
		"zero counts":    {turns{s.left(0, true)}, map[int64]float64{4: 0.25, 2: 0.5, 3: 0.25}, 0},
		"one ratio":      {turns{s.left(0.7, false)}, map[int64]float64{4: 0.7, 2: 0.2, 3: 0.1}, 0},
		"rounded ratios": {turns{s.left(0.33, false), s.toExit(s.southExit, 0.33, false), s.toExit(s.westExit, 0.33, false)}, map[int64]float64{4: 1.0 / 3, 2: 1.0 / 3, 3: 1.0 / 3}, 0},
		"some leave":     {turns{s.left(0.2, false), s.toExit(s.southExit, 0.2, false), s.toExit(s.westExit, 0.2, false)}, map[int64]float64{4: 0.2, 2: 0.2, 3: 0.2}, 0},
	} {
		n, summary := buildSketch(t, crossroadsAndTee, withMeasured(scenario.PaperOptions(), scenario.Measured{Turns: tt.turns}))
		wantNear(t, name, ratiosFrom(n, approach(t, n, 1, 1)), tt.want)
		wantNear(t, name+": warnings", len(summary.Warnings), tt.warnings)
	}

	uTurn := turns{{From: s.east, To: int64(s.west.ID), Value: 0.2}}
	n, _ := buildSketch(t, crossroadsAndTee, withMeasured(scenario.PaperOptions(), scenario.Measured{Turns: uTurn}))
	wantNear(t, "a U-turn", ratiosFrom(n, approach(t, n, 4, 2)), map[int64]float64{4: 0.2, 5: 0.4, 6: 0.4})
}

func TestMeasuredSplitsReplacePhases(t *testing.T) {
	s := newStreet(t)
	o := scenario.CityOptions()
	o.Signals = scenario.SignalsAll
	before, _ := buildSketch(t, crossroadsAndTee, o)
	o.Measured.Splits = []scenario.MeasuredSplit{{Link: s.north, Split: 0.1}, {Link: s.east, Split: approach(t, before, 4, 2).GreenSplit + 4e-5}}
	n, _ := buildSketch(t, crossroadsAndTee, o)
	wantNear(t, "split", approach(t, n, 1, 1).GreenSplit, 0.1)
	wantNear(t, "phases", []int{len(n.Intersections[0].Phases), len(n.Intersections[1].Phases)}, []int{0, 2})
}

func TestSignalEdits(t *testing.T) {
	for name, tt := range map[string]struct {
		sketch string
		edit   scenario.SignalEdit
		want   []string
	}{
		"add by id":      {"no-turn.txt", scenario.SignalEdit{Node: 1, Signal: true}, []string{"signal 1: 1 3 | 2 4"}},
		"add by place":   {"no-turn.txt", scenario.SignalEdit{Point: orb.Point{1e-4, 1e-4}, Signal: true}, []string{"signal 1: 1 3 | 2 4"}},
		"add a crossing": {"mid-block-crossing.txt", scenario.SignalEdit{Node: 2, Signal: true}, []string{"signal 2: 2 | walk"}},
		"remove by any node": {
			"dual-carriageway.txt", scenario.SignalEdit{Node: 2},
			[]string{"merged 1 2", "skipped 1: signal removed by the signals file"},
		},
		"remove by a stop line": {"stop-line-direction.txt", scenario.SignalEdit{Node: 2}, []string{"skipped 2: signal removed by the signals file"}},
	} {
		o := withMeasured(scenario.CityOptions(), scenario.Measured{Signals: []scenario.SignalEdit{tt.edit}})
		n, summary := buildSketch(t, readSketch(t, tt.sketch), o)
		got := describeSignals(t, n, summary)
		wantNear(t, name, got[:min(len(got), len(tt.want))], tt.want)
	}
}

func TestMeasuredErrors(t *testing.T) {
	s := newStreet(t)
	flows := func(f ...scenario.MeasuredFlow) scenario.Measured { return scenario.Measured{Flows: f} }
	turns := func(f ...scenario.MeasuredTurn) scenario.Measured { return scenario.Measured{Turns: f} }
	signals := func(f ...scenario.SignalEdit) scenario.Measured { return scenario.Measured{Signals: f} }
	split := []scenario.MeasuredSplit{{Origin: "a", Link: s.north, Split: 45}}
	o := scenario.PaperOptions()
	g := draw(t, crossroadsAndTee, &o)
	for want, m := range map[string]scenario.Measured{
		"a: the network has no link 99":        flows(scenario.MeasuredFlow{Origin: "a", Link: scenario.LinkRef{ID: 99}}),
		"ends at intersection 1, not at 2":     flows(scenario.MeasuredFlow{Link: scenario.LinkRef{ID: s.north.ID, To: 2}}),
		"is no entry":                          flows(scenario.MeasuredFlow{Link: s.east}),
		"the flow is NaN":                      flows(scenario.MeasuredFlow{Link: s.north, Flow: math.NaN()}),
		"the arrival amplitude is 20":          flows(scenario.MeasuredFlow{Link: s.north, Flow: 10, Amplitude: new(20.0)}),
		"b: this repeats a":                    flows(scenario.MeasuredFlow{Origin: "a", Link: s.north}, scenario.MeasuredFlow{Origin: "b", Link: s.north}),
		"left: this repeats left":              turns(s.left(1, true), s.left(1, true)),
		"exit: no exit 9":                      turns(s.toExit(9, 1, true)),
		"does not start where":                 turns(scenario.MeasuredTurn{From: s.north, To: int64(s.west.ID)}),
		"both a count and a ratio":             turns(s.left(1, true), s.toExit(s.southExit, 1, false)),
		"sum to 1.2":                           turns(s.left(0.6, false), s.toExit(s.southExit, 0.6, false)),
		"the ratio is 25":                      turns(s.left(25, false)),
		"the count is -1":                      turns(s.left(-1, true)),
		"a: the green split is 45":             {Splits: split},
		"which has no signal":                  {Splits: split, Signals: []scenario.SignalEdit{{Node: 1}}},
		"a: node 99 is no intersection":        signals(scenario.SignalEdit{Origin: "a", Node: 99}),
		"no intersection lies within 50 m":     signals(scenario.SignalEdit{Point: orb.Point{1, 1}}),
		"b: this row and a disagree about one": signals(scenario.SignalEdit{Origin: "a", Node: 1}, scenario.SignalEdit{Origin: "b", Node: 1, Signal: true}),
	} {
		_, _, err := scenario.Build(t.Context(), g, withMeasured(o, m))
		wantError(t, err, want)
	}
}

func TestSplitsThatGiveCrossingStreetsGreenTogether(t *testing.T) {
	for _, o := range []scenario.Options{scenario.PaperOptions(), scenario.CityOptions()} {
		g := draw(t, avenue, &o)
		n, _ := build(t, g, o)
		for street, wantWarnings := range map[float64]int{0.02: 1, 0.97: 1, 0.5: 0} {
			o.Measured.Splits = nil
			for way, split := range []float64{0.02, street, 0.02, street} {
				link := scenario.LinkRef{ID: approach(t, n, int64(way+1), 1).ID}
				o.Measured.Splits = append(o.Measured.Splits, scenario.MeasuredSplit{Origin: "splits.csv:2", Link: link, Split: split})
			}
			if _, s := build(t, g, o); len(s.Warnings) != wantWarnings {
				t.Errorf("%s preset, the street at %v: the warnings are %q", o.Preset, street, s.Warnings)
			}
		}
	}
}
