package sumofile

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

func mustLayOut(t interface{ Fatal(...any) }, n *model.Network) *Scenario {
	s, err := New(n)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestOnlyTurnsAcrossOncomingTrafficGiveWay(t *testing.T) {
	// From the east, exit 1 is a right turn and exit 3 a left turn.
	for _, c := range []struct {
		driveOnLeft bool
		want        map[string]string
	}{
		{false, map[string]string{"exit1": "G", "exit2": "G", "exit3": "g"}},
		{true, map[string]string{"exit1": "g", "exit2": "G", "exit3": "G"}},
	} {
		n := testnet.Crossing()
		n.DriveOnLeft = c.driveOnLeft
		s := mustLayOut(t, n)
		state := s.intervals(0)[0].state
		got := make(map[string]string)
		for i, connection := range s.junctions[0].connections {
			if connection.from.id == "0" {
				got[connection.to.id] = state[i : i+1]
			}
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("driving on the left = %t: %s", c.driveOnLeft, diff)
		}
	}
}

// rightOfWay reads which movements give way to which at the first junction of a network file.
func rightOfWay(t *testing.T, data []byte) []string {
	t.Helper()
	var file struct {
		Junctions []struct {
			Lanes    string `xml:"incLanes,attr"`
			Requests []struct {
				Response string `xml:"response,attr"`
			} `xml:"request"`
		} `xml:"junction"`
		Connections []struct {
			From string `xml:"from,attr"`
			To   string `xml:"to,attr"`
		} `xml:"connection"`
	}
	if err := xml.Unmarshal(data, &file); err != nil {
		t.Fatal(err)
	}
	var movements, rules []string
	for lane := range strings.FieldsSeq(file.Junctions[0].Lanes) {
		for _, c := range file.Connections {
			if c.From+"_0" == lane {
				movements = append(movements, c.From+"→"+c.To)
			}
		}
	}
	for i, request := range file.Junctions[0].Requests {
		for k, bit := range request.Response {
			if bit == '1' {
				rules = append(rules, movements[i]+" yields to "+movements[len(movements)-1-k])
			}
		}
	}
	slices.Sort(rules)
	return rules
}

func TestRightOfWayAgreesWithNetconvert(t *testing.T) {
	netconvert := testenv.Program(t, "netconvert", "sumo")
	for _, driveOnLeft := range []bool{false, true} {
		n := testnet.Crossing()
		n.DriveOnLeft, n.Intersections[0].Signal = driveOnLeft, false
		for i, class := range []string{"residential", "primary", "residential", "primary"} {
			n.Links[i].Class, n.Exits[i].Class = class, class
		}
		var ours bytes.Buffer
		if err := mustLayOut(t, n).writePlain(&ours, nil); err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(t.TempDir(), "net.xml")
		if err := os.WriteFile(path, regexp.MustCompile("<prohibition.*").ReplaceAll(ours.Bytes(), nil), 0o600); err != nil {
			t.Fatal(err)
		}
		// netconvert reads only the roads and their connections, and works out the rest anew.
		output, err := exec.CommandContext(t.Context(), netconvert, "--xml-validation", "never", "-s", path, "-o", path+".new").CombinedOutput()
		if err != nil {
			t.Fatalf("netconvert: %v\n%s", err, output)
		}
		theirs, err := os.ReadFile(path + ".new")
		if err != nil {
			t.Fatal(err)
		}
		got := rightOfWay(t, ours.Bytes())
		if diff := cmp.Diff(rightOfWay(t, theirs), got); diff != "" || len(got) == 0 {
			t.Errorf("driving on the left = %t: %d rules, and against netconvert's: %s", driveOnLeft, len(got), diff)
		}
	}
}

func TestOurRightOfWaySurvivesNetconvert(t *testing.T) {
	testenv.Program(t, "netconvert", "sumo")
	for name, controls := range map[string][4]model.Control{
		"mm mm": {"", model.GiveWay, "", model.GiveWay},
		"ss ss": {"", model.Stop, "", model.Stop},
		"ss mm": {"", model.Stop, "", model.GiveWay},
		"ww ww": {model.Stop, model.Stop, model.Stop, model.Stop},
	} {
		// The signs stand on the greater road, against what netconvert would guess.
		n := testnet.Crossing()
		n.Intersections[0].Signal, n.DriveOnLeft = false, name == "ss mm"
		for i, class := range []string{"residential", "primary", "residential", "primary"} {
			n.Links[i].Class, n.Exits[i].Class, n.Links[i].Control = class, class, controls[i]
		}
		var plain, converted bytes.Buffer
		s := mustLayOut(t, n)
		if _, err := s.WriteNetwork(t.Context(), &converted, nil); err != nil || s.writePlain(&plain, nil) != nil {
			t.Fatal(err)
		}
		// Opposed turns across traffic touch in so tight a junction, which only netconvert knows.
		isOfOpposedTurns := func(rule string) bool {
			var from, to, foeFrom, foeTo int
			_, err := fmt.Sscanf(rule, "%d→exit%d yields to %d→exit%d", &from, &to, &foeFrom, &foeTo)
			return err == nil && from^foeFrom == 2 && to^foeTo == 2 && (from+to)%2 == 1
		}
		if diff := cmp.Diff(rightOfWay(t, plain.Bytes()), slices.DeleteFunc(rightOfWay(t, converted.Bytes()), isOfOpposedTurns)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
		for _, file := range []string{plain.String(), converted.String()} {
			states := regexp.MustCompile(`<connection from="[13]" .* dir="[sr]" state="(.)"`).FindAllStringSubmatch(file, -1)
			if got := states[0][1] + states[1][1] + " " + states[2][1] + states[3][1]; got != name {
				t.Errorf("the states of the greater road are %s, want %s", got, name)
			}
		}
	}
}

func TestLanesOfOneApproachNeverCrossAndReachEveryLane(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		n := testnet.Crossing()
		n.DriveOnLeft = rapid.Bool().Draw(t, "left")
		want := 0
		for i := range n.Links {
			n.Links[i].Lanes, n.Exits[i].Lanes = rapid.IntRange(1, 5).Draw(t, "in"), rapid.IntRange(1, 5).Draw(t, "out")
			for k := range n.Exits[i].Turns {
				n.Exits[i].Turns[k].Ratio = rapid.Float64Range(0.34, 1).Draw(t, "ratio")
				want += n.Exits[i].Lanes
			}
		}
		s := mustLayOut(t, n)
		all := s.junctions[0].connections
		if len(all) != want {
			t.Fatalf("%d connections, want %d", len(all), want)
		}
		for i, c := range all {
			for _, d := range all[:i] {
				if c.from == d.from && (s.sweep(d.movement) > s.sweep(c.movement) || d.fromLane > c.fromLane || d.to == c.to && d.toLane >= c.toLane) {
					t.Fatalf("from link %s, %+v follows %+v", c.from.id, c, d)
				}
			}
		}
	})
}

func TestARampThatAddsALaneNeedNotGiveWay(t *testing.T) {
	// Both entries come from the west, the ramp on the right of the freeway.
	n := testnet.Crossing()
	n.Intersections[0].Signal = false
	n.Links, n.Exits = n.Links[2:], n.Exits[:1]
	n.Links[0].Lanes, n.Links[0].Class = 3, "motorway"
	n.Links[1].Geometry[0] = orb.Point{-0.002, -0.0005}
	n.Exits[0].Turns = []model.ExitTurn{{From: 2, Ratio: 1}, {From: 3, Ratio: 1}}
	for lanes, want := range map[int][]string{
		4: {"2_0→1", "2_1→2", "2_2→3", "3_0→0"},
		3: {"2_0→0", "2_1→1", "2_2→2", "3_0→0 gives way"},
	} {
		n.Exits[0].Lanes = lanes
		s := mustLayOut(t, n)
		var got []string
		for _, c := range s.junctions[0].connections {
			text := fmt.Sprintf("%s_%d→%d", c.from.id, c.fromLane, c.toLane)
			if s.yieldsToAny(&c) {
				text += " gives way"
			}
			got = append(got, text)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("into %d lanes: %s", lanes, diff)
		}
	}
}
