package sumo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport/internal/sumo"
)

// peer runs a command line of one of SUMO's programs in a folder.
func peer(t *testing.T, dir, line string) {
	t.Helper()
	words := strings.Fields(line + " --xml-validation never")
	command := exec.CommandContext(t.Context(), testenv.Program(t, words[0], "sumo"), words[1:]...)
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", line, err, output)
	}
}

// convert builds net.xml from plain nodes, edges and connections.
func convert(t *testing.T, dir, nodes, edges, connections, options string) string {
	t.Helper()
	write(t, dir, "n.xml", "<nodes>"+nodes+"</nodes>")
	write(t, dir, "e.xml", "<edges>"+edges+"</edges>")
	write(t, dir, "c.xml", "<connections>"+connections+"</connections>")
	peer(t, dir, "netconvert -n n.xml -e e.xml -x c.xml -o net.xml "+options)
	return filepath.Join(dir, "net.xml")
}

func TestRoutesAreDuarouters(t *testing.T) {
	dir := t.TempDir()
	peer(t, dir, "netgenerate --rand --rand.iterations 60 --seed 3 --tls.guess --tls.guess.threshold 50 --random-priority -o net.xml")
	net := filepath.Join(dir, "net.xml")
	links, random := read(t, net, sumo.Options{}).Links, rand.New(rand.NewPCG(1, 1))
	trips := `<routes><vType id="0"/><vType id="1" vClass="truck" maxSpeed="8"/>`
	for i := range 600 {
		trips += fmt.Sprintf(`<trip id="%d" type="%d" depart="%d" from=%q to=%q/>`, i, i%2, i, links[random.IntN(len(links))].Ref, links[random.IntN(len(links))].Ref)
	}
	ours := read(t, net, sumo.Options{Routes: []string{write(t, dir, "trips.xml", trips+"</routes>")}})
	peer(t, dir, "duarouter -n net.xml -r trips.xml -o routes.xml --ignore-errors")
	theirs := read(t, net, sumo.Options{Routes: []string{filepath.Join(dir, "routes.xml")}})
	same(t, "turns", ours.Turns, theirs.Turns)
	same(t, "feeds", ours.Feeds, theirs.Feeds)
	if len(ours.Feeds) < 50 {
		t.Errorf("only %d feeds were compared", len(ours.Feeds))
	}
}

