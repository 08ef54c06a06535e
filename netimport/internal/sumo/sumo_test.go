package sumo_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"

	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport/internal/sumo"
)

const streetNet = "testdata/street.net.xml"

// imported is a valid network, with its notices.
type imported struct {
	*model.Network
	notices string
}

func read(t *testing.T, path string, o sumo.Options) imported {
	t.Helper()
	n, notices, err := sumo.Read(t.Context(), path, o)
	if err == nil {
		err = n.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return imported{n, strings.Join(notices, "\n")}
}

func write(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func text(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

// with returns options that load some elements after the network.
func with(t *testing.T, elements string) sumo.Options {
	t.Helper()
	return sumo.Options{Additional: []string{write(t, t.TempDir(), "more.xml", "<additional>\n"+elements+"</additional>")}}
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 2e-3), cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func (n imported) says(t *testing.T, notice string) {
	t.Helper()
	if !strings.Contains(n.notices, notice) {
		t.Errorf("no notice says %q:\n%s", notice, n.notices)
	}
}

func (n imported) link(ref string) model.Link {
	return n.Links[slices.IndexFunc(n.Links, func(l model.Link) bool { return l.Ref == ref })]
}

func (n imported) signal(ref string) model.Intersection {
	return n.Intersections[slices.IndexFunc(n.Intersections, func(x model.Intersection) bool { return x.SignalRef == ref })]
}

// names returns movements as in "wa>am[0]", with their lanes.
func (n imported) names(ids ...model.MovementID) string {
	var names []string
	for _, g := range n.LaneGroups {
		for _, m := range g.Movements {
			if !slices.Contains(ids, m.ID) {
				continue
			}
			var to string
			if m.To != nil {
				to = n.Links[*m.To].Ref
			} else {
				to = n.Exits[*m.Exit].Ref
			}
			names = append(names, fmt.Sprintf("%s>%s%v", n.Links[g.Link].Ref, to, m.Lanes))
		}
	}
	return strings.Join(names, " ")
}

func TestStreetLinks(t *testing.T) {
	n := read(t, "testdata/street.sumocfg", sumo.Options{})
	got := map[string][]float64{}
	for _, l := range n.Links {
		got[l.Ref] = []float64{l.Flow, l.SourceFlow, l.SinkRatio, float64(l.Lanes), l.TravelTime}
	}
	same(t, "flow, source, sink, lanes and time", got, map[string][]float64{
		"wa": {520, 0, 0, 2, 19.53}, "na": {60, 0, 0, 1, 14.85}, "sa": {120, 0, 0, 1, 13.89}, "pm": {40, 0, 0, 1, 14.6}, "tb": {180, 0, 0, 1, 13.96},
		// The edge, the junction before it, and for am the stop of 20 in 420 vehicles.
		"am": {420, 0, 60.0 / 480, 2, 13.81 + (420*0.94+60*7.03/5.82)/480 + 22*20.0/420},
		"mb": {480, 20, 0, 2, 14.2 + (420*1.12+40*7.92/6.14)/460},
	})
	same(t, "exits", len(n.Exits), 3)
	same(t, "traffic", n.Traffic, model.Traffic{Trips: 940, Period: 1800, Spacing: 7.65, CriticalGap: 6.5})
	same(t, "name", n.link("wa").Name, "High Street")
	same(t, "local coordinates", n.Imported.LocalCoordinates, true)
}

func TestStreetMovements(t *testing.T) {
	n := read(t, "testdata/street.sumocfg", sumo.Options{})
	var groups []string
	for _, g := range n.LaneGroups {
		var group []string
		for _, m := range g.Movements {
			group = append(group, strings.TrimSpace(fmt.Sprintln(n.names(m.ID), m.Kind, m.Control, m.Weight, n.names(m.YieldsTo...))))
		}
		groups = append(groups, strings.Join(group, "; "))
	}
	same(t, "lane groups", groups, []string{
		"am>mb[0 1] through free 0",
		"mb>be[0 1] through signal 0",
		"na>as[0] through signal 0 wa>am[0] wa>am[1] wa>an[1]; na>am[0] left signal 0 sa>an[0] wa>am[0] wa>am[1] wa>an[1]",
		"pm>mb[0] left give_way 0 am>mb[0 1]",
		"sa>an[0] through signal 0 wa>am[0] wa>am[1] wa>an[1]",
		"tb>be[0] right signal 0 mb>be[0 1]",
		"wa>am[0] through signal 20 na>am[0]",
		"wa>am[1] through signal 400 na>am[0]; wa>an[1] left signal 0 na>am[0]",
	})
	feeds := map[string][]float64{}
	for _, f := range n.Feeds {
		feeds[n.names(f.From)+" "+n.names(f.To)] = []float64{f.Flow, f.TravelTime}
	}
	// Those from na all end on am, which turn ratios alone would not tell.
	const free = 0.94 + 13.81 + 1.12 + 14.2
	same(t, "feeds", feeds, map[string][]float64{"wa>am[0] mb>be[0 1]": {20, free + 22}, "wa>am[1] mb>be[0 1]": {400, free}})
}

func TestBusLaneCountsOnlyWithBuses(t *testing.T) {
	n := read(t, streetNet, sumo.Options{})
	same(t, "lanes", n.link("wa").Lanes, 1)
	n.says(t, "there is no traffic")
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want := read(t, "testdata/street.sumocfg", sumo.Options{})
	for name, save := range map[string]func(string) string{
		"Windows": func(s string) string { return "\ufeff" + strings.ReplaceAll(s, "\n", "\r\n") },
		"UTF-16": func(s string) string {
			s, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
			return s
		},
		"Latin-1": func(s string) string { return strings.Replace(s, "UTF-8", "ISO-8859-1", 1) + "<!-- \xdf -->" },
		"gzip": func(s string) string {
			var packed bytes.Buffer
			w := gzip.NewWriter(&packed)
			_, _ = w.Write([]byte(s))
			_ = w.Close()
			return packed.String()
		},
	} {
		dir := t.TempDir()
		write(t, dir, "my street.net.xml", save(text(t, streetNet)))
		write(t, dir, "street.rou.xml", save(text(t, "testdata/street.rou.xml")))
		config := `<sumoConfiguration><n v="my%20street.net.xml"/><r value=" .\street.rou.xml, "/></sumoConfiguration>`
		got := read(t, write(t, dir, "street.sumocfg", save(config)), sumo.Options{})
		got.Imported.File, got.Provenance = want.Imported.File, want.Provenance
		same(t, name, got.Network, want.Network)
	}
}

func TestErrorsNameThePlaceAndTheCure(t *testing.T) {
	for elements, want := range map[string]string{
		`<trip id="x" depart="1,5" from="wa" to="be"/>`:                    `more.xml: line 2: trip "x": depart is "1,5"; give a number`,
		`<trip id="x" depart="NaN" from="wa" to="be"/>`:                    `depart is "NaN"`,
		`<trip id="x" from="wa" to="be"/>`:                                 `"depart" is missing`,
		`<trip id="x" depart="0" type="van" from="wa" to="be"/>`:           `there is no vType "van" before it; give the file`,
		`<vehicle id="x" depart="0" route="r"/>`:                           `there is no route "r"`,
		`<trip id="x" depart="0" from="wa" to="far"/>`:                     `names the unknown "far"; check that the routes`,
		`<flow id="x" from="wa" to="be"/>`:                                 `add number, period`,
		`<vType id="x" decel="0"/>`:                                        `it cannot drive`,
		`<tlLogic id="b"><phase duration="9" state="G"/></tlLogic>`:        `has states of 1 letters, but a connection has linkIndex 1`,
		`<tlLogic id="b"><phase duration="9" state="GxG"/></tlLogic>`:      `state is "GxG"`,
		`<tlLogic id="b"><phase duration="0" state="GGG"/></tlLogic>`:      `give a positive number`,
		`<tlLogic id="b" programID="other" offset="5"/>`:                   `no program "other" was loaded before`,
		`<include href="more.xml"/>`:                                       `included without end`,
		`<trip id="x"`:                                                     `line 2: the XML is broken`,
		`</additional><additional><trip id="x" depart="0" from="wa"/>`:     `a second document starts here`,
		strings.Repeat("<a>", 40) + strings.Repeat("</a>", 40) + "<last/>": `over 32 levels`,
	} {
		if _, _, err := sumo.Read(t.Context(), streetNet, with(t, elements)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", elements, err, want)
		}
	}
	if _, _, err := sumo.Read(t.Context(), "testdata/street.rou.xml", sumo.Options{}); err == nil || !strings.Contains(err.Error(), "with --routes") {
		t.Errorf("a route file alone: %v", err)
	}
}

func TestOtherPeoplesScenarios(t *testing.T) {
	// The trips are the vehicles in the route files.
	for name, want := range map[string][]float64{"ingolstadt7": {7, 3031}, "bologna-acosta": {7, 8779}, "bologna-pasubio": {8, 8776}} {
		n := read(t, testenv.Shared(t, "sumo/"+name+"/"+name+".sumocfg"), sumo.Options{})
		offsets, _ := n.ExistingOffsets()
		same(t, name, []float64{float64(len(offsets)), n.Traffic.Trips}, want)
		if strings.Contains(n.notices, "left out") {
			t.Errorf("%s: %s", name, n.notices)
		}
	}
}
