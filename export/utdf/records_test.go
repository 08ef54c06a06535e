package utdf_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/model"
)

// records is a second, naive reading of a clean file, by "section/record/node/column".
type records map[string]string

func readRecords(t failer, text []byte) records {
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatalf("%v", err)
	}
	r, section, header := records{}, "", []string(nil)
	for _, row := range rows {
		switch {
		case strings.HasPrefix(row[0], "["):
			section = strings.Trim(row[0], "[]")
		case row[0] == "RECORDNAME":
			header = row
		case section == "Timeplans" || section == "Phases":
			for i := 2; i < len(row); i++ {
				if row[i] != "" {
					r[strings.Join([]string{section, row[0], row[1], header[i]}, "/")] = row[i]
				}
			}
		}
	}
	return r
}

type failer interface{ Fatalf(string, ...any) }

func (r records) number(format string, args ...any) float64 {
	x, _ := strconv.ParseFloat(r[fmt.Sprintf(format, args...)], 64)
	return x
}

// check compares the plans of a network with every dependent record of a file.
// The original tells which phases yield at their don't-walk.
func (r records) check(t failer, n *model.Network, original records) {
	for i := range n.Intersections {
		x := &n.Intersections[i]
		if !x.Signal {
			continue
		}
		plan := n.PlanOf(x)
		setting := func(record string) float64 { return r.number("Timeplans/%s/%d/DATA", record, x.ID) }
		agree := func(what string, stated, want float64) {
			if math.Abs(math.Remainder(stated-want, plan.Cycle)) > 1e-6 || stated < 0 || stated >= plan.Cycle {
				t.Fatalf("node %d: %s is %v, but the plan has %v in a cycle of %v", x.ID, what, stated, want, plan.Cycle)
			}
		}
		if setting("Cycle Length") != plan.Cycle || setting("Master") == 1 && setting("Offset") != 0 {
			t.Fatalf("node %d: the cycle is not %v, or a master is not at zero", x.ID, plan.Cycle)
		}
		starts, _ := plan.Starts()
		var references []float64
		for k, p := range plan.Phases {
			of := func(r records, record string) float64 { return r.number("Phases/%s/%d/D%s", record, x.ID, p.Ref) }
			start := *x.Offset + starts[k]
			times := map[string]float64{"Start": start, "Yield": start + p.Green, "Yield170": start + p.Green}
			if of(original, "Yield170") != of(original, "Yield") {
				times["Yield170"] -= of(r, "DontWalk")
			}
			for record, time := range times {
				agree(record+" of phase "+p.Ref, of(r, record), time)
				agree("Local"+record+" of phase "+p.Ref, of(r, "Local"+record), time-setting("Offset"))
			}
			agree("End of phase "+p.Ref, of(r, "End"), start+p.Duration())
			if code := int(setting("Reference Phase")); p.Ref == strconv.Itoa(code/100) || p.Ref == strconv.Itoa(code%100) {
				points := []float64{start, start + p.Green, start + p.Duration(), start, start + p.Green - of(r, "DontWalk")}
				references = append(references, points[int(setting("Referenced To"))])
			}
		}
		if setting("Referenced To") == 0 {
			agree("Offset", setting("Offset"), slices.Max(references))
		} else {
			agree("Offset", setting("Offset"), slices.Min(references))
		}
	}
}

func TestPlansAgreeWithTheirFilesOwnRecords(t *testing.T) {
	eachFile(t, func(t *testing.T, path string) {
		r := readRecords(t, readFile(t, path))
		n, summary := importFile(t, path)
		r.check(t, n, r)
		// The Start records override an offset, and so could hide a misread reference point.
		for _, notice := range summary.Notices {
			if strings.Contains(notice, "Start records") {
				t.Error(notice)
			}
		}
	})
}
