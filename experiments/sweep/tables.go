package sweep

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/experiments/internal/outputs"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// Write writes the rows into dir as results.csv, .md, .tex and .txt, with plots
// of time, memory, ω and ratio against n. It returns the files' names, and removes
// the networks and solutions that were kept for other cases.
func Write(dir string, rows []Row) ([]string, error) {
	var files outputs.List
	data, shown := tables(rows)
	files.AddTable("results", data, shown)
	files.Add("results.txt", shown.WriteText)
	for _, p := range plots {
		files.AddChart(p.file, p.chart(rows))
	}
	names, err := files.Write(dir)
	if err != nil {
		return nil, err
	}
	return names, store(dir).discardOthers(rows)
}

type column = outputs.Column[Row]

const mebibyte = 1 << 20

func tables(rows []Row) (data, shown *table.Table) {
	columns := slices.Concat(resultColumns(), caseColumns(rows), detailColumns())
	data, shown = outputs.Tables(columns, rows)
	shown.Notes = notes(rows)
	return data, shown
}

// resultColumns are the leading columns, whose names and order are promised.
func resultColumns() []column {
	return []column{
		{Name: "case", Title: "case", Cell: func(r *Row) table.Cell { return table.Text(r.Name) }},
		{Name: "status", Title: "status", Cell: func(r *Row) table.Cell { return table.Text(string(r.Status)) }},
		{Name: "n", Title: "n", Cell: count(func(r *Row) int { return r.N })},
		{Name: "links", Title: "links", Cell: count(func(r *Row) int { return r.Links })},
		{Name: "omega", Title: "ω", Cell: figure(0, func(r *Row) float64 { return float64(r.Omega) })},
		{Name: "lower", Title: "lower", Cell: figure(2, func(r *Row) float64 { return r.Lower })},
		{Name: "upper", Title: "upper", Cell: figure(2, func(r *Row) float64 { return r.Upper })},
		{Name: "ratio", Title: "ratio", Cell: figure(4, func(r *Row) float64 { return r.Ratio })},
		{Name: "seconds", Title: "seconds", Cell: figure(3, func(r *Row) float64 { return r.Seconds })},
		{Name: "memory_mib", Title: "MiB", Cell: func(r *Row) table.Cell {
			return outputs.If(r.Memory > 0, table.Float(float64(r.Memory)/mebibyte, 1))
		}},
	}
}

// caseColumns say what each case is, with a column for every further option
// that the sweep sets.
func caseColumns(rows []Row) []column {
	columns := []column{
		{Name: "region", Cell: func(r *Row) table.Cell { return table.Text(r.Region) }},
		{Name: "file", Cell: func(r *Row) table.Cell { return table.Text(filepath.Base(r.File)) }},
		{Name: "size", Cell: func(r *Row) table.Cell { return outputs.If(r.size() > 0, table.Int(r.size())) }},
		{Name: "preset", Cell: func(r *Row) table.Cell { return table.Text(r.Scenario.Preset) }},
		{Name: "cycle", Cell: func(r *Row) table.Cell { return table.Float(r.Scenario.Cycle, -1) }},
		{Name: "demand", Cell: func(r *Row) table.Cell { return table.Float(r.Scenario.EntryFlow, -1) }},
		{Name: "method", Cell: func(r *Row) table.Cell { return table.Text(string(r.Settings.Method)) }},
		{Name: "seed", Cell: func(r *Row) table.Cell { return table.Int(r.Settings.Seed) }},
	}
	changed := map[string]bool{}
	for i := range rows {
		for name := range changedOptions(&rows[i].Case) {
			changed[name] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(changed)) {
		columns = append(columns, column{Name: "option_" + name, Cell: func(r *Row) table.Cell {
			return table.Text(r.Scenario.Values()[name])
		}})
	}
	return columns
}

// changedOptions returns the options in which a case departs from its preset, but
// for those that have keys of their own.
func changedOptions(c *Case) map[string]string {
	preset, _ := scenario.Preset(c.Scenario.Preset) // Without one, every option counts as changed.
	usual, values := preset.Values(), c.Scenario.Values()
	maps.DeleteFunc(values, func(name, value string) bool {
		return name == cycleOption || name == demandOption || value == usual[name]
	})
	return values
}

func detailColumns() []column {
	edge := func(name string, i int) column {
		return column{Name: name, Cell: func(r *Row) table.Cell { return outputs.If(r.Links > 0, table.Float(r.BBox[i], -1)) }}
	}
	return []column{
		{Name: "intersections", Cell: count(func(r *Row) int { return r.Intersections })},
		{Name: "entries", Cell: count(func(r *Row) int { return r.Entries })},
		{Name: "upper_rounded", Cell: figure(2, func(r *Row) float64 { return r.UpperRounded })},
		{Name: "ratio_rounded", Cell: figure(4, func(r *Row) float64 { return r.RatioRounded() })},
		{Name: "gap", Cell: figure(-1, func(r *Row) float64 { return r.Gap })},
		edge("west", 0), edge("south", 1), edge("east", 2), edge("north", 3),
		{Name: "reason", Cell: func(r *Row) table.Cell { return table.Text(r.Reason) }},
		{Name: "warnings", Cell: func(r *Row) table.Cell { return table.Text(strings.Join(r.Warnings, " | ")) }},
	}
}

// count is for what a built case has, and figure for what a solved one has.
func count(value func(*Row) int) func(*Row) table.Cell {
	return func(r *Row) table.Cell { return outputs.If(r.Links > 0, table.Int(value(r))) }
}

func figure(decimals int, value func(*Row) float64) func(*Row) table.Cell {
	return func(r *Row) table.Cell { return outputs.If(r.Solved, table.Float(value(r), decimals)) }
}

// notes give each reason once, and what a reader must know about the timings.
func notes(rows []Row) []string {
	var list []string
	for _, remark := range outputs.Remarks(rows, func(r *Row) (string, string) { return r.Name, r.Reason }) {
		list = append(list, remark+".")
	}
	if slices.ContainsFunc(rows, func(r Row) bool { return r.Solved && r.Jobs > 1 }) {
		list = append(list, "Cases shared the machine; --jobs 1 --redo all gives clean timings.")
	}
	return append(list, osmimport.Attribution+".")
}
