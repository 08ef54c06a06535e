package sheet

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/internal/testing/testnet"
	"github.com/osmnet/osmnet/model"
)

func written(t *testing.T, n *model.Network, s *model.Solution) string {
	t.Helper()
	var b strings.Builder
	if err := Write(&b, n, s); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func parse(t *testing.T, sheet string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(sheet, byteOrderMark))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestAvenue(t *testing.T) {
	// A lane discharges 1800 an hour for 24 s of the 60, which makes 720.
	const (
		header = `streets,id,lon,lat,cycle_s,offset,offset_s,plan,` +
			`phase_1_serves,phase_1_start_s,phase_1_green_s,phase_1_yellow_s,phase_1_all_red_s,phase_1_split_s,` +
			`phase_2_serves,phase_2_start_s,phase_2_green_s,phase_2_yellow_s,phase_2_all_red_s,phase_2_split_s,degree_of_saturation,delay_s,` +
			`movement_1_name,movement_1_phases,movement_1_flow_vph,movement_1_degree_of_saturation,` +
			`movement_2_name,movement_2_phases,movement_2_flow_vph,movement_2_degree_of_saturation,` +
			`input_signals,input_flows,input_turns,input_greens,attribution`
		row = `Long Avenue & Street %d,%s,given,Long Avenue eastbound,%d,25,3,2,30,Street %[1]d northbound,%[4]d,25,3,2,30,0.83,DELAY,` +
			`Long Avenue eastbound through,phase_1,600,0.83,Street %[1]d northbound through,phase_2,200,0.28,` +
			"synthetic,fitted,synthetic,synthetic,(c) OpenStreetMap contributors\n"
	)
	want := parse(t, header+"\n"+fmt.Sprintf(row, 1, "10,-1,0,60,0,0", 0, 30)+
		fmt.Sprintf(row, 2, "20,-0.998,0,60,0.25,15", 15, 45)+fmt.Sprintf(row, 3, "30,-0.996,0,60,0.5,30", 30, 0))
	n := fixture.Avenue(-1)
	n.StatedOrigins.Flows = model.Fitted
	e, err := osmnet.Evaluate(t.Context(), n, fixture.GreenWave(), osmnet.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	for i, cells := range want[1:] {
		cells[slices.Index(cells, "DELAY")] = text.Round(0.75*e.LaneGroups[i].Delay+0.25*e.LaneGroups[i+3].Delay, 1)
	}
	if diff := cmp.Diff(want, parse(t, written(t, n, fixture.GreenWave()))); diff != "" {
		t.Error(diff)
	}
}

func TestRowsByHand(t *testing.T) {
	retimed := &model.Solution{
		Timing:  &model.Timing{Cycle: 120},
		Offsets: []model.Offset{{ID: 10}, {ID: 20, Fraction: 0.75, Seconds: 90}, {ID: 30}},
	}
	shifted := fixture.Bare()
	shifted.Links[1].GreenSplit, shifted.Links[4].GreenSplit = 0, 0.5
	for _, c := range []struct {
		fixture.Case
		want string
	}{
		// The green of 25 s is centred on the offset, so it starts 12.5 s before.
		{fixture.Case{Network: shifted}, ",20,0,0,60,,,derived,link 1,47.5,25,3,2,30,link 4,17.5,25,3,2,"},
		{fixture.Case{Network: testnet.ProtectedLeft(t)}, ",High Street eastbound (left permitted) / High Street westbound,16,35,3,2,"},
		{fixture.Case{Network: testnet.ProtectedLeft(t)}, `,High Street eastbound left,"phase_1, phase_2 (permitted)",`},
		{fixture.Case{Network: fixture.Imported()}, "id,ref,signal_ref,x_m,y_m,"},
		{fixture.Case{Network: fixture.Imported()}, ",20,J1,C1,222.639,0,30,0.666667,20,given,2,1,0,Long Avenue eastbound,20,12,3,0,15,4,1,0,Street 2 northbound,5,12,3,0,15," +
			"8,2,0,Street 3 northbound,20,7,3,0,10,6,2,0,Long Avenue eastbound,0,17,3,0,"},
		{fixture.Case{Network: fixture.Avenue(0), Solution: retimed}, ",120,0.75,90,given,Long Avenue eastbound,90,50,6,4,60,Street 2 northbound,30,50,6,4,"},
	} {
		if got := written(t, c.Network, c.Solution); !strings.Contains(got, c.want) {
			t.Errorf("no %q in\n%s", c.want, got)
		}
	}
}

func TestARowForEachSignal(t *testing.T) {
	for _, c := range fixture.Cases(t) {
		want := 1
		for _, x := range c.Network.Intersections {
			if x.Signal {
				want++
			}
		}
		sheet := written(t, c.Network, c.Solution)
		if rows := parse(t, sheet); len(rows) != want {
			t.Errorf("%s: %d rows, want %d", c.Name, len(rows), want)
		}
		if marked := strings.HasPrefix(sheet, byteOrderMark); marked != (c.Name == "renamed") {
			t.Errorf("%s: byte-order mark is %t", c.Name, marked)
		}
	}
}

func TestNamesStayTextInGnumeric(t *testing.T) {
	ssconvert := testenv.Program(t, "ssconvert", "gnumeric")
	n := fixture.Avenue(0)
	for i := range n.Links {
		n.Links[i].Name = "=6*7"
	}
	n.Exits, n.Links[5].Name = nil, "São João"
	path := fixture.Case{Name: "sheet", Network: n}.Save(t, ".csv", Write)
	// An unguarded row shows that the spreadsheet does run formulas.
	sheet := written(t, n, nil) + "=6*7" + strings.Repeat(",", len(parse(t, written(t, n, nil))[0])-1) + "\n"
	if err := os.WriteFile(path, []byte(sheet), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), ssconvert, "--export-type=Gnumeric_stf:stf_csv", path, "fd://1")
	cmd.Env = append(os.Environ(), "LC_ALL=C.UTF-8")
	shown, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, row := range parse(t, string(shown)) {
		got = append(got, row[0])
	}
	if diff := cmp.Diff([]string{"streets", "=6*7", "=6*7", "=6*7 & São João", "42"}, got); diff != "" {
		t.Error(diff)
	}
}
