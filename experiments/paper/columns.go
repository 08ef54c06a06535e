package paper

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/experiments/internal/outputs"
	"github.com/osmnet/osmnet/internal/present/table"
)

type column = outputs.Column[Row]

// A quantity is a figure that osmnet and the paper may both have.
type quantity struct {
	name, title string
	decimals    int
	ours, paper func(*Row) float64
}

var quantities = []quantity{
	{"n", "n", 0, func(r *Row) float64 { return float64(r.N) }, func(r *Row) float64 { return float64(r.Published.N) }},
	{"links", "links", 0, func(r *Row) float64 { return float64(r.Links) }, func(r *Row) float64 { return float64(r.Published.Links) }},
	{"omega", "ω", 0, func(r *Row) float64 { return float64(r.Omega) }, func(r *Row) float64 { return float64(r.Published.Omega) }},
	{"lower", "lower", 0, func(r *Row) float64 { return r.Lower }, func(r *Row) float64 { return r.Published.Lower }},
	{"upper", "upper", 0, func(r *Row) float64 { return r.Upper }, func(r *Row) float64 { return r.Published.Upper }},
	{"", "ratio in ΣQ²", 4, (*Row).RatioRounded, func(r *Row) float64 { return r.Published.Ratio }},
	{"", "ratio in zᴴWz", 4, (*Row).ObjectiveRatioRounded, func(r *Row) float64 { return r.Published.Ratio }},
	{"ratio", "polished", 4, func(r *Row) float64 { return r.Ratio }, func(*Row) float64 { return 0 }},
	{"seconds", "seconds", 3, func(r *Row) float64 { return r.Seconds }, func(r *Row) float64 { return r.Published.Seconds }},
}

// beside writes our figure, and the paper's in brackets.
func (q quantity) beside(r *Row) table.Cell {
	text := "-"
	if r.Solved {
		decimals := q.decimals
		if q.name == "seconds" && r.Seconds >= 9.995 {
			decimals = 0 // The column stays narrow.
		}
		text = strconv.FormatFloat(q.ours(r), 'f', decimals, 64)
	}
	if published := q.paper(r); published > 0 {
		decimals := q.decimals
		if q.name == "seconds" {
			decimals = 2 // The paper has whole seconds, or hundredths.
		}
		text += " (" + strings.TrimSuffix(strconv.FormatFloat(published, 'f', decimals, 64), ".00") + ")"
	}
	return table.Figure(text)
}

func columns() []column {
	solved := func(name string, value func(*Row) float64) column {
		return column{Name: name, Cell: func(r *Row) table.Cell { return outputs.If(r.Solved, table.Float(value(r), -1)) }}
	}
	mapped := func(name string, cell func(*Row) table.Cell) column {
		return column{Name: name, Cell: func(r *Row) table.Cell {
			if r.Status == NoData {
				return table.Cell{}
			}
			return cell(r)
		}}
	}
	published := func(name string, value func(*Row) float64) column {
		return column{Name: "paper_" + name, Cell: func(r *Row) table.Cell { return outputs.If(value(r) > 0, table.Float(value(r), -1)) }}
	}
	list := []column{
		{Name: "case", Cell: func(r *Row) table.Cell { return table.Text(r.Name) }},
		{Title: "case", Cell: func(r *Row) table.Cell { return table.Text(r.markedName()) }},
		{Name: "status", Cell: func(r *Row) table.Cell { return table.Text(string(r.Status)) }},
	}
	for _, q := range quantities {
		list = append(list, solved(q.name, q.ours), column{Title: q.title, Cell: q.beside})
	}
	return append(list,
		solved("upper_rounded", func(r *Row) float64 { return r.UpperRounded }),
		solved("ratio_rounded", func(r *Row) float64 { return r.RatioRounded() }),
		solved("objective_ratio_rounded", (*Row).ObjectiveRatioRounded),
		solved("entries", func(r *Row) float64 { return float64(r.Entries) }),
		solved("gap", func(r *Row) float64 { return r.Gap }),
		solved("memory_mib", func(r *Row) float64 { return float64(r.Memory) / (1 << 20) }),
		mapped("method", func(r *Row) table.Cell { return table.Text(string(r.Settings.Method)) }),
		published("n", func(r *Row) float64 { return float64(r.Published.N) }),
		published("links", func(r *Row) float64 { return float64(r.Published.Links) }),
		published("omega", func(r *Row) float64 { return float64(r.Published.Omega) }),
		published("lower", func(r *Row) float64 { return r.Published.Lower }),
		published("upper", func(r *Row) float64 { return r.Published.Upper }),
		published("ratio", func(r *Row) float64 { return r.Published.Ratio }),
		published("seconds", func(r *Row) float64 { return r.Published.Seconds }),
		mapped("too_small", func(r *Row) table.Cell { return table.Text(strconv.FormatBool(r.TooSmall)) }),
		mapped("file", func(r *Row) table.Cell { return table.Text(filepath.Base(r.File)) }),
		mapped("map", func(r *Row) table.Cell { return table.Text(r.mapKind()) }),
		mapped("coverage", func(r *Row) table.Cell { return table.Float(r.Coverage, -1) }),
		mapped("west", func(r *Row) table.Cell { return table.Float(r.Graph.Box.West, -1) }),
		mapped("south", func(r *Row) table.Cell { return table.Float(r.Graph.Box.South, -1) }),
		mapped("east", func(r *Row) table.Cell { return table.Float(r.Graph.Box.East, -1) }),
		mapped("north", func(r *Row) table.Cell { return table.Float(r.Graph.Box.North, -1) }),
		column{Name: "reason", Cell: func(r *Row) table.Cell { return table.Text(r.reason()) }},
	)
}
