package survey

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/paulmach/orb"
	"golang.org/x/text/encoding/unicode"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

func kind(name string) Kind {
	return Kinds[slices.IndexFunc(Kinds, func(k Kind) bool { return k.Name == name })]
}

func save(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantRecords(t *testing.T, name, text string, want scenario.Measured) {
	t.Helper()
	var got scenario.Measured
	warnings, err := kind(name).Read(t.Context(), save(t, text), &got)
	if err != nil || len(warnings) > 0 {
		t.Fatalf("%q: error %v, warnings %q", text, err, warnings)
	}
	isOrigin := func(p cmp.Path) bool { return p.Last().String() == ".Origin" }
	if diff := cmp.Diff(want, got, cmp.FilterPath(isOrigin, cmp.Ignore()), cmpopts.IgnoreFields(got, "Inputs", "Shown")); diff != "" {
		t.Errorf("%q (-want +got):\n%s", text, diff)
	}
}

func TestFilesAsSpreadsheetsSaveThem(t *testing.T) {
	const clean = "link,street,flow_vph\n3,Große Straße,1250.5\n4,,80\n5,,\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		clean,
		utf16,
		"\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"),
		strings.ReplaceAll(clean, "\n", "\r"),
		strings.ReplaceAll(clean, "ß", "\xdf"),
		"sep=;\nLINK;Flow (vph)\n3;1250,5\n4;80\n",
		"link;flow_vph\n3;1.250,500\n4;80,000\n",
		"link;flow_vph\n3;1\u00a0250,5\n4;8E1\n",
		"link,flow_vph\n3.0,\"1,250.5\"\n4,80,\n",
		"Counts of 3\" May,,\n\n,,\n Flow , Link ,\n 1250.5 , 3 ,\n,,\n# night\n80,4",
	} {
		wantRecords(t, "flows", text, scenario.Measured{Flows: []scenario.MeasuredFlow{
			{Link: scenario.LinkRef{ID: 3}, Flow: 1250.5}, {Link: scenario.LinkRef{ID: 4}, Flow: 80},
		}})
	}
}

func TestEveryKind(t *testing.T) {
	link := scenario.LinkRef{ID: 3, To: 77}
	wantRecords(t, "signals", "intersection;lon;lat;signal\n77;1;2;No\n;-0,125;51,5;YES\n", scenario.Measured{
		Signals: []scenario.SignalEdit{{Node: 77}, {Point: orb.Point{-0.125, 51.5}, Signal: true}},
	})
	wantRecords(t, "flows", "link,intersection,flow_vph,arrival_amplitude_vph,arrival_phase\n3,77,\"1,000,000\",20,0.5\n", scenario.Measured{
		Flows: []scenario.MeasuredFlow{{Link: link, Flow: 1e6, Amplitude: new(20.0), Phase: new(0.5)}},
	})
	wantRecords(t, "turns", "from_link,intersection,to_link,count,ratio\n3,77,4,12,\n3,77,Exit 2,,7 %\n", scenario.Measured{
		Turns: []scenario.MeasuredTurn{{From: link, To: 4, Value: 12, IsCount: true}, {From: link, To: 2, ToExit: true, Value: 0.07}},
	})
	wantRecords(t, "greens", "Link;Intersection;Start (s);Length (s)\n3;77;0;32,5\n", scenario.Measured{
		Greens: []scenario.MeasuredGreen{{Link: link, Length: 32.5}},
	})
	wantRecords(t, "offsets", "node,offset\n77,0\n78,\n", scenario.Measured{Offsets: []scenario.MeasuredOffset{{Intersection: 77}}})
	wantRecords(t, "splits", "link,intersection,green_split\n3,77,\"0,125\"\n", scenario.Measured{
		Splits: []scenario.MeasuredSplit{{Link: link, Split: 0.125}},
	})
}

