package sweep

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/osmnet/osmnet/experiments/internal/outputs"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/osmimport"
)

// Write writes the rows into dir as results.csv, .md, .tex and .txt, with plots
// of time, memory, ω, ratio and any delay saved. It returns the files' names, and
// removes the networks and solutions that were kept for other cases.
func Write(dir string, rows []Row) ([]string, error) { return WriteColumns(dir, rows, nil) }

// WriteColumns is [Write] with a choice of the columns of results.csv that the
// other tables show, as in [Spec.Columns].
func WriteColumns(dir string, rows []Row, columns []string) ([]string, error) {
	shown, err := shownTable(rows, columns)
	if err != nil {
		return nil, err
	}
	data, _ := outputs.Tables(allColumns(variedOptions(rows)), rows)
	var files outputs.List
	files.AddTable("results", data, shown)
	files.Add("results.txt", shown.WriteText)
	for _, p := range plots(rows) {
		files.AddChart(p.file, p.chart(rows))
	}
	names, err := files.Write(dir)
	if err != nil {
		return nil, err
	}
	if !hasDelays(rows) { // An earlier sweep's plot would pass for this one's.
		_, _ = os.Remove(filepath.Join(dir, "delay.svg")), os.Remove(filepath.Join(dir, "delay.png"))
	}
	return names, store(dir).discardOthers(rows)
}

const mebibyte = 1 << 20

// shownTable returns the table for people.
func shownTable(rows []Row, names []string) (*table.Table, error) {
	var columns []column
	if len(names) == 0 {
		columns = resultColumns()
		if hasDelays(rows) {
			names = []string{"delay_s", "delay_saved_pct"}
		}
	}
	for _, name := range names {
		c, err := findColumn(name)
		if err != nil {
			return nil, err
		}
		columns = append(columns, c)
	}
	_, shown := outputs.Tables(columns, rows)
	shown.Notes = notes(rows, columns)
	return shown, nil
}

// notes give each reason once, what a reader must know about the columns, and the credits.
func notes(rows []Row, columns []column) []string {
	shows := func(names ...string) bool {
		return slices.ContainsFunc(columns, func(c column) bool { return slices.Contains(names, c.Name) })
	}
	var list []string
	for _, remark := range outputs.Remarks(rows, func(r *Row) (string, string) { return r.Name, r.Reason }) {
		list = append(list, remark+".")
	}
	if shows("baseline_delay_s", "delay_s", "delay_saved_s", "delay_saved_pct") {
		list = append(list, "Delay is a model's estimate for a mean trip. The baseline is the existing plan, or else zero offsets.")
	}
	if shows("upper", "ratio") && slices.ContainsFunc(rows, func(r Row) bool { return r.optimization() != optimizeOffsets }) {
		list = append(list, "Refining and retiming give up queue cost for less delay, so their ratios may be lower.")
	}
	if shows("seconds") && slices.ContainsFunc(rows, func(r Row) bool { return r.Solved && r.Jobs > 1 }) {
		list = append(list, "Cases shared the machine; --jobs 1 --redo all gives clean timings.")
	}
	for i := range rows {
		credit := osmimport.Attribution
		if n := rows[i].Network; n != nil {
			credit = n.Provenance.Attribution
		}
		if credit != "" && !slices.Contains(list, credit+".") {
			list = append(list, credit+".")
		}
	}
	return list
}
