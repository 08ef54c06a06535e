package utdf_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/format/utdffile"
	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport"
	"github.com/osmnet/osmnet/netimport/internal/utdf"
)

const mainStreet = "../../../internal/format/utdffile/testdata/main-street.csv"

// edited saves a file again, after replacing each pattern by the text that follows it.
func edited(t *testing.T, path string, edits ...string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for edit := range slices.Chunk(edits, 2) {
		pattern := regexp.MustCompile("(?m)" + edit[0])
		if !pattern.Match(text) {
			t.Fatalf("nothing matches %q", edit[0])
		}
		text = pattern.ReplaceAll(text, []byte(edit[1]))
	}
	path = filepath.Join(t.TempDir(), "edited.csv")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t *testing.T, path string) (*model.Network, []string) {
	t.Helper()
	n, notices, err := utdf.Read(t.Context(), path)
	if err == nil {
		err = n.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return n, notices
}

// describe puts a network in words: its links, their lane groups and its plans.
func describe(n *model.Network) string {
	var b strings.Builder
	names := map[model.MovementID]string{}
	for _, l := range n.Links {
		fmt.Fprintf(&b, "%s: %.0f m, %g s, %.0f veh/h%s\n", l.Ref, l.Length, l.TravelTime, l.Flow, strings.TrimRight(" "+string(l.Control), " "))
		for _, g := range n.LaneGroups {
			if g.Link != l.ID {
				continue
			}
			fmt.Fprintf(&b, "  %g, %.0f m:", g.SaturationFlow, g.Storage)
			for _, m := range g.Movements {
				names[m.ID] = fmt.Sprint(l.To, m.Ref)
				fmt.Fprint(&b, " ", m.Ref, m.Lanes, map[bool]string{true: "+red"}[m.OnRed], strings.TrimPrefix(string(m.Control), "signal"))
			}
			b.WriteString("\n")
		}
	}
	for _, x := range n.Intersections {
		if x.Signal {
			fmt.Fprintf(&b, "signal %d at %g of %g s\n", x.ID, *x.Offset, n.PlanOf(&x).Cycle)
		}
		for _, p := range x.Phases {
			fmt.Fprintf(&b, "  %s in %d.%d: %g s, %g at least%s:", p.Ref, p.Barrier, p.Ring, p.Green, p.MinGreen, map[bool]string{true: ", fixed"}[p.Fixed])
			for _, m := range p.Protected {
				b.WriteString(" " + names[m])
			}
			for _, m := range p.Permitted {
				b.WriteString(" (" + names[m] + ")")
			}
			b.WriteString("\n")
		}
	}
	return b.String()
}

func TestMainStreetAsWorkedByHand(t *testing.T) {
	n, notices := read(t, mainStreet)
	const want = `1 NB: 134 m, 10 s, 150 veh/h
  1750, 0 m: NBL[0] NBT[0] NBR[0]+red
1 SB: 134 m, 10 s, 210 veh/h
  1800, 0 m: SBL[1] SBT[1]
  1583, 30 m: SBR[0]
1 EB: 161 m, 12 s, 1100 veh/h
  1770, 46 m: EBL[2]
  3500, 0 m: EBT[0 1] EBR[0]+red
1 WB: 201 m, 15 s, 600 veh/h
  1770, 61 m: WBL[2]
  3400, 0 m: WBT[0 1] WBR[0]+red
2 SB: 134 m, 10 s, 0 veh/h stop
  1770, 0 m: SBL[0] SBR[0]
2 EB: 201 m, 15 s, 960 veh/h
  3539, 0 m: EBL[1] EBT[0 1]
2 WB: 268 m, 20 s, 550 veh/h
  3539, 0 m: WBT[0 1] WBR[0]
4 SB: 134 m, 10 s, 350 veh/h
  4775, 0 m: SBL[1 2] SBR[0 1]
4 EB: 268 m, 20 s, 900 veh/h
  3539, 0 m: EBT[0 1]
4 WB: 67 m, 5 s, 400 veh/h
  3539, 0 m: WBT[0 1]
5 EB: 67 m, 5 s, 550 veh/h
  3539, 0 m: EBT[0 1]
5 WB: 134 m, 10 s, 380 veh/h
  3539, 0 m: WBT[0 1]
signal 1 at 70 of 90 s
  1 in 1.1: 11 s, 5 at least: 1WBL
  2 in 1.1: 39.5 s, 19 at least: 1EBT 1EBR (1EBL)
  5 in 1.2: 16 s, 5 at least: 1EBL
  6 in 1.2: 34.5 s, 19 at least: 1WBT 1WBR
  4 in 2.1: 25 s, 25 at least: 1SBT (1SBL) (1SBR)
  8 in 2.2: 25 s, 6 at least: 1NBT 1NBR (1NBL)
signal 4 at 25.5 of 90 s
  1 in 1.1: 45 s, 10 at least: 4EBT 4WBT 5EBT 5WBT
  2 in 1.1: 20 s, 5 at least: 4SBL 5EBT (4SBR)
  3 in 2.1: 12 s, 5 at least:
`
	if diff := cmp.Diff(want, describe(n)); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]string{
		"actuated controllers, read at their stated splits: 1 (4)",
		"large differences between neighbouring counts, carried as mid-block sources and sinks: 1 (5 EB counts 550 veh/h where 4 sends 1100)",
	}, notices); diff != "" {
		t.Error(diff)
	}
	bent, short, thinned := n.Links[8], n.Links[9], n.Links[10]
	if bent.From != 2 || len(bent.Geometry) != 3 || math.Abs(geom.Distance(bent.Geometry[1], bent.Geometry[2])-440*0.3048) > 0.05 {
		t.Errorf("the link through the bend is %+v", bent)
	}
	if short.SourceFlow != 20 || short.SinkRatio != 0 || thinned.SourceFlow != 0 || thinned.SinkRatio != 0.5 {
		t.Errorf("the imbalances are in %+v and %+v", short, thinned)
	}
	// Nothing was counted at node 2, yet the platoon from node 1 reaches node 4 whole.
	if bent.SourceFlow > 5 || bent.SinkRatio > 0.01 {
		t.Errorf("the guessed turns leave a source of %v and a sink of %v", bent.SourceFlow, bent.SinkRatio)
	}
	if len(n.Exits) != 5 || len(n.Intersections) != 4 {
		t.Errorf("there are %d exits and %d intersections", len(n.Exits), len(n.Intersections))
	}
}

