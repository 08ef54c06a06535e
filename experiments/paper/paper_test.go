package paper

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/experiments/sweep"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// A grid is a map of side × side crossings, whose streets run on past its edge.
type grid struct {
	center   orb.Point
	side     int
	spacing  float64
	firstWay osm.WayID
	// header is the box that the file claims to cover, if any.
	header orb.Bound
}

var berkeley, midtown = sites[0].center, sites[3].center

func (g grid) write(w io.Writer) error {
	out := synth.NewPBFWriter(w, g.header)
	id := func(x, y int) osm.NodeID { return osm.NodeID(1 + (x+1)*(g.side+2) + y + 1) }
	// The sine keeps crossings from lying at equal distances from the centre.
	offset := func(i, j int) float64 {
		return g.spacing * (float64(i) - float64(g.side-1)/2 + math.Sin(float64(id(i, j)))/5)
	}
	for x := range g.side {
		for y := range g.side {
			out.Node(&osm.Node{ID: id(x, y), Lon: g.center[0] + offset(x, y)*1.27, Lat: g.center[1] + offset(y, x)})
		}
	}
	for i := range 2 * g.side {
		way := &osm.Way{ID: g.firstWay + osm.WayID(i), Tags: osm.Tags{{Key: "highway", Value: "residential"}}}
		for j := -1; j <= g.side; j++ {
			way.Nodes = append(way.Nodes, osm.WayNode{ID: []osm.NodeID{id(i/2, j), id(j, i/2)}[i%2]})
		}
		out.Way(way)
	}
	return out.Close()
}

func folderOf(t *testing.T, maps map[string]grid) string {
	dir := t.TempDir()
	for name, g := range maps {
		must(t, atomicfile.Write(filepath.Join(dir, name), g.write))
	}
	return dir
}

func TestChoiceOfMap(t *testing.T) {
	const block, invented = 0.001, 9e10
	plain := grid{center: berkeley, side: 30, spacing: block, firstWay: 1000}
	with := func(change func(*grid)) grid {
		g := plain
		change(&g)
		return g
	}
	wide := with(func(g *grid) { g.side = 50 })
	stitched := with(func(g *grid) { g.firstWay = invented })
	tiny := with(func(g *grid) { g.side = 10 })
	for name, test := range map[string]struct{ best, other grid }{
		"tight over wide":           {plain, wide},
		"genuine over tight":        {wide, stitched},
		"older over newer":          {plain, with(func(g *grid) { g.firstWay = 5000 })},
		"whole over too small":      {stitched, tiny},
		"larger of two too small":   {with(func(g *grid) { g.side = 12 }), tiny},
		"all streets over main":     {stitched, with(func(g *grid) { g.spacing *= 3 })},
		"centred over at its edge":  {stitched, with(func(g *grid) { g.center[1] += 8 * block })},
		"the city over a neighbour": {tiny, with(func(g *grid) { g.center[1] += 40 * block; g.header = orb.Bound{Min: berkeley, Max: berkeley}.Pad(1) })},
	} {
		// The names must not matter, nor their order.
		for _, names := range [][2]string{{"a", "berkeley.osm.pbf"}, {"z.txt", "berkeley.osm.pbf"}} {
			study, err := Survey(t.Context(), folderOf(t, map[string]grid{names[0]: test.best, names[1]: test.other}), []string{"berk-1"}, nil)
			must(t, err)
			row := study.Rows[0]
			if filepath.Base(row.File) != names[0] || row.Altered != (test.best.firstWay == invented) || row.TooSmall != (test.best.side < 21) {
				t.Errorf("%s: chose %s, altered %v, too small %v", name, row.File, row.Altered, row.TooSmall)
			}
		}
	}
}

