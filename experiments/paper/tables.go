package paper

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/osmnet/osmnet/experiments/internal/outputs"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/osmimport"
)

// split returns the rows of the scaling table and those of the Midtown table.
func (s *Study) split() (scaling, midtown []Row) {
	first := slices.IndexFunc(s.Rows, func(r Row) bool { return r.site.outline != nil })
	if first < 0 {
		return s.Rows, nil
	}
	return s.Rows[:first], s.Rows[first:]
}

const besideNote = "The paper's figures are in brackets; its seconds are MATLAB's on other hardware. " +
	"Both ratios are of the best plain rounding, where the paper's method stops. " +
	"Its text defines the ratio in ΣQ²; that its figures are in zᴴWz, the objective of its relaxation, is a conjecture. " +
	"Polished is the ratio in ΣQ² after osmnet's polish."

func scalingTables(rows []Row) (data, shown *table.Table) {
	data, shown = outputs.Tables(columns(), rows)
	shown.Caption = "Synthetic traffic on three cities" + methodOf(rows)
	shown.Notes = notes(rows)
	return data, shown
}

func midtownTables(rows []Row) (data, shown *table.Table) {
	demand := []column{
		{Name: "demand", Cell: func(*Row) table.Cell { return table.Text("synthetic") }},
		{Name: "demand_seed", Cell: func(r *Row) table.Cell { return table.Int(r.Scenario.DemandSeed) }},
	}
	data, shown = outputs.Tables(append(columns(), demand...), rows)
	if mean, ok := meanRow(rows); ok {
		_, last := outputs.Tables(columns(), []Row{mean})
		shown.Add(last.Rows[0]...)
	}
	shown.Caption = "Midtown Manhattan under seeded synthetic demand" + methodOf(rows)
	shown.Notes = append([]string{"The paper's five demand sets are not public, so rows of one number share only their streets."}, notes(rows)...)
	return data, shown
}

func methodOf(rows []Row) string {
	for i := range rows {
		if method := rows[i].Settings.Method; method != "" {
			return fmt.Sprintf(", by the %s method", method)
		}
	}
	return ""
}

// meanRow averages rows of one network, if they are several and all solved.
// Like the paper's, its ratios are those of the mean bounds.
func meanRow(rows []Row) (Row, bool) {
	if len(rows) < 2 || slices.ContainsFunc(rows, func(r Row) bool { return !r.Solved }) {
		return Row{}, false
	}
	mean := rows[0]
	mean.Name = "mean"
	for _, field := range []func(*Row) *float64{
		func(r *Row) *float64 { return &r.Lower },
		func(r *Row) *float64 { return &r.Upper },
		func(r *Row) *float64 { return &r.UpperRounded },
		func(r *Row) *float64 { return &r.ceiling },
		func(r *Row) *float64 { return &r.Seconds },
		func(r *Row) *float64 { return &r.Published.Lower },
		func(r *Row) *float64 { return &r.Published.Upper },
		func(r *Row) *float64 { return &r.Published.Seconds },
	} {
		var sum float64
		for i := range rows {
			sum += *field(&rows[i])
		}
		*field(&mean) = sum / float64(len(rows))
	}
	mean.Ratio, mean.Published.Ratio = mean.Lower/mean.Upper, mean.Published.Lower/mean.Published.Upper
	return mean, true
}

// The marks on a case's name.
const (
	tooSmallMark = "†"
	alteredMark  = "‡"
)

func (r *Row) markedName() string {
	name := r.Name
	if r.TooSmall {
		name += tooSmallMark
	}
	if r.Altered {
		name += alteredMark
	}
	return name
}

func (r *Row) mapKind() string {
	if r.Altered {
		return "stitched or derived"
	}
	return "genuine"
}

func (r *Row) reason() string {
	if r.Reason == "" && r.TooSmall {
		return "the map is too small, so the case is cut to fit; for all of it, download " + r.site.download
	}
	return r.Reason
}

func notes(rows []Row) []string {
	list := []string{besideNote}
	if slices.ContainsFunc(rows, func(r Row) bool { return r.TooSmall }) {
		list = append(list, tooSmallMark+" The map is too small for the case, and the row is for as much as it holds.")
	}
	if slices.ContainsFunc(rows, func(r Row) bool { return r.Altered }) {
		list = append(list, alteredMark+" The map is stitched or derived: some of its roads are not OpenStreetMap's own ways.")
	}
	beyond := func(r *Row) string {
		if r.Status == NoData || r.Coverage >= leastCoverage {
			return ""
		}
		return "the box reaches beyond the map, which changes the entries, and so the bounds"
	}
	for _, remark := range append(remarks(rows, beyond), remarks(rows, func(r *Row) string { return r.Reason })...) {
		list = append(list, remark+".")
	}
	return list
}

// remarks says what there is to say of rows, once for all that share it.
func remarks(rows []Row, say func(*Row) string) []string {
	return outputs.Remarks(rows, func(r *Row) (string, string) { return r.Name, say(r) })
}

// sourcesTable gives the map and the box of each row.
func sourcesTable(rows []Row) *table.Table {
	t := table.New("case", "file", "map", "box (W,S,E,N)", "box in map", "entries")
	t.Caption = "The map and box of each case"
	t.Notes = []string{"A map counts as genuine if OpenStreetMap issued the ids of all its ways.", osmimport.Attribution + "."}
	for i := range rows {
		row := &rows[i]
		if row.Status == NoData {
			t.Add(table.Text(row.Name), table.Text("none"))
			continue
		}
		box := row.Graph.Box.Coordinates()
		if row.site.outline != nil {
			box = "polygon in " + box
		}
		t.Add(table.Text(row.Name), table.Text(filepath.Base(row.File)), table.Text(row.mapKind()),
			table.Text(box), table.Figure(fmt.Sprintf("%.0f%%", 100*row.Coverage)), outputs.If(row.Links > 0, table.Int(row.Entries)))
	}
	return t
}
