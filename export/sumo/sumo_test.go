package sumo_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/export/sumo"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

func export(t *testing.T, n *model.Network, s *model.Solution) string {
	t.Helper()
	dir := t.TempDir()
	if _, err := sumo.Write(t.Context(), dir, n, s, sumo.Options{Duration: 600}); err != nil {
		t.Fatal(err)
	}
	return dir
}

func withoutNetconvert(t *testing.T) {
	t.Helper()
	t.Setenv("PATH", "")
	// This is a SUMO that has a tool and no programs.
	home := t.TempDir()
	if err := os.Mkdir(filepath.Join(home, "tools"), 0o700); err != nil {
		t.Fatal(err)
	}
	put(t, home, "tools/tlsCoordinator.py", "")
	t.Setenv("SUMO_HOME", home)
}

// bothWays checks an export with internal lanes, and one without.
func bothWays(t *testing.T, name string, n *model.Network, s *model.Solution, check func(t *testing.T, dir string)) {
	t.Helper()
	testenv.Program(t, "netconvert", "sumo")
	for _, internal := range []bool{true, false} {
		t.Run(fmt.Sprint(name, " internal=", internal), func(t *testing.T) {
			dir, path := t.TempDir(), os.Getenv("PATH")
			if !internal {
				withoutNetconvert(t)
			}
			summary, err := sumo.Write(t.Context(), dir, n, s, sumo.Options{Duration: 600})
			if t.Setenv("PATH", path); err != nil {
				t.Fatal(err)
			}
			if strings.Contains(get(t, dir, sumo.NetworkFile), `function="internal"`) != internal ||
				strings.Contains(fmt.Sprint(summary.Notices), "netconvert is not installed") == internal {
				t.Fatalf("the internal lanes or the notices are wrong: %q", summary.Notices)
			}
			check(t, dir)
		})
	}
}

