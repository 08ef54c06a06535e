package sweep

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

func TestEveryKeyReachesTheCases(t *testing.T) {
	spec, err := ReadSpec(filepath.Join("testdata", "every-key.yaml"))
	must(t, err)
	cases, err := spec.Cases()
	must(t, err)
	const perArea = 2 * 2 * 2 * 2 * 3
	if len(cases) != 4*perArea {
		t.Fatalf("got %d cases, want %d", len(cases), 4*perArea)
	}
	options := scenario.CityOptions()
	options.Cycle, options.EntryFlow, options.Speed = 72.5, 300, 13.4
	want := Case{
		Name: "other-city-c72.5-d300-speed_13.4-chordal-s7", Region: "other",
		File: filepath.Join("testdata", "maps", "other.osm.pbf"), Roads: []string{"primary", "secondary"},
		Area: osmimport.Box{West: -140.01, South: 34.99, East: -139.99, North: 35.01}, Scenario: options,
		Settings: osmnet.Settings{Method: osmnet.Chordal, Seed: 7, Tol: 1e-4, Rounds: 50, NoPolish: true, TimeLimit: 2 * time.Minute},
	}
	if diff := cmp.Diff(want, cases[len(cases)-1], cmp.AllowUnexported(Case{})); diff != "" {
		t.Errorf("last case (-want +got):\n%s", diff)
	}
	if c := cases[2*perArea]; c.Name != "own sizes-n30-paper-c60-d300-speed_11-lowrank-s1" ||
		c.Area != (osmimport.Around{Center: orb.Point{-140.001, 35.001}, Intersections: 30}) {
		t.Errorf("the second region starts with %s, %v", c.Name, c.Area)
	}
}

// Slurm's tasks read a copy of the spec, which must give the same cases.
func TestSpecSurvivesBeingWritten(t *testing.T) {
	spec, err := ReadSpec(filepath.Join("testdata", "every-key.yaml"))
	must(t, err)
	spec.Regions[0].Name = "null"
	must(t, spec.Regions[0].Set("flows-csv", "counts: 1.csv"))
	spec.Regions = append(spec.Regions, Region{File: "a.net.xml", Routes: []string{"a.rou.xml"}})
	spec.Load, spec.Optimize, spec.Columns = []float64{0.8}, []string{"retime"}, []string{"n", "option_speed"}
	var text bytes.Buffer
	must(t, spec.Write(&text))
	got, err := parseSpec(text.Bytes(), "elsewhere")
	must(t, err)
	here, err := os.Getwd()
	must(t, err)
	for i, r := range spec.Regions {
		spec.Regions[i] = r.under(here)
	}
	if diff := cmp.Diff(spec, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	const region = "regions:\n  - {name: a, file: a.pbf}\n"
	for text, want := range map[string]string{
		"":                                           "the file is empty",
		"- a":                                        "line 1: expected keys with values",
		"cycle: 60":                                  "no regions",
		region + "cylce: [60]":                       `line 3: unknown key "cylce"; did you mean "cycle"?`,
		region + "seed: 1":                           `line 3: unknown key "seed"; did you mean "seeds"?`,
		region + "  - {file: b, centre: [1, 2]}":     `line 3: unknown key "centre"; did you mean "center"?`,
		region + "options:\n  sped: 9":               `line 4: unknown key "sped"; did you mean "speed"?`,
		region + "options:\n  speed: fast":           "line 4: speed: ",
		region + "options:\n  cycle: 60":             "line 4: cycle is not among the options",
		region + "cycle:\n  - 60\n  - -5":            "line 5: cycle: ",
		region + "cycle: .nan":                       "line 3: cycle: ",
		region + "cycle: [60, 60.0]":                 "line 3: cycle: 60 is given twice",
		region + "cycle: 60, 90":                     "write several values as [1, 2]",
		region + "cycle: [[60]]":                     "line 3: cycle takes plain values",
		region + "cycle: []":                         "line 3: cycle has no value",
		region + "cycle: 60\ncycle: 90":              "line 4: cycle is already given on line 3",
		region + "demand: [1,200]":                   "", // Two demands, as YAML has it.
		region + "demand: [1,000]":                   `line 3: demand: "000" is not`,
		region + "intersections: [1,000]":            `line 3: intersections: "000" is not`,
		region + "intersections: 100":                "no region has one",
		region + "optimize: retim":                   `line 3: optimize: unknown value "retim"; did you mean "retime"?`,
		region + "refine: true":                      `line 3: refine is no key; write "optimize: refine"`,
		region + "load: [0.8, 80]":                   "line 3: load: 80 is out of range",
		region + "columns: [case, ration]":           `line 3: columns: unknown column "ration"; did you mean "ratio"?`,
		region + "  - {file: b.csv, roads: primary}": "line 3: the region b is a network",
		"regions: [{file: a.sumocfg}]\nload: 0.8":    "load is for maps",
		region + "seeds: 5..1":                       "line 3: seeds: ",
		region + "method: lowrnak":                   `did you mean "lowrank"?`,
		region + "preset: town":                      `line 3: preset: unknown preset "town"`,
		region + "tol: [1e-3, 1e-4]":                 "line 3: tol: this key takes one value",
		region + "\tcycle: 60":                       "line 3: YAML does not allow a tab",
		region + "cycle:\u00a060\nseeds: 1":          "line 3: there is a no-break space",
		region + "cycle: [60":                        "check the YAML's brackets",
		region + "---\ncycle: 60":                    "line 3: a second YAML document",
		region + "  - {name: A, file: b}":            "line 3: two regions are named A",
		region + "  - {name: b}":                     "line 3: the region has no file",
		region + "  - {file: b, center: [1, 2]}":     "line 3: the region b has a center but no size",

		region + "  - {file: b, center: [37, -122]}":                "line 3: center: the position 37,-122 is in latitude,longitude order",
		region + "  - {file: b, polygon: p, bbox: [1, 1, 2, 2]}":    "line 3: the region b has more than one of",
		region + "  - {file: b, intersections: 9, bbox: '1,1,2,2'}": "line 3: the region b has intersections but no center",
	} {
		_, err := parseSpec([]byte(text), ".")
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got the error %v, want %q", text, err, want)
		}
	}
}

