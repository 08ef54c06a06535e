package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/experiments/internal/outputs"
	"github.com/osmnet/osmnet/internal/present/hint"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/scenario"
)

type column = outputs.Column[Row]

// allColumns returns those of results.csv, with one for each of some scenario
// options. Their names and their order are promised, so new ones come last.
func allColumns(options []string) []column {
	return slices.Concat(resultColumns(), caseColumns(options), detailColumns(), planColumns())
}

// findColumn returns a column of results.csv, titled for people.
func findColumn(name string) (column, error) {
	var names []string
	for _, c := range allColumns(optionNames()) {
		if c.Name == name {
			c.Title = cmp.Or(c.Title, strings.ReplaceAll(strings.TrimPrefix(name, optionPrefix), "_", " "))
			return c, nil
		}
		names = append(names, c.Name)
	}
	if nearest, ok := hint.Nearest(name, names); ok {
		return column{}, fmt.Errorf("unknown column %q; did you mean %q?", name, nearest)
	}
	return column{}, fmt.Errorf("unknown column %q; name those of results.csv, such as case, n or delay_s", name)
}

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

const optionPrefix = "option_"

// caseColumns say what each case is.
func caseColumns(options []string) []column {
	columns := []column{
		{Name: "region", Cell: func(r *Row) table.Cell { return table.Text(r.Region) }},
		{Name: "file", Cell: func(r *Row) table.Cell { return table.Text(filepath.Base(r.File)) }},
		{Name: "size", Cell: func(r *Row) table.Cell { return outputs.If(r.size() > 0, table.Int(r.size())) }},
		{Name: "preset", Cell: func(r *Row) table.Cell { return outputs.If(r.Network == nil, table.Text(r.Scenario.Preset)) }},
		{Name: "cycle", Cell: func(r *Row) table.Cell {
			if r.Network != nil && len(r.Settings.Cycles) == 0 {
				return table.Float(r.Network.Cycle, -1)
			}
			return table.Float(r.Scenario.Cycle, -1)
		}},
		{Name: "demand", Cell: func(r *Row) table.Cell { return outputs.If(r.Network == nil, table.Float(r.Scenario.EntryFlow, -1)) }},
		{Name: "method", Cell: func(r *Row) table.Cell { return table.Text(string(r.Settings.Method)) }},
		{Name: "seed", Cell: func(r *Row) table.Cell { return table.Int(r.Settings.Seed) }},
	}
	for _, name := range options {
		columns = append(columns, column{Name: optionPrefix + name, Cell: func(r *Row) table.Cell {
			return outputs.If(r.Network == nil, table.Text(r.Scenario.Values()[name]))
		}})
	}
	return columns
}

// variedOptions returns the options in which some case departs from its preset.
func variedOptions(rows []Row) []string {
	changed := map[string]string{}
	for i := range rows {
		maps.Copy(changed, changedOptions(&rows[i].Case))
	}
	return slices.Sorted(maps.Keys(changed))
}

// changedOptions returns the options in which a case departs from its preset, but
// for those that have keys of their own.
func changedOptions(c *Case) map[string]string {
	preset, _ := scenario.Preset(c.Scenario.Preset) // Without one, every option counts as changed.
	usual, values := preset.Values(), c.Scenario.Values()
	maps.DeleteFunc(values, func(name, value string) bool {
		return keyOfOption[name] != "" || value == usual[name]
	})
	return values
}

func detailColumns() []column {
	edge := func(name string, i int) column {
		return column{Name: name, Cell: func(r *Row) table.Cell { return outputs.If(r.BBox != [4]float64{}, table.Float(r.BBox[i], -1)) }}
	}
	return []column{
		{Name: "intersections", Cell: count(func(r *Row) int { return r.Intersections })},
		{Name: "entries", Cell: count(func(r *Row) int { return r.Entries })},
		{Name: "upper_rounded", Cell: func(r *Row) table.Cell { return outputs.If(r.Solved && !r.Retime, table.Float(r.UpperRounded, 2)) }},
		{Name: "ratio_rounded", Cell: func(r *Row) table.Cell { return outputs.If(r.Solved && !r.Retime, table.Float(r.RatioRounded(), 4)) }},
		{Name: "gap", Cell: figure(-1, func(r *Row) float64 { return r.Gap })},
		edge("west", 0), edge("south", 1), edge("east", 2), edge("north", 3),
		{Name: "reason", Cell: func(r *Row) table.Cell { return table.Text(r.Reason) }},
		{Name: "warnings", Cell: func(r *Row) table.Cell { return table.Text(strings.Join(r.Warnings, " | ")) }},
	}
}

// planColumns say what was optimized, and what that gained.
func planColumns() []column {
	delay := func(cell func(Delays) table.Cell) func(*Row) table.Cell {
		return func(r *Row) table.Cell {
			if r.Delay == nil {
				return table.Cell{}
			}
			return cell(*r.Delay)
		}
	}
	return []column{
		{Name: "load", Cell: func(r *Row) table.Cell { return outputs.If(r.Scenario.Load > 0, table.Float(r.Scenario.Load, -1)) }},
		{Name: "optimize", Cell: func(r *Row) table.Cell { return table.Text(r.optimization()) }},
		{Name: "plan_cycle", Cell: figure(-1, func(r *Row) float64 { return r.PlanCycle })},
		{Name: "baseline", Cell: delay(func(d Delays) table.Cell {
			if d.Existing {
				return table.Text("existing")
			}
			return table.Text("zero")
		})},
		{Name: "baseline_delay_s", Title: "baseline (s)", Cell: delay(func(d Delays) table.Cell { return table.Float(d.Baseline, 1) })},
		{Name: "delay_s", Title: "delay (s)", Cell: delay(func(d Delays) table.Cell { return table.Float(d.Plan, 1) })},
		{Name: "delay_saved_s", Title: "saved (s)", Cell: delay(func(d Delays) table.Cell { return table.Float(d.Baseline-d.Plan, 1) })},
		{Name: "delay_saved_pct", Title: "saved (%)", Cell: delay(func(d Delays) table.Cell { return table.Float(d.SavedPercent(), 1) })},
	}
}

// count is for what a built case has, and figure for what a solved one has.
func count(value func(*Row) int) func(*Row) table.Cell {
	return func(r *Row) table.Cell { return outputs.If(r.Links > 0, table.Int(value(r))) }
}

func figure(decimals int, value func(*Row) float64) func(*Row) table.Cell {
	return func(r *Row) table.Cell { return outputs.If(r.Solved, table.Float(value(r), decimals)) }
}
