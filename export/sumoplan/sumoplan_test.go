package sumoplan_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/export/sumoplan"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport"
)

var street = filepath.Join(testenv.Root(), "netimport", "internal", "sumo", "testdata", "street.sumocfg")

func save(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "more.add.xml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t *testing.T, additional ...string) *model.Network {
	t.Helper()
	n, _, err := netimport.Read(t.Context(), street, netimport.Options{Additional: additional})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func plan(t *testing.T, n *model.Network, s *model.Solution) string {
	t.Helper()
	var text strings.Builder
	if err := sumoplan.Write(&text, n, s); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// retimed gives the signal b a cycle of 60 s that starts at 15 s, and leaves a as it is.
func retimed(n *model.Network) *model.Solution {
	s := &model.Solution{Timing: &model.Timing{Cycle: n.Cycle}}
	for _, x := range n.Intersections {
		switch x.SignalRef {
		case "a":
			s.Offsets = append(s.Offsets, model.Offset{ID: x.ID})
		case "b":
			phases := slices.Clone(x.Phases)
			phases[0].Green, phases[2].Green = 20, 34
			s.Timing.Plans = []model.Plan{{ID: x.ID, Phases: phases, Cycle: 60}}
			s.Offsets = append(s.Offsets, model.Offset{ID: x.ID, Fraction: 0.25, Seconds: 15})
		}
	}
	return s
}

func TestSUMOSwitchesWhenThePlanSays(t *testing.T) {
	n := read(t)
	first := save(t, plan(t, n, nil))
	n = read(t, first) // An earlier plan must not be in the way.
	recorder := save(t, `<additional><timedEvent type="SaveTLSSwitchStates" source="b" dest="states.xml"/></additional>`)
	command := exec.CommandContext(t.Context(), testenv.Program(t, "sumo", "sumo"), "-c", street, "-X", "never", "--begin", "610", "--end", "700",
		"-a", strings.Join([]string{first, save(t, plan(t, n, retimed(n))), recorder}, ","))
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	states, err := os.ReadFile(filepath.Join(filepath.Dir(recorder), "states.xml"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, m := range regexp.MustCompile(`time="(\d+).* state="(\w+)"`).FindAllStringSubmatch(string(states), -1) {
		got = append(got, m[1]+" "+m[2])
	}
	if want := "[610 rGG 612 ryy 615 Grr 635 yrr 638 rGG 672 ryy 675 Grr 695 yrr 698 rGG]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestActuatedSignalStaysUntilRetimed(t *testing.T) {
	n := read(t, save(t, `<additional><tlLogic id="b" type="actuated" programID="1">
		<phase duration="42" state="Grr"/><phase duration="3" state="yrr"/><phase duration="42" state="rGG"/><phase duration="3" state="ryy"/>
		</tlLogic></additional>`))
	if text := plan(t, n, nil); strings.Contains(text, `id="b"`) || !strings.Contains(text, `id="a"`) {
		t.Errorf("the existing plan is\n%s", text)
	}
	if text := plan(t, n, retimed(n)); !strings.Contains(text, `id="b" type="static"`) {
		t.Errorf("the new plan is\n%s", text)
	}
}

func TestIDsStayText(t *testing.T) {
	n := read(t)
	n.Intersections[slices.IndexFunc(n.Intersections, func(x model.Intersection) bool { return x.Signal })].SignalRef = `"/><x`
	if text := plan(t, n, nil); strings.Contains(text, "<x") {
		t.Error(text)
	}
}

func TestOtherNetworksAreRefused(t *testing.T) {
	n := read(t)
	n.Imported = nil
	if err := sumoplan.Write(new(strings.Builder), n, nil); err == nil || !strings.Contains(err.Error(), "--format sumo") {
		t.Errorf("got %v", err)
	}
}