func TestHugeSweepsAreRefusedBeforeTheyAreMade(t *testing.T) {
	list := func(count int, format string) string {
		items := make([]string, count)
		for i := range items {
			items[i] = fmt.Sprintf(format, 60+i)
		}
		return "[" + strings.Join(items, ", ") + "]\n"
	}
	const region = "regions: [{file: a.pbf}]\n"
	for _, c := range [][2]string{
		{region + "cycle: " + list(100, "%d") + "demand: " + list(100, "%d") + "seeds: 1..50000", "over 1000000 cases"},
		{"intersections: " + list(9000, "%d") + "regions: " + list(9000, "{file: a%d, center: [1, 2]}"), "over 1000000 cases"},
		{region + "seeds: " + list(400, "%[1]d000000..%[1]d900000"), "line 2: seeds: the list has over"},
		{"intersections: &a " + list(9000, "%d") + "regions: " + list(9000, "{file: a%d, intersections: *a}"), "with its aliases written out"},
		{"regions: &a [*a]", "line 1: expected keys"},
	} {
		spec, err := parseSpec([]byte(c[0]), ".")
		if err == nil {
			_, err = spec.Cases()
		}
		if err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.40q: got %v, want %q", c[0], err, c[1])
		}
	}
}

func TestShardsPartitionTheCasesEvenly(t *testing.T) {
	spec, err := ReadSpec(filepath.Join("testdata", "every-key.yaml"))
	must(t, err)
	cases, err := spec.Cases()
	must(t, err)
	for _, count := range []int{1, 2, 3, 7, 500} {
		seen := map[string]int{}
		for index, shard := range Split(cases, count) {
			slow := 0
			for _, c := range shard {
				seen[c.Name]++
				if c.Settings.Method == osmnet.Chordal {
					slow++
				}
			}
			if fair := len(cases) / 2 / count; slow < fair || slow > fair+1 {
				t.Errorf("shard %d of %d has %d slow cases, want about %d", index, count, slow, fair)
			}
		}
		for _, c := range cases {
			if seen[c.Name] != 1 {
				t.Fatalf("%d shards run %s %d times", count, c.Name, seen[c.Name])
			}
		}
	}
}