func readTable(t *testing.T, path string) (rows []map[string]string) {
	text, err := os.ReadFile(path)
	must(t, err)
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	must(t, err)
	if head := strings.Join(records[0], ","); !strings.HasPrefix(head, "case,status,n,links,omega,lower,upper,ratio,seconds,") {
		t.Errorf("%s has the columns %s", path, head)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestTablesFromPartialData(t *testing.T) {
	data := folderOf(t, map[string]grid{
		"one": {center: berkeley, side: 21, spacing: 0.001, firstWay: 1},
		"two": {center: midtown, side: 9, spacing: 0.0027, firstWay: -100},
	})
	for _, name := range []string{"notes.txt", "broken.osm.pbf"} {
		must(t, os.WriteFile(filepath.Join(data, name), []byte("not a map"), 0o666))
	}
	study, err := Survey(t.Context(), data, []string{"Berk-1", "Berk-2", "LA-4", "Midtown"}, nil)
	must(t, err)
	if got := fmt.Sprint(study.PassedOver); len(study.PassedOver) != 1 || !strings.Contains(got, "broken.osm.pbf") {
		t.Errorf("passed over %s, want only the broken map named", got)
	}
	out := t.TempDir()
	must(t, study.Run(t.Context(), osmnet.Settings{}, sweep.Options{Dir: out}))
	files, err := study.Write(t.Context(), out)
	must(t, err)
	if !slices.Contains(files, "map-berkeley.png") || slices.Contains(files, "map-los-angeles.png") {
		t.Errorf("wrote %v", files)
	}

	var got []string
	rows := readTable(t, filepath.Join(out, "results.csv"))
	for _, row := range rows {
		got = append(got, strings.Join([]string{row["case"], row["status"], row["n"], row["paper_n"], row["too_small"], row["map"]}, ","))
	}
	if want := []string{"Berk-1,ok,405,405,false,genuine", "Berk-2,ok,441,2036,true,genuine", "LA-4,no_data,,4239,,"}; !slices.Equal(got, want) {
		t.Errorf("got the rows %q, want %q", got, want)
	}
	if !strings.Contains(rows[2]["reason"], "socal-latest.osm.pbf") {
		t.Errorf("LA-4 does not say what to download: %s", rows[2]["reason"])
	}
	costs := map[string]bool{}
	for _, row := range readTable(t, filepath.Join(out, "midtown.csv")) {
		number := func(name string) float64 {
			x, err := strconv.ParseFloat(row[name], 64)
			must(t, err)
			return x
		}
		costs[row["upper"]] = true
		if math.Abs(number("ratio")-number("lower")/number("upper")) > 1e-12 ||
			math.Abs(number("ratio_rounded")-number("lower")/number("upper_rounded")) > 1e-12 ||
			row["demand"] != "synthetic" || row["map"] != "stitched or derived" {
			t.Errorf("bad Midtown row %v", row)
		}
	}
	if len(costs) != 5 {
		t.Errorf("Midtown has %d distinct demand sets, want 5", len(costs))
	}
}

// A slip in copying the tables would break the relation among their columns.
func TestPublishedRowsAreConsistent(t *testing.T) {
	for _, s := range sites {
		for i, row := range s.rows {
			if math.Abs(row.Lower/row.Upper-row.Ratio) > 5e-5 || i > 0 && row.N < s.rows[i-1].N {
				t.Errorf("%s: %+v", s.caseName(i), row)
			}
		}
	}
}

func TestTableOnRealMaps(t *testing.T) {
	study, err := Survey(t.Context(), testenv.Shared(t, "osm"), nil, nil)
	must(t, err)
	var got []string
	for _, row := range study.Rows[:13] {
		got = append(got, row.markedName()+" "+strings.TrimSuffix(filepath.Base(row.File), ".osm.pbf"))
		if n := len(row.Graph.Nodes); !row.TooSmall && math.Abs(float64(n)/float64(row.Published.N)-1) > 0.05 {
			t.Errorf("%s has %d intersections, and the paper's %d", row.Name, n, row.Published.N)
		}
	}
	want := []string{
		"Berk-1 berkeley-2017", "Berk-2 berkeley-2017", "Berk-3‡ eastbay-mosaic-plus", "Berk-4†‡ eastbay-mosaic-plus",
		"NYC-1‡ nyc-mosaic", "NYC-2‡ nyc-mosaic", "NYC-3‡ nyc-mosaic", "NYC-4‡ nyc-mosaic",
		"LA-1‡ la-mosaic", "LA-2‡ la-mosaic", "LA-3‡ la-mosaic", "LA-4†‡ la-mosaic", "Midtown-1‡ manhattan-derived",
	}
	if !slices.Equal(got, want) {
		t.Errorf("chose %q, want %q", got, want)
	}

	must(t, study.Run(t.Context(), osmnet.Settings{Seed: 1}, sweep.Options{Dir: t.TempDir()}))
	for _, row := range study.Rows[:12] {
		factor, miss := row.Lower/row.Published.Lower, row.ObjectiveRatioRounded()-row.Published.Ratio
		if factor < 0.45 || factor > 1.5 || math.Abs(miss) > 0.005 {
			t.Errorf("%s: the bound is %.2f times the paper's, and the ratio in zᴴWz %+.4f from it", row.Name, factor, miss)
		}
	}
	var text strings.Builder
	must(t, study.writeText(&text))
	for line := range strings.SplitSeq(text.String(), "\n") {
		if utf8.RuneCountInString(line) > 100 {
			t.Errorf("a line is over 100 columns: %s", line)
		}
	}
}

// The constant between the two measures is worked out here as the paper writes it.
func TestObjectiveRatioFollowsThePapersFormula(t *testing.T) {
	study, err := Survey(t.Context(), folderOf(t, map[string]grid{"map": {center: berkeley, side: 21, spacing: 0.001, firstWay: 1}}), []string{"Berk-1"}, nil)
	must(t, err)
	must(t, study.Run(t.Context(), osmnet.Settings{}, sweep.Options{Dir: t.TempDir()}))
	row := &study.Rows[0]
	n, _, err := scenario.Build(t.Context(), row.Graph, row.Scenario)
	must(t, err)
	arrivals := map[model.LinkID]complex128{}
	for _, turn := range n.Turns {
		from := &n.Links[turn.From]
		arrivals[turn.To] += cmplx.Rect(turn.Ratio*from.Flow, -2*math.Pi*from.GreenSplit)
	}
	var constant float64
	for _, link := range n.Links {
		constant += math.Pow((cmplx.Abs(arrivals[link.ID])+link.ArrivalAmplitude+link.Flow)*n.Cycle/3600/(2*math.Pi), 2)
	}
	if got, want := row.ObjectiveRatioRounded(), (constant-row.UpperRounded)/(constant-row.Lower); math.Abs(got-want) > 1e-12 || got >= 1 {
		t.Errorf("the ratio is %v, want %v", got, want)
	}
}

func TestCitiesOfCases(t *testing.T) {
	cities, err := Cities("Midtown-2", "LA-1", "NYC")
	must(t, err)
	if len(cities) != 2 || cities[0].Area.Intersections != 9968 || cities[1].File != "los-angeles-2019-11-01.osm.gz" {
		t.Errorf("got %v, want Manhattan and Los Angeles", cities)
	}
	if alone, _ := Cities("Midtown"); !slices.Equal(alone, cities[:1]) {
		t.Errorf("Midtown needs %v, want Manhattan", alone)
	}
}
