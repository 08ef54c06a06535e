package gmns

import (
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

var tableNames = []string{
	"config", "node", "link", "movement",
	"signal_controller", "signal_timing_plan", "signal_timing_phase", "signal_phase_mvmt", "signal_coordination",
}

// A dataset holds the rows of each table, the header first.
type dataset map[string][][]string

// column returns nothing for a table or a column that is absent.
func (d dataset) column(table, name string) []string {
	var values []string
	if rows := d[table]; rows != nil && slices.Contains(rows[0], name) {
		for _, row := range rows[1:] {
			values = append(values, row[slices.Index(rows[0], name)])
		}
	}
	return values
}

// expect compares columns, named as table.column, with values parted by spaces.
func (d dataset) expect(t *testing.T, columns map[string]string) {
	t.Helper()
	for name, want := range columns {
		table, column, _ := strings.Cut(name, ".")
		if got := strings.Join(d.column(table, column), " "); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func export(t *testing.T, n *model.Network, s *model.Solution) dataset {
	t.Helper()
	dir := t.TempDir()
	if err := Write(dir, n, s); err != nil {
		t.Fatal(err)
	}
	return read(t, dir)
}

func read(t *testing.T, dir string) dataset {
	t.Helper()
	all := make(dataset)
	for _, name := range tableNames {
		data, err := os.ReadFile(filepath.Join(dir, name+".csv"))
		if err == nil {
			all[name], err = csv.NewReader(strings.NewReader(string(data))).ReadAll()
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return all
}

func TestAvenue(t *testing.T) {
	export(t, fixture.Avenue(0), fixture.GreenWave()).expect(t, map[string]string{
		"config.attribution":                 fixture.Attribution,
		"node.node_id":                       "1 2 3 4 5 6 7 8 9 10 11",
		"node.osmnet_id":                     "10 20 30        ",
		"link.link_id":                       "1 2 3 4 5 6 7 8 9 10",
		"link.osmnet_id":                     "0 1 2 3 4 5    ",
		"link.from_node_id":                  "4 1 2 5 6 7 1 2 3 3",
		"link.to_node_id":                    "1 2 3 1 2 3 8 9 10 11",
		"link.capacity":                      strings.Repeat("1800 ", 9) + "1800",
		"link.length":                        strings.Repeat("0.225 ", 9) + "0.225",
		"link.free_speed":                    strings.Repeat("54 ", 9) + "54",
		"link.flow_vph":                      "600 600 600 200 200 200 200 200 200 600",
		"movement.node_id":                   "1 2 3 1 2 3",
		"movement.ib_link_id":                "1 2 3 4 5 6",
		"movement.ob_link_id":                "2 3 10 7 8 9",
		"movement.mvmt_code":                 "EBT EBT EBT NBT NBT NBT",
		"signal_controller.controller_id":    "1 2 3",
		"signal_timing_plan.cycle_length":    "60 60 60",
		"signal_timing_phase.timing_plan_id": "1 1 2 2 3 3",
		"signal_timing_phase.min_green":      "25 25 25 25 25 25",
		"signal_timing_phase.clearance":      "5 5 5 5 5 5",
		"signal_phase_mvmt.timing_phase_id":  "1 2 3 4 5 6",
		"signal_phase_mvmt.mvmt_id":          "1 4 2 5 3 6",
		"signal_coordination.offset":         "0 15 30",
	})
}

func TestDerivedPlansStartWhereTheGreenDoes(t *testing.T) {
	// The middle of the first green is 30 s after the offset of 15 s, and it lasts 25 s.
	n := fixture.Bare()
	n.Links[1].GreenSplit, n.Links[4].GreenSplit = 0.5, 0
	export(t, n, testnet.Solution(n, []float64{0, 0.25, 0})).expect(t, map[string]string{"signal_coordination.offset": "0 32.5 0"})
}

func TestTurnsAcrossTrafficArePermitted(t *testing.T) {
	for driveOnLeft, across := range map[bool]string{false: "left", true: "right"} {
		n := testnet.Crossing()
		n.DriveOnLeft = driveOnLeft
		all := export(t, n, nil)
		ids, types, codes := all.column("movement", "mvmt_id"), all.column("movement", "type"), all.column("movement", "mvmt_code")
		// Link 0 comes from the east, and the exits lie north, west and south.
		if want := []string{"WBR", "WBT", "WBL"}; !slices.Equal(codes[:3], want) {
			t.Errorf("codes %v, want %v first", codes, want)
		}
		protections := all.column("signal_phase_mvmt", "protection")
		if len(protections) != 12 {
			t.Errorf("%d movements have a phase, want 12", len(protections))
		}
		for i, id := range all.column("signal_phase_mvmt", "mvmt_id") {
			if kind := types[slices.Index(ids, id)]; (kind == across) != (protections[i] == "permitted") {
				t.Errorf("driving on the left %t: a %s turn is %s", driveOnLeft, kind, protections[i])
			}
		}
	}
}

func TestProtectedLeft(t *testing.T) {
	export(t, testnet.ProtectedLeft(t), nil).expect(t, map[string]string{
		"link.lanes":                        "1 1 1 1 1 1 1",
		"movement.mvmt_code":                "EBL EBT WBT NBT EBT",
		"movement.start_ib_lane":            "-1 1 1 1 1",
		"movement.capacity":                 "1700 1800 1800 1800 1800",
		"signal_phase_mvmt.timing_phase_id": "1 1 2 2 2 3 4",
		"signal_phase_mvmt.mvmt_id":         "1 2 2 3 1 4 5",
		"signal_phase_mvmt.protection":      "protected protected protected protected permitted protected protected",
		"signal_coordination.offset":        "0 70",
	})
}

func TestAnImportedNetwork(t *testing.T) {
	all := export(t, fixture.Imported(), nil)
	all.expect(t, map[string]string{
		"config.crs":                           `LOCAL_CS["local",UNIT["metre",1]]`,
		"node.ctrl_type":                       "signal signal signal        ",
		"signal_controller.ref":                "C0 C1",
		"signal_timing_plan.cycle_length":      "60 30",
		"signal_timing_phase.signal_phase_num": "1 2 2 4 8 6",
		"signal_timing_phase.ring":             "1 1 1 1 2 2",
		"signal_timing_phase.position":         "1 2 1 2 1 2",
		"signal_coordination.coord_phase":      "1 2",
		"signal_coordination.offset":           "5 20",
	})
	if x, ref := all.column("node", "x_coord")[1], all.column("node", "ref")[1]; x != "222.639" || ref != "J1" {
		t.Errorf("node %s lies at %s m", ref, x)
	}
}

// The arms lie on the hours of a clock, so whole numbers tell which paths meet.
func TestNoTwoProtectedMovementsOfAPhaseConflict(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		hours := rapid.SliceOfNDistinct(rapid.IntRange(0, 11), 3, 6, rapid.ID).Draw(r, "hours")
		n := &model.Network{Cycle: 60, DriveOnLeft: rapid.Bool().Draw(r, "left")}
		phases := []model.Phase{{Green: 30}, {Green: 30}}
		for i, hour := range hours {
			east, north := math.Sincos(float64(hour) * math.Pi / 6)
			end := orb.Point{east / 1000, north / 1000}
			n.Links = append(n.Links, model.Link{ID: model.LinkID(i), From: model.Source, To: 1, Flow: 100, Road: model.Road{Geometry: orb.LineString{end, {}}}})
			n.Exits = append(n.Exits, model.Exit{From: 1, Road: model.Road{Geometry: orb.LineString{{}, end}}})
			for from := range hours {
				n.Exits[i].Turns = append(n.Exits[i].Turns, model.ExitTurn{From: model.LinkID(from), Ratio: 1 / float64(len(hours))})
			}
			phase := &phases[rapid.IntRange(0, 1).Draw(r, "phase")]
			phase.Links = append(phase.Links, model.LinkID(i))
		}
		n.Intersections = []model.Intersection{{ID: 1, Signal: true, Phases: phases}}
		all, kerb := export(t, n, nil), 1
		if n.DriveOnLeft {
			kerb = -1
		}
		place := func(column, movement string) int {
			link, _ := strconv.Atoi(all.column("movement", column)[slices.Index(all.column("movement", "mvmt_id"), movement)])
			return 4*hours[(link-1)%len(hours)] + kerb*((link-1)/len(hours))
		}
		protected := make(map[string][][2]int)
		for _, row := range all["signal_phase_mvmt"][1:] {
			if row[4] != "protected" {
				continue
			}
			start, end := place("ib_link_id", row[2]), place("ob_link_id", row[2])
			isInside := func(at int) bool { return min(start, end) < at && at < max(start, end) }
			for _, other := range protected[row[1]] {
				if other[0] != start && (other[1] == end || isInside(other[0]) != isInside(other[1])) {
					r.Fatalf("phase %s protects both %v and [%d %d]", row[1], other, start, end)
				}
			}
			protected[row[1]] = append(protected[row[1]], [2]int{start, end})
		}
		if len(protected) == 0 {
			r.Fatal("nothing is protected")
		}
	})
}

func TestNamesAreNoFormulas(t *testing.T) {
	if got := export(t, fixture.Renamed(), nil).column("link", "name")[1]; got != `'=HYPERLINK("x"),"a";'@SUM(1)` {
		t.Errorf("name %s", got)
	}
}

func TestAFolderIsReplacedWholeOrNotAtAll(t *testing.T) {
	dir := t.TempDir()
	if err := Write(dir, fixture.Avenue(0), fixture.GreenWave()); err != nil {
		t.Fatal(err)
	}
	slow := fixture.Bare()
	slow.Cycle = 601
	if err := Write(dir, slow, nil); err == nil || !strings.Contains(err.Error(), "up to 600 s") {
		t.Errorf("error %v, want the limit on cycles", err)
	}
	read(t, dir).expect(t, map[string]string{"config.attribution": fixture.Attribution, "signal_coordination.offset": "0 15 30"})
	if err := Write(dir, fixture.Bare(), nil); err != nil {
		t.Fatal(err)
	}
	read(t, dir).expect(t, map[string]string{"config.attribution": "", "signal_coordination.offset": ""})
}

func TestGeometryLoadsInGDAL(t *testing.T) {
	ogrinfo := testenv.Program(t, "ogrinfo", "gdal-bin")
	dir := t.TempDir()
	if err := Write(dir, fixture.Renamed(), nil); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), ogrinfo, "-al", "-so", "-oo", "GEOM_POSSIBLE_NAMES=geometry", filepath.Join(dir, "link.csv")).Output()
	if want := "Feature Count: 10\nExtent: (-0.002000, -0.002000) - (0.006000, 0.002000)"; err != nil || !strings.Contains(string(out), want) {
		t.Errorf("error %v, or no %q in\n%s", err, want, out)
	}
}
