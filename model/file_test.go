package model_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/model"
)

func noError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %v, want one line with %q", err, want)
	}
}

// edited copies a sample, with pairs of old and new text replaced.
func edited(t *testing.T, sample string, pairs ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", sample))
	noError(t, err)
	text := string(data)
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			t.Fatalf("%s has no %q", sample, pairs[i])
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	path := filepath.Join(t.TempDir(), sample)
	noError(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func TestOtherJSONLibrariesWriteTheSourceAsNull(t *testing.T) {
	text, err := json.Marshal([]model.IntersectionID{model.Source, 0, -7})
	if err != nil || string(text) != "[null,0,-7]" {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestBadNetworks(t *testing.T) {
	for _, test := range [][3]string{
		{`"version": 1`, `"version": 3`, "upgrade to a newer osmnet"},
		{`"osmnet-network"`, `"osmnet-solution"`, "is a solution"},
		{`, "cycle_s": 90`, ``, `the key "cycle_s" is missing`},
		{`"cycle_s": 90`, `"cycle_s": 0`, "cycle_s is 0"},
		{`"flow_vph": 450`, `"flow_vph": NaN`, `line 5: in "flow_vph", found ` + "`NaN`"},
		{`"flow_vph": 450`, `"flow": 450`, `line 5: in "links", unknown key "flow"; did you mean "flow_vph"?`},
		{`"flow_vph": 450`, `"flow_vph": 400`, "link 1: flows do not balance: flow_vph is 400, but the turns into it bring 450"},
		{`"flow_vph": 450`, `"flow_vph": 450, "arrival_amplitude_vph": 5`, "link 1: only an entry link"},
		{`"flow_vph": 200`, `"flow_vph": -200`, "link 2: flow_vph is -200"},
		{`, "flow_vph": 200`, ``, `link 2: an entry link needs "flow_vph"`},
		{`"travel_time_s": 18, `, ``, `link 1: the key "travel_time_s" is missing`},
		{`"travel_time_s": 18`, `"travel_time_s": 1e300`, "link 1: travel_time_s is 1e+300"},
		{`"green_split": 0.25`, `"green_split": 1`, "link 1: green_split is 1"},
		{`"arrival_phase": 0`, `"arrival_phase": 45`, "link 0: arrival_phase is 45"},
		{`{"id": 2, "to": 1`, `{"id": 2, "to": 9`, `link 2: "to" names intersection 9, which is not in the network`},
		{`{"id": 2, "to": 1`, `{"id": 2`, `line 6: in "links", the key "to" is missing`},
		{`{"id": 2, "to": 1`, `{"id": 1, "to": 1`, "link 1: the id is a duplicate"},
		{`"id": 1, "from": 0`, `"id": 1, "from": 9`, `link 1: "from" names intersection 9`},
		{`{"id": 1, "lon"`, `{"id": 0, "lon"`, "intersection 0: the id is a duplicate"},
		{`"lat": 0`, `"lat": -122`, "intersection 0: lat is -122"},
		{`"ratio": 0.75`, `"ratio": 1.5`, "turn from link 0 to link 1: ratio is 1.5"},
		{`"ratio": 0.75}`, `"ratio": 0.75}, {"from": 0, "to": 1, "ratio": 0.5}`, "link 0: the ratios of its turns sum to 1.25"},
		{`"to": 1, "ratio"`, `"to": 7, "ratio"`, `"to" names link 7`},
		{`"to": 1, "ratio"`, `"to": 2, "ratio"`, "link 2 is an entry"},
		{`[{"from": 0`, `[{"from": 2`, "the links do not meet"},
		{`"ratio": 0.75}]}`, `"rat`, "line 7: in \"turns\", a text holds a line break"},
		{`0.75}]}`, `0.7`, "line 7: in \"turns\", the file ends too early"},
	} {
		path := edited(t, "by-hand.json", test[0], test[1])
		_, err := model.ReadNetwork(path)
		wantError(t, err, test[2])
		wantError(t, err, path)
	}
}

func TestBadOptionalParts(t *testing.T) {
	for _, test := range [][3]string{
		{`"green_s":50`, `"green_s":40`, "intersection 53: the phases last 80 s"},
		{`"links":[10]`, `"links":[11]`, "intersection 53: phase 1: there is no link 11 that ends at this intersection"},
		{`[[9.19,45.46],[9.192,45.46]]`, `[[9.19,45.46]]`, "link 11: geometry has one point"},
		{`{"from":54,`, `{"from":55,`, "exit from intersection 55"},
		{`"dispersion": 0.35`, `"dispersion": -1`, "platoons: dispersion is -1"},
	} {
		_, err := model.ReadNetwork(edited(t, "network-v1.json", test[0], test[1]))
		wantError(t, err, test[2])
	}
}

func TestBadSolutions(t *testing.T) {
	for _, test := range [][3]string{
		{`"osmnet-solution"`, `"osmnet-network"`, "is a network"},
		{`"offset":0.25`, `"offset":1.25`, "offset of intersection 53: offset is 1.25"},
		{`"dual":1.5}`, `"dual":1.5},{"id":53,"offset":0,"offset_s":0,"dual":0}`, "the id is a duplicate"},
		{`,"dual":1.5`, ``, `the key "dual" is missing`},
		{`"cycle_s": 60`, `"cycle_s": -60`, "timing: cycle_s is -60"},
	} {
		_, err := model.ReadSolution(edited(t, "solution-v1.json", test[0], test[1]))
		wantError(t, err, test[2])
	}
}

func TestOmittedFlowsAreComputed(t *testing.T) {
	omit := []string{`, "flow_vph": 450`, ``}
	n, err := model.ReadNetwork(edited(t, "by-hand.json", omit...))
	noError(t, err)
	if n.Links[1].Flow != 450 {
		t.Errorf("the flow is %v, want 450", n.Links[1].Flow)
	}

	inner := `"links": [{"id": 3, "from": 1, "to": 1, "travel_time_s": 9, "green_split": 0`
	_, err = model.ReadNetwork(edited(t, "by-hand.json", `"links": [`, inner+`},`))
	wantError(t, err, `link 3: the key "flow_vph" is missing`)

	loop := `"turns": [{"from": 1, "to": 3, "ratio": 1}, {"from": 3, "to": 3, "ratio": 1},`
	_, err = model.ReadNetwork(edited(t, "by-hand.json", append(omit, `"links": [`, inner+`},`, `"turns": [`, loop)...))
	wantError(t, err, "link 3: traffic circles there")
}

func TestWithTiming(t *testing.T) {
	n, err := model.ReadNetwork("testdata/network-v1.json")
	noError(t, err)
	s, err := model.ReadSolution("testdata/solution-v1.json")
	noError(t, err)
	timed, err := n.WithTiming(s.Timing)
	noError(t, err)
	noError(t, timed.Validate())
	// The green runs from 24 s to 54 s of 60.
	if timed.Cycle != 60 || timed.Links[0].GreenSplit != 39.0/60 {
		t.Errorf("cycle %v and split %v, want 60 and 0.65", timed.Cycle, timed.Links[0].GreenSplit)
	}
	stretched, err := n.WithTiming(&model.Timing{Cycle: 45})
	noError(t, err)
	if green := stretched.Intersections[0].Phases[0].Green; green != 25 {
		t.Errorf("half the cycle gives a green of %v s, want 25", green)
	}
	if again, _ := model.ReadNetwork("testdata/network-v1.json"); !cmp.Equal(n, again) {
		t.Error("the network itself was changed")
	}

	plan := s.Timing.Plans[0]
	for want, timing := range map[string]model.Timing{
		"no such signal":       {Cycle: 60, Plans: []model.Plan{{ID: 54}}},
		"duplicate":            {Cycle: 60, Plans: []model.Plan{plan, plan}},
		"the phases last 60 s": {Cycle: 70, Plans: []model.Plan{plan}},
		"cycle_s is 0":         {},
	} {
		_, err := n.WithTiming(&timing)
		wantError(t, err, want)
	}
}

func TestGreenSplitOfAGreenThatSpansTheEndOfTheCycle(t *testing.T) {
	phases := []model.Phase{{Links: []model.LinkID{1}, Green: 10}, {Green: 60}, {Links: []model.LinkID{1}, Green: 30}}
	if got := model.GreenSplit(phases, 1); math.Abs(got-0.9) > 0.01 {
		t.Errorf("a green from 70 s to 110 s of 100 has the split %v, want about 0.9", got)
	}
}