func TestVariationsOfMainStreet(t *testing.T) {
	const noStarts = `^(Start|End),.*\n`
	for name, c := range map[string]struct{ edits, want []string }{
		"metres":          {[]string{"Metric,0", "Metric,1", `^Time,.*\n`, ""}, []string{"1 EB: 528 m, 63.36 s", "1770, 150 m: EBL"}},
		"Vistro's times":  {[]string{"Time,1,10.0", "Time,1,14.7"}, []string{"1 NB: 134 m, 10 s", "do not fit distance and speed, replaced by those that do: 1 (1 NB)"}},
		"a typed time":    {[]string{"Time,1,10.0", "Time,1,*14.7"}, []string{"1 NB: 134 m, 14.7 s"}},
		"Vistro's pocket": {[]string{"Storage,1,.*", "Storage,1,,,,,,,0,100,0\nStLanes,1,,,,,,,0,1,0"}, []string{"1770, 30 m: EBL[2]\n  3500, 0 m"}},
		"32 phases":       {[]string{"D3,D4", "D32,D4"}, []string{"32 in 2.1: 12 s"}},
		"locked":          {[]string{"Lock Timings,4,0", "Lock Timings,4,1"}, []string{"3 in 2.1: 12 s, 5 at least, fixed"}},
		"a free right":    {[]string{"^PHF,1.*", "Right Channeled,1,,,,,,2"}, []string{"SBR[0]free", "1SBT (1SBL)\n"}},
		"an unused share": {[]string{"^PHF,1.*", "Traffic in shared lane,4,,,,,,*0"}, []string{"3433, 0 m: SBL[1 2]\n  1583, 0 m: SBR[0]"}},
		"a roundabout":    {[]string{"^2,3,", "2,4,"}, []string{"960 veh/h give_way", "roundabouts, read as junctions where all give way: 1 (2)"}},
		"no lane records": {[]string{`^(Dest Node|Shared|SignControl|Volume),2,.*\n|^Lanes,2,,,,.*\n`, ""}, []string{"2 EB: 201 m, 15 s, 960 veh/h\n  0, 0 m: [0 1] [0 1]"}},
		"no counts":       {[]string{`^Volume,([45]),.*`, "Volume,$1"}, []string{"2 in 1.1: 20 s, 20 at least", "45 s, 10 at least", "never shortened: 1 (4)"}},
		"no plan":         {[]string{"Node 1,4,5", "Node 1,4,0"}, []string{"without a timing plan, read as having no signal: 1 (5)"}},
		"no such phase":   {[]string{"Phase1,1,,8", "Phase1,1,,7"}, []string{"not timed: 2 (1 NBT: phase 7, 1 NBR: phase 7)", "NBT[0]give_way"}},
		"overload":        {[]string{"Volume,1,20,100", "Volume,1,20,1950"}, []string{"far over capacity, so check their counts: 1 (1 NBT with 2000 veh/h for 554)"}},
		"last green":      {[]string{noStarts, ""}, []string{"signal 1 at 70 of", "signal 4 at 25.5 of"}},
		"first green":     {[]string{noStarts, "", "Referenced To,1,0", "Referenced To,1,3"}, []string{"signal 1 at 75 of"}},
		"don't walk":      {[]string{noStarts, "", "Referenced To,1,0", "Referenced To,1,4"}, []string{"signal 1 at 47.5 of"}},
		"stale offset":    {[]string{"Offset,4,70.5", "Offset,4,10"}, []string{"signal 4 at 25.5 of", "do not follow from their Offset and splits: 1 (4)"}},
		"later offset":    {[]string{`\z`, "[Timeplans]\nRECORDNAME,INTID,DATA\nOffset,4,50\n"}, []string{"signal 4 at 5 of"}},
		"held to splits":  {[]string{"MaxGreen,4,45", "MaxGreen,4,60"}, []string{"1 in 1.1: 45 s"}},
		"a long cycle":    {[]string{noStarts, "", "Length,4,90.0", "Length,4,100"}, []string{"1 in 1.1: 55 s", "takes the rest: 1 (4)"}},
		"unknown parts": {
			[]string{"^PHF,", "Tolls,", ",HOLD", ",BUS", `\z`, "[Notes]\nsome\n"},
			[]string{`not understood: 3 (column "BUS" of [Lanes], record "Tolls" of [Lanes], section "[Notes]")`},
		},
	} {
		t.Run(name, func(t *testing.T) {
			n, notices := read(t, edited(t, mainStreet, c.edits...))
			got := describe(n) + strings.Join(notices, "\n")
			for _, want := range c.want {
				if !strings.Contains(got, want) {
					t.Errorf("no %q in\n%s", want, got)
				}
			}
		})
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for want, edits := range map[string][]string{
		"has no records under [Phases]":                           {`(?s)\[Phases.*`, ""},
		"has no records under [Lanes]":                            {`(?s)\[Lanes.*\[Timeplans`, "[Timeplans"},
		"[Links] has two header rows":                             {`\[Lanes\]`, ""},
		"node 4 has no Yellow record under [Phases]":              {`(?s)Yellow,4.*`, ""},
		"node 5 has no Volume record under [Lanes]":               {`Volume,5.*`, ""},
		`line 80: Volume of NBL is "many", which is no number`:    {"Volume,1,20", "Volume,1,many"},
		`Volume of NBL is "-20", which is out of range`:           {"Volume,1,20", "Volume,1,-20"},
		`Up ID of NB is "99", but [Nodes] has no such node`:       {"Up ID,1,13", "Up ID,1,99"},
		"each approach must come from another node":               {"Up ID,12,1", "Up ID,12,12"},
		"but the phases of node 4 last 90 s":                      {"Length,4,90.0", "Length,4,60", `^End,.*\n`, ""},
		"is on line 80 too":                                       {"^PHF,1.*", "Volume,1,5"},
		"more cells than the header of [Timeplans]":               {"Offset,4,70.5", "Offset,4,70,5"},
		"node 5 is in the timing plans of both 1 and 4":           {"Node 1,1,0", "Node 1,1,5"},
		`BRP of D1 is "", but it is needed`:                       {"BRP,4,111", "BRP,4,"},
		"only the layout of version 8 is known":                   {"VERSION,8", "VERSION,6"},
		"[Lanes] has records of node 77, which [Nodes] lacks":     {"Phase2,5", "Phase2,77"},
		"no node with a timing plan is signalized":                {`^([145]),0,`, "$1,3,"},
		"node 4 has [Phases] but no [Timeplans]":                  {`(?s)Control Type,4.*Node 2,4,0`, ""},
		`Volume of NBL is "5", but [Links] has no road in that d`: {"Volume,5,", "Volume,5,5"},
	} {
		path := edited(t, mainStreet, edits...)
		if _, _, err := utdf.Read(t.Context(), path); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSharedFilesGoIn(t *testing.T) {
	for _, c := range []struct {
		name              string
		signals, onCommon int
		cycle             float64
	}{{"tempe", 227, 181, 110}, {"grand-avenue", 19, 17, 140}, {"bullhead", 8, 1, 76.5}} {
		t.Run(c.name, func(t *testing.T) {
			n, notices := read(t, testenv.Shared(t, "utdf/"+c.name+".csv"))
			offsets, _ := n.ExistingOffsets()
			common := slices.DeleteFunc(slices.Clone(n.Intersections), func(x model.Intersection) bool { return !x.Signal || x.Cycle != 0 })
			if len(offsets) != c.signals || len(common) != c.onCommon || n.Cycle != c.cycle {
				t.Errorf("%d signals, %d of them on %v s", len(offsets), len(common), n.Cycle)
			}
			if all := strings.Join(notices, "\n"); strings.Contains(all, "not understood") {
				t.Error(all)
			}
			if _, err := signal.NewLayout(n); err != nil {
				t.Error(err)
			}
		})
	}
}

// Vistro writes no saturation flows, so ours must be near those that Synchro calculates.
func TestSaturationFlowsAreNearSynchros(t *testing.T) {
	path := testenv.Shared(t, "utdf/tempe.csv")
	stated, _ := read(t, path)
	derived, _ := read(t, edited(t, path, `^SatFlow,.*\n`, ""))
	file, err := utdffile.Read(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	hasCount := map[string]bool{} // Synchro applies no turning factor to lanes without one.
	for _, node := range file.Nodes {
		for _, a := range node.Approaches {
			for _, m := range a.Movements {
				hasCount[fmt.Sprint(node.ID, a.Direction, m.Turn)] = m.Volume > 0
			}
		}
	}
	near, counted := 0, 0
	for i, g := range stated.LaneGroups {
		if !slices.ContainsFunc(g.Movements, func(m model.Movement) bool { return hasCount[fmt.Sprint(stated.Links[g.Link].To, m.Ref)] }) {
			continue
		}
		if counted++; math.Abs(derived.LaneGroups[i].SaturationFlow-g.SaturationFlow) <= 0.02*g.SaturationFlow {
			near++
		}
	}
	if t.Logf("%d of %d are within 2%%", near, counted); counted < 1000 || near < counted*95/100 {
		t.Fail()
	}
}

func BenchmarkImportSolveVerifyTempe(b *testing.B) {
	path := testenv.Shared(b, "utdf/tempe.csv")
	for b.Loop() {
		n, _, err := netimport.Read(b.Context(), path, netimport.Options{})
		if err != nil {
			b.Fatal(err)
		}
		s, err := osmnet.Solve(b.Context(), n, osmnet.Settings{})
		if err == nil {
			err = osmnet.Verify(n, s)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