func TestErrorsNameTheLineAndTheCause(t *testing.T) {
	for _, tt := range []struct{ kind, text, want string }{
		{"flows", "", "no header row names the columns link, and flow_vph"},
		{"flows", "PK\x03\x04", "no sound .xlsx workbook"},
		{"flows", "link,flow,flow_vph\n", "line 1: two columns mean flow_vph"},
		{"flows", "title\n\nlink,flow\n1,many\n", `line 4: flow_vph is "many", which is no number`},
		{"flows", "link,flow\n1,NaN\n", "no number"},
		{"flows", "link,flow\n1,412,5\n", "line 2: the row has 3 cells and the header 2"},
		{"flows", "link,flow,arrival_amplitude_vph\n1,412,5,\n", "the row has 4 cells"},
		{"flows", "link,flow\n1,\"1,200\"\n", "thousands or for decimals"},
		{"flows", "link;flow\n1;1.200\n", "thousands or for decimals"},
		{"flows", "link;flow\n1;\"1,200\"\n2;400.5\n", "line 2: flow_vph is \"1,200\", where the mark may"},
		{"flows", "link,flow\n1,1.200\n2,\"400,5\"\n", "line 2: flow_vph is \"1.200\", where the mark may"},
		{"flows", "link,flow" + strings.Repeat(",x", 1<<19), "line 1 is longer than the limit"},
		{"flows", "link,flow\n1.2E+11,5\n", "no id"},
		{"flows", "link,flow\n#REF!,5\n", "no id"},
		{"flows", "link,street,flow\n1,\"Main,5\n2,b,6\n", "line 2: extraneous or missing"},
		{"turns", "from,to,count,ratio\n1,2,3,0.5\n", "both a count and a ratio"},
		{"greens", "link,green_s\n1,30\n", "give both"},
		{"signals", "node,signal\n1,perhaps\n", "write yes or no"},
	} {
		_, err := kind(tt.kind).Read(t.Context(), save(t, tt.text), new(scenario.Measured))
		if err == nil || !strings.Contains(err.Error(), tt.want) || !strings.Contains(err.Error(), "in.csv") {
			t.Errorf("%q: got the error %v, want one with %q", tt.text, err, tt.want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"link,flow\n1,\n":                     "changes nothing",
		"link,flow,arrivl_phase\n1,100,0.5\n": `did you mean "arrival_phase"?`,
	} {
		warnings, err := kind("flows").Read(t.Context(), save(t, text), new(scenario.Measured))
		if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("%q: error %v, warnings %q", text, err, warnings)
		}
	}
}

// Each header cell was once compared with every other, and each row with the header.
func TestAVeryWideFile(t *testing.T) {
	const columns = 300_000
	text := "link" + strings.Repeat(",x", columns) + ",flow\n" + strings.Repeat("3\n", columns) + "3" + strings.Repeat(",", columns) + ",80\n"
	wantRecords(t, "flows", text, scenario.Measured{Flows: []scenario.MeasuredFlow{{Link: scenario.LinkRef{ID: 3}, Flow: 80}}})
}

func TestTemplates(t *testing.T) {
	n := &model.Network{
		Cycle:         90,
		Intersections: []model.Intersection{{ID: 7, Lon: -1.5, Signal: true}},
		Links: []model.Link{{
			ID: 3, From: model.Source, To: 7, Flow: 150, GreenSplit: 1.0 / 3,
			Road: model.Road{Name: "=1+1", Geometry: orb.LineString{{-1.6, 0}, {-1.5, 0}}},
		}},
		Exits: []model.Exit{{
			From: 7, Turns: []model.ExitTurn{{From: 3, Ratio: 1}},
			Road: model.Road{Name: "Mill, Lane", Geometry: orb.LineString{{-1.5, 0}, {-1.5, 0.1}}},
		}},
	}
	const link = `3,'=1+1,E,7,"'=1+1 & Mill, Lane",`
	for name, want := range map[string]string{
		"signals": `7,"'=1+1 & Mill, Lane",-1.5,0,yes,`,
		"flows":   link + "150,,,",
		"turns":   link + `left,"Mill, Lane",exit 0,1,,`,
		"splits":  link + "green_split is when the middle of the green falls (in cycles). For its length use --greens-csv,0.3333,",
		"greens":  link + "10,40,,",
		"offsets": `7,"'=1+1 & Mill, Lane",-1.5,0,,`,
	} {
		var file bytes.Buffer
		if err := kind(name).WriteTemplate(&file, n); err != nil {
			t.Fatal(err)
		}
		if _, got, _ := strings.Cut(file.String(), "\n"); got != want+"\n" {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
		if err := kind(name).CheckTemplatePath(t.Context(), save(t, file.String())); err != nil {
			t.Errorf("%s: an empty template may not be replaced: %v", name, err)
		}
		if kind(name).CheckTemplatePath(t.Context(), save(t, strings.TrimSpace(file.String())+"1")) == nil {
			t.Errorf("%s: a filled template may be replaced", name)
		}
	}
}
