package sumo_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/export/sumo"
	"github.com/osmnet/osmnet/internal/testing/testnet"
)

// recordLights returns what SUMO showed each turn under a signal in its first
// 90 s, as each letter with the seconds that it lasted.
func recordLights(t *testing.T, dir string) map[string]string {
	t.Helper()
	put(t, dir, "log.xml", `<additional><timedEvent type="SaveTLSStates" dest="states.xml"/></additional>`)
	simulate(t, dir, "--additional-files", "log.xml", "--end", "90")
	var file struct {
		Connections []struct {
			From   string `xml:"from,attr"`
			To     string `xml:"to,attr"`
			Signal string `xml:"tl,attr"`
			Index  int    `xml:"linkIndex,attr"`
		} `xml:"connection"`
		States []struct {
			Signal string `xml:"id,attr"`
			State  string `xml:"state,attr"`
		} `xml:"tlsState"`
	}
	decode(t, dir, sumo.NetworkFile, &file)
	decode(t, dir, "states.xml", &file)
	lights := make(map[string]string)
	for _, c := range file.Connections {
		var letters string
		for _, s := range file.States {
			if s.Signal == c.Signal {
				letters += s.State[c.Index : c.Index+1]
			}
		}
		for letters != "" {
			rest := strings.TrimLeft(letters, letters[:1])
			lights[c.Signal+": "+c.From+" "+c.To] += fmt.Sprint(letters[:1], len(letters)-len(rest))
			letters = rest
		}
	}
	return lights
}

func TestSUMOShowsTheGreensOfAProtectedLeft(t *testing.T) {
	bothWays(t, "existing", testnet.ProtectedLeft(t), nil, func(t *testing.T, dir string) {
		want := map[string]string{
			"1: 10 exit0": "G12g39y3r36", "1: 10 13": "G51y3r36", "1: 11 exit1": "r16G35y3r36", "1: 12 exit0": "r56G29y3r2",
			"2: 13 exit2": "G25y3r42G20",
		}
		if diff := cmp.Diff(want, recordLights(t, dir)); diff != "" {
			t.Error(diff)
		}
		// The pocket is a second lane, on the last 60 m alone.
		net := get(t, dir, sumo.NetworkFile)
		if !strings.Contains(net, `"10_1"`) || !strings.Contains(net, `"10.60_0" index="0" speed="13.88" length="162`) || strings.Contains(net, `"10.60_1"`) {
			t.Errorf("no pocket in\n%s", net)
		}
	})
}

func TestSUMOShowsRingsAndOwnCyclesUnderImportedIDs(t *testing.T) {
	bothWays(t, "existing", fixture.Imported(), nil, func(t *testing.T, dir string) {
		want := map[string]string{
			"C0: E#0 E#1": "r5G25y3r32G25", "C0: E#3 exit0": "y3r32G25y3r27",
			"C1: E#1 E#2": "G2y3r15G12y3r15G12y3r15G10", "C1: E#4 exit1": "r5G12y3r15G12y3r15G12y3r10",
			"C1: E#2 exit3": "G17y3r10G17y3r10G17y3r10", "C1: E#5 exit2": "r20G7y3r20G7y3r20G7y3",
		}
		if diff := cmp.Diff(want, recordLights(t, dir)); diff != "" {
			t.Error(diff)
		}
		if !strings.Contains(get(t, dir, sumo.NetworkFile), `projParameter="!"`) {
			t.Error("the network claims a place on Earth")
		}
	})
}
