package scenario_test

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// avenue is a crossroads of a primary road, with two lanes each way, and a street.
const avenue = `
	node 1 0 0 signal
	node 11 0 400
	node 12 400 0
	node 13 0 -400
	node 14 -400 0
	way 1 11,1 highway=primary lanes=4 maxspeed=36
	way 2 12,1
	way 3 13,1 highway=primary lanes=4
	way 4 14,1
	set class-weights primary=2,residential=1
`

func greens(phases []model.Phase) (seconds []float64) {
	for _, phase := range phases {
		seconds = append(seconds, phase.Green)
	}
	return seconds
}

func TestAvenueByHand(t *testing.T) {
	n, s := buildSketch(t, avenue, scenario.CityOptions())
	north, east, south := approach(t, n, 1, 1), approach(t, n, 2, 1), approach(t, n, 3, 1)
	wantNear(t, "entry flows", []float64{north.Flow, east.Flow}, []float64{150 * 2 * 2, 150})
	wantNear(t, "travel times", []float64{north.TravelTime, south.TravelTime, east.TravelTime}, []float64{40, 400 / (50 / 3.6), 400 / (30 / 3.6)})
	// Straight on weighs 4·√(2·2), the right turn 1 and the left turn 0.7.
	wantNear(t, "ratios", ratiosFrom(n, north), map[int64]float64{3: 8 / 9.7, 4: 1 / 9.7, 2: 0.7 / 9.7})
	// The loads, 600/3600 and 150/1800, share 80 s as 2 to 1.
	wantNear(t, "greens", greens(n.Intersections[0].Phases), []float64{53, 27})
	wantNear(t, "splits", []float64{north.GreenSplit, east.GreenSplit}, []float64{26.5 / 90, (58 + 13.5) / 90})
	wantNear(t, "overloads and warnings", len(s.Overloads)+len(s.Warnings), 0)
}

func TestDrivingOnTheLeftSwapsTheTurns(t *testing.T) {
	n, _ := buildSketch(t, avenue+"set driving-side left", scenario.CityOptions())
	wantNear(t, "ratios", ratiosFrom(n, approach(t, n, 1, 1)), map[int64]float64{3: 8 / 9.7, 4: 0.7 / 9.7, 2: 1 / 9.7})
}

func TestOverloadsAreReported(t *testing.T) {
	n, s := buildSketch(t, avenue+"set entry-flow 535", scenario.CityOptions())
	// The avenue has 2140 veh/h for 3600·53/90, and the street 535 for 1800·27/90.
	wantNear(t, "overloads", s.Overloads, []scenario.Overload{
		{Link: approach(t, n, 1, 1).ID, Flow: 2140, Capacity: 2120},
		{Link: approach(t, n, 3, 1).ID, Flow: 2140, Capacity: 2120},
	})
	wantNear(t, "warnings", len(s.Warnings), 1)
}

func TestRetime(t *testing.T) {
	n, _ := buildSketch(t, avenue+"set min-green 12", scenario.CityOptions())
	for cycle, want := range map[float64][]float64{90: {53, 27}, 70: {40, 20}, 40: {18, 12}, 34: {12, 12}, 40.5: {18.5, 12}} {
		timing, err := scenario.Retime(n, cycle)
		if err != nil {
			t.Fatal(err)
		}
		timed, err := n.WithTiming(timing)
		if err != nil {
			t.Fatal(err)
		}
		wantNear(t, "greens", greens(timed.Intersections[0].Phases), want)
	}
	wantNear(t, "the network's own greens", greens(n.Intersections[0].Phases), []float64{53, 27})

	_, err := scenario.Retime(n, 30)
	short, _ := errors.AsType[*scenario.ShortCycleError](err)
	wantNear(t, "error", short, &scenario.ShortCycleError{Cycle: 30, Least: 34, Intersection: 1, Phases: 2})
	_, err = scenario.Retime(n, math.NaN())
	wantError(t, err, "--cycle")
}

func TestTimeWithinAMergedJunctionIsKept(t *testing.T) {
	// All traffic crosses the 30 m between the signals 1 and 2, and goes on to 3.
	n, _ := buildSketch(t, `
		node 1 0 0 signal
		node 2 30 0 signal
		node 3 200 0 signal
		node 11 -400 0
		node 12 400 0
		node 13 0 400
		node 14 30 400
		node 15 200 400
		way 1 11,1,2,3,12 oneway=yes maxspeed=36
		way 2 1,13 oneway=yes
		way 3 2,14 oneway=yes
		way 4 3,15 oneway=yes`, scenario.CityOptions())
	l := approach(t, n, 1, 3)
	wantNear(t, "length and time from stop line to stop line", []float64{l.Length, l.TravelTime}, []float64{200, 20})
}

func TestEachPartWorksAlone(t *testing.T) {
	paper, city := scenario.PaperOptions(), scenario.CityOptions()
	// A clockwise roundabout, a ban, and a sharp turn give every option something to change.
	g := draw(t, readSketch(t, "roundabout-left.txt")+`
		node 15 200 100
		node 16 400 160
		node 17 400 220
		way 6 2,15 highway=primary
		way 7 15,16
		way 8 15,17
		restriction no_straight_on 6 n15 8`, &paper)
	base, _ := build(t, g, paper)
	for name, value := range city.Values() {
		if value == paper.Values()[name] {
			continue
		}
		t.Run(name, func(t *testing.T) {
			o := paper
			if err := o.Set(name, value); err != nil {
				t.Fatal(err)
			}
			n, _ := build(t, g, o)
			checkNetwork(t, n, o)
			n.Provenance = base.Provenance
			if reflect.DeepEqual(n, base) {
				t.Error("the option changes nothing")
			}
		})
	}
}

func TestBuildRepeatsAndLeavesTheGraphAlone(t *testing.T) {
	o := scenario.CityOptions()
	o.CrossingSignals, o.DeadEnds = true, scenario.DeadEndsOpen
	g := townGraph(t)
	first, _ := build(t, g, o)
	second, _ := build(t, g, o)
	checkNetwork(t, first, o)
	if diff := cmp.Diff(first, second) + cmp.Diff(townGraph(t), g); diff != "" {
		t.Error(diff)
	}
}

// widened is the avenue with a lane for each turn over its last 60 m from the south.
const widened = `
	node 1 0 0 signal
	node 2 0 -60
	node 11 0 400
	node 12 400 0
	node 13 0 -400
	node 14 -400 0
	way 1 11,1
	way 2 12,1
	way 3 2,1 lanes=4 turn:lanes:forward=left|through|right
	way 4 14,1
	way 5 13,2 lanes=4
`

func TestAGainedLaneIsAPocket(t *testing.T) {
	n, _ := buildSketch(t, widened, scenario.CityOptions())
	var storage []float64
	for _, g := range n.LaneGroups {
		storage = append(storage, g.Storage)
	}
	wantNear(t, "storage from the kerb", storage, []float64{0, 0, 60})
}

// At an entry flow of 300, 88 veh/h turn across 992 in two lanes: a product under 90,000.
func TestTurnPhasesNeedTrafficAndRoomInTheCycle(t *testing.T) {
	for option, want := range map[string]int{"cycle 29": 2, "cycle 30": 3, "entry-flow 300": 2} {
		n, _ := buildSketch(t, readSketch(t, "protected-left.txt")+"set "+option, scenario.CityOptions())
		wantNear(t, "phases with "+option, len(n.Intersections[0].Phases), want)
	}
}