// Each road has a queue that never clears. What SUMO lets through from the 10th
// to the 40th second of green is its saturation flow.
func TestSaturationFlowIsSUMOs(t *testing.T) {
	const cycle, red, cycles = 120, 77, 12
	roads := []struct {
		limit, turn float64
		vehicle     string
	}{
		{13.89, 13.89, ""}, {8.33, 8.33, ""}, {19.44, 19.44, ""}, {13.89, 9, ""}, {13.89, 6.5, ""},
		{13.89, 13.89, `sigma="0" speedDev="0"`}, {13.89, 13.89, `tau="1.4"`}, {13.89, 13.89, `length="4" minGap="1.5"`},
		{13.89, 13.89, `accel="1.2"`}, {13.89, 13.89, `vClass="bus"`}, {13.89, 7, `vClass="truck"`},
	}
	var nodes, edges, connections, more string
	for i, r := range roads {
		fill := strings.NewReplacer("#", fmt.Sprint(i), "LIMIT", fmt.Sprint(r.limit), "TURN", fmt.Sprint(r.turn), "TYPE", r.vehicle).Replace
		nodes += fill(`<node id="a#" x="0" y="#00"/><node id="b#" x="400" y="#00" type="traffic_light"/><node id="c#" x="600" y="#00"/><node id="s#" x="400" y="#50"/>`)
		edges += fill(`<edge id="in#" from="a#" to="b#" speed="LIMIT"/><edge id="out#" from="b#" to="c#" speed="LIMIT"/><edge id="side#" from="b#" to="s#"/>`)
		connections += fill(`<connection from="in#" to="out#" fromLane="0" toLane="0" speed="TURN"/>`)
		more += fill(`<vType id="t#" TYPE/><flow id="f#" type="t#" period="3" departSpeed="max"><route edges="in# out#"/></flow>
			<tlLogic id="b#" programID="1" type="static"><phase duration="77" state="r"/><phase duration="40" state="G"/><phase duration="3" state="y"/></tlLogic>
			<instantInductionLoop id="#" lane="in#_0" pos="-0.1" file="passed.xml"/>`)
	}
	dir := t.TempDir()
	n := read(t, convert(t, dir, nodes, edges, connections, ""), sumo.Options{Additional: []string{write(t, dir, "more.xml", "<additional>"+more+"</additional>")}})
	peer(t, dir, fmt.Sprint("sumo -n net.xml -a more.xml --max-depart-delay 5 --end ", cycle*(cycles+1)))
	flows := make([]float64, len(roads))
	_, err := sumoxml.Read(t.Context(), filepath.Join(dir, "passed.xml"), func(e *sumoxml.Element) error {
		if at := e.Time("time", 0); e.Text("state") == "enter" && at > cycle && math.Abs(math.Mod(at, cycle)-red-25) < 15 {
			flows[int(e.Number("id", 0))] += 3600.0 / (30 * cycles)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for i, flow := range flows {
		link := n.link(fmt.Sprint("in", i)).ID
		ours := n.LaneGroups[slices.IndexFunc(n.LaneGroups, func(g model.LaneGroup) bool { return g.Link == link })].SaturationFlow
		if t.Logf("%v: %.0f, and in SUMO %.0f", roads[i], ours, flow); math.Abs(ours/flow-1) > 0.1 {
			t.Errorf("%v is off by over a tenth", roads[i])
		}
	}
}

func TestProjectionIsUndone(t *testing.T) {
	for _, at := range []orb.Point{{11.42, 48.77}, {-122.27, 37.87}, {151.2, -33.87}} {
		nodes := fmt.Sprintf(`<node id="a" x="%v" y="%v"/><node id="b" x="%v" y="%[2]v"/>`, at[0], at[1], at[0]+0.01)
		n := read(t, convert(t, t.TempDir(), nodes, `<edge id="ab" from="a" to="b"/>`, "", "--proj.utm"), sumo.Options{})
		if off := geo.Distance(n.Links[0].Geometry[0], at); off > 0.03 || n.Imported.LocalCoordinates {
			t.Errorf("%v is read %.2f m away", at, off)
		}
	}
}

// The turn across oncoming traffic gives way, from the lane furthest from the kerb.
func TestEitherSideOfTheRoad(t *testing.T) {
	for options, want := range map[string]model.Kind{"": model.Left, "--lefthand": model.Right} {
		dir := t.TempDir()
		peer(t, dir, "netgenerate --grid --grid.number 2 --grid.attach-length 100 -L 2 --no-turnarounds --tls.set A0 --sidewalks.guess --crossings.guess -o net.xml "+options)
		n := read(t, filepath.Join(dir, "net.xml"), sumo.Options{})
		same(t, "side", n.DriveOnLeft, options != "")
		var permitted []string
		for _, g := range n.LaneGroups {
			for _, m := range g.Movements {
				if phase := n.signal("A0").Phases[1]; slices.Contains(phase.Permitted, m.ID) &&
					slices.ContainsFunc(m.YieldsTo, func(foe model.MovementID) bool { return slices.Contains(phase.Protected, foe) }) {
					permitted = append(permitted, fmt.Sprint(m.Kind, m.Lanes))
				}
			}
		}
		same(t, "turns that give way", permitted, slices.Repeat([]string{fmt.Sprint(want, []int{1})}, 2))
	}
}

func TestOneControllerForTwoJunctions(t *testing.T) {
	dir := t.TempDir()
	peer(t, dir, "netgenerate --grid --grid.x-number 2 --grid.y-number 1 --grid.length 25 --grid.attach-length 100 --tls.set A0,B0 --tls.join --tls.join-dist 30 -o net.xml")
	n := read(t, filepath.Join(dir, "net.xml"), sumo.Options{})
	signals := slices.DeleteFunc(slices.Clone(n.Intersections), func(x model.Intersection) bool { return !x.Signal })
	same(t, "signals", len(signals), 1)
	var served string
	for _, p := range signals[0].Phases {
		served += n.names(p.Protected...) + " "
	}
	if !strings.Contains(served, "A0B0>") || !strings.Contains(served, "B0A0>") {
		t.Errorf("it serves only %s", served)
	}
}

func TestRailwaysStayAsTheyAre(t *testing.T) {
	net := convert(t, t.TempDir(),
		`<node id="w" x="0" y="0"/><node id="x" x="100" y="0" type="rail_crossing"/><node id="e" x="200" y="0"/>
		<node id="n" x="100" y="400"/><node id="r" x="100" y="200" type="rail_signal"/><node id="s" x="100" y="-200"/>`,
		`<edge id="wx" from="w" to="x"/><edge id="xe" from="x" to="e"/>
		<edge id="nr" from="n" to="r" allow="rail"/><edge id="rx" from="r" to="x" allow="rail"/><edge id="xs" from="x" to="s" allow="rail"/>`, "", "")
	n := read(t, net, sumo.Options{})
	n.says(t, "rail signals and level crossings, read as always open and left as they are: 2")
	same(t, "links", len(n.Links), 1)
	same(t, "control", n.LaneGroups[0].Movements[0].Control, model.Free)
}