// simulate runs SUMO on an export, which must draw no warning but of hard braking.
func simulate(t *testing.T, dir string, args ...string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), testenv.Program(t, "sumo", "sumo"), append([]string{"-c", sumo.ConfigurationFile}, args...)...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil || bytes.Count(output, []byte("Warning")) > bytes.Count(output, []byte("emergency braking")) {
		t.Fatalf("sumo: %v\n%.1000s", err, output)
	}
}

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func get(t *testing.T, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func decode(t *testing.T, dir, name string, value any) {
	t.Helper()
	if err := xml.Unmarshal([]byte(get(t, dir, name)), value); err != nil {
		t.Fatal(err)
	}
}

type tripFile struct {
	Trips []struct {
		TimeLoss float64 `xml:"timeLoss,attr"`
		Stops    int     `xml:"waitingCount,attr"`
	} `xml:"tripinfo"`
}

func TestACarOnAGreenWaveMeetsNoRed(t *testing.T) {
	n := testnet.Arterial(47.3, 26.8, 11.1, 8.6, 53.4)
	// The entry takes 11 s, so these cars reach the first signal 7 s before, at,
	// and 7 s after the middle of a green of 25 s.
	routes := `<routes><vType id="steady" sigma="0" speedDev="0"/><route id="r" edges="0 1 2 3 4 5 after5"/>`
	for _, depart := range []int{42, 49, 56} {
		routes += fmt.Sprintf(`<vehicle id="%d" depart="%[1]d" type="steady" route="r" departSpeed="max"/>`, depart)
	}
	drive := func(s *model.Solution) tripFile {
		dir := export(t, n, s)
		put(t, dir, sumo.RoutesFile, routes+"</routes>")
		simulate(t, dir, "--tripinfo-output", "trips.xml")
		var file tripFile
		if decode(t, dir, "trips.xml", &file); len(file.Trips) != 3 {
			t.Fatalf("%d cars arrived, want 3", len(file.Trips))
		}
		return file
	}
	for _, trip := range drive(testnet.Solution(n, testnet.GreenWave(n))).Trips {
		if trip.Stops > 0 || trip.TimeLoss > 0.1 {
			t.Errorf("on the wave, a car stopped %d times and lost %g s", trip.Stops, trip.TimeLoss)
		}
	}
	for _, trip := range drive(nil).Trips {
		if trip.Stops == 0 {
			t.Error("with zero offsets, a car never stopped")
		}
	}
}

func TestSUMOCentresEachGreenOnOffsetPlusSplit(t *testing.T) {
	plan := []model.Phase{
		{Links: []model.LinkID{0, 2}, Green: 40.3, Yellow: 3.6, AllRed: 1.2},
		{Links: []model.LinkID{1, 3}, Green: 22.6, Yellow: 3.6, AllRed: 1.2},
	}
	for name, timing := range map[string]*model.Timing{
		"derived phases":   {Cycle: 90},
		"fractional cycle": {Cycle: 61.3},
		"own phases":       {Cycle: 72.5, Plans: []model.Plan{{ID: 1, Phases: plan}}},
	} {
		t.Run(name, func(t *testing.T) {
			const offset = 0.831
			timed, err := testnet.Crossing().WithTiming(timing)
			if err != nil {
				t.Fatal(err)
			}
			solution := testnet.Solution(timed, []float64{offset})
			solution.Timing = timing
			dir := export(t, testnet.Crossing(), solution)
			put(t, dir, "log.xml", `<additional><timedEvent type="SaveTLSSwitchTimes" source="1" dest="greens.xml"/></additional>`)
			simulate(t, dir, "--additional-files", "log.xml", "--end", "400")
			var file struct {
				Greens []struct {
					Lane  string  `xml:"fromLane,attr"`
					Begin float64 `xml:"begin,attr"`
					End   float64 `xml:"end,attr"`
				} `xml:"tlsSwitch"`
			}
			if decode(t, dir, "greens.xml", &file); len(file.Greens) < 40 {
				t.Fatalf("SUMO logged %d greens", len(file.Greens))
			}
			for _, green := range file.Greens {
				want := (offset + timed.Links[green.Lane[0]-'0'].GreenSplit) * timed.Cycle
				if late := math.Remainder((green.Begin+green.End)/2-want, timed.Cycle); green.Begin > 0 && math.Abs(late) > 0.5 {
					t.Errorf("the green of lane %s from %g to %g s is %.2f s late", green.Lane, green.Begin, green.End, late)
				}
			}
		})
	}
}

// awkward returns a network with no places, a loop, parallel and empty links, a
// repeated turn, a signal with no approach, and an approach with no phase.
func awkward(t *testing.T) *model.Network {
	t.Helper()
	n := &model.Network{
		Cycle: 50,
		Intersections: []model.Intersection{
			{ID: -4, Signal: true, Phases: []model.Phase{{Links: []model.LinkID{10}, Green: 30, Yellow: 3}, {Green: 17}}},
			{ID: 5}, {ID: 6, Signal: true}, {ID: 7, Signal: true},
		},
		Links: []model.Link{
			{ID: 10, From: model.Source, To: -4, Flow: 300, Road: model.Road{Lanes: 3, Name: "</edge> \"A\" & B\x01"}},
			{ID: -11, From: -4, To: 5, TravelTime: 10},
			{ID: 12, From: -4, To: 5, Length: 0.2, Road: model.Road{Lanes: 2}},
			{ID: 13, From: 5, To: 5, Length: 80, TravelTime: 8},
			{ID: 14, From: 5, To: 6},
			{ID: 15, From: 6, To: -4, Length: 300, TravelTime: 30},
		},
		Turns: []model.Turn{
			{From: 10, To: -11, Ratio: 0.3}, {From: 10, To: -11, Ratio: 0.2}, {From: 10, To: 12, Ratio: 0.5},
			{From: -11, To: 13, Ratio: 1}, {From: 12, To: 14, Ratio: 1}, {From: 13, To: 13, Ratio: 0.2},
			{From: 13, To: 14, Ratio: 0.8}, {From: 14, To: 15, Ratio: 0.4}, {From: 15, To: 12, Ratio: 0.1},
		},
	}
	n.Provenance.Attribution = "a --> b --- <c> -"
	if _, err := n.BalanceFlows(t.Context()); err != nil {
		t.Fatal(err)
	}
	return n
}

func TestEveryTripEndsWithoutWarnings(t *testing.T) {
	left, unsignalized := testnet.Crossing(), testnet.Crossing()
	stop := testnet.Crossing()
	for i := range stop.Links {
		stop.Intersections[0].Signal, stop.Links[i].Control = false, model.Stop
	}
	left.DriveOnLeft, unsignalized.Intersections[0].Signal = true, false
	for name, n := range map[string]*model.Network{"awkward": awkward(t), "circle": circle(t), "left": left, "unsignalized": unsignalized, "stop": stop} {
		bothWays(t, name, n, nil, func(t *testing.T, dir string) {
			simulate(t, dir, "--tripinfo-output", "trips.xml", "--end", "3600")
			var file tripFile
			decode(t, dir, "trips.xml", &file)
			if want := strings.Count(get(t, dir, sumo.RoutesFile), "<vehicle"); want == 0 || len(file.Trips) != want {
				t.Errorf("%d of %d trips ended", len(file.Trips), want)
			}
		})
	}
}

func TestNamesStayText(t *testing.T) {
	var file struct {
		Edges []struct {
			Name string `xml:"name,attr"`
		} `xml:"edge"`
	}
	decode(t, export(t, awkward(t), nil), sumo.NetworkFile, &file)
	if got, want := fmt.Sprint(file.Edges), "{</edge> \"A\" & B\uFFFD}"; !strings.Contains(got, want) {
		t.Errorf("names %q, want %q", got, want)
	}
}

func TestAFailureLeavesTheEarlierScenarioWhole(t *testing.T) {
	dir := export(t, testnet.Crossing(), nil)
	before := get(t, dir, sumo.NetworkFile)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	n := testnet.Arterial(20)
	for _, c := range []struct {
		ctx      context.Context
		solution *model.Solution
		duration float64
		want     string
	}{
		{cancelled, nil, 0, "canceled"},
		{t.Context(), nil, 1e12, "lower the flows or the duration"},
		{t.Context(), nil, math.NaN(), "must be a positive number"},
		{t.Context(), &model.Solution{}, 0, "no offset for the signal"},
	} {
		if _, err := sumo.Write(c.ctx, dir, n, c.solution, sumo.Options{Duration: c.duration}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error = %v, want one with %q", err, c.want)
		}
	}
	if files, _ := os.ReadDir(dir); len(files) != 3 || get(t, dir, sumo.NetworkFile) != before {
		t.Errorf("the folder changed, and holds %v", files)
	}
}

// circle returns a traffic circle of four links of 8 m, with a signal and an entry at each corner.
func circle(t *testing.T) *model.Network {
	t.Helper()
	const radius = 5e-5 // degrees
	n := &model.Network{Cycle: 90}
	for i := range 4 {
		sin, cos := math.Sincos(math.Pi / 2 * float64(i))
		here, next := model.IntersectionID(i), model.IntersectionID((i+1)%4)
		n.Intersections = append(n.Intersections, model.Intersection{ID: here, Lon: radius * cos, Lat: radius * sin, Signal: true})
		entry, arc, nextArc := model.LinkID(2*i), model.LinkID(2*i+1), model.LinkID(2*next+1)
		n.Links = append(n.Links,
			model.Link{ID: entry, From: model.Source, To: here, Flow: 150, GreenSplit: 0.5 * float64(i%2)},
			model.Link{ID: arc, From: here, To: next, Length: 8, TravelTime: 0.6, GreenSplit: 0.5 * float64(i%2)})
		n.Turns = append(n.Turns, model.Turn{From: entry, To: arc, Ratio: 1}, model.Turn{From: arc, To: nextArc, Ratio: 2.0 / 3})
	}
	if _, err := n.BalanceFlows(t.Context()); err != nil {
		t.Fatal(err)
	}
	return n
}

func TestSampleScenario(t *testing.T) {
	withoutNetconvert(t)
	dir := t.TempDir()
	n := testnet.Crossing()
	if _, err := sumo.Write(t.Context(), dir, n, testnet.Solution(n, []float64{0.4}), sumo.Options{Seed: 1, Duration: 30}); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{sumo.ConfigurationFile, sumo.NetworkFile, sumo.RoutesFile} {
		if *update {
			put(t, "testdata", name, get(t, dir, name))
		}
		if diff := cmp.Diff(get(t, "testdata", name), get(t, dir, name)); diff != "" {
			t.Errorf("%s changed; if that is meant, run the test with -update: %s", name, diff)
		}
	}
}

var update = flag.Bool("update", false, "write the sample scenario anew")
