package sweep

import (
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/osmnet/osmnet/internal/present/chart"
)

// A plot shows one quantity of the finished cases against n.
type plot struct {
	file, title, axis string
	linear            bool
	value             func(*Row) float64
}

var plots = []plot{
	{"time", "Time to solve", "seconds", false, func(r *Row) float64 { return r.Seconds }},
	{"memory", "Peak memory of a case", "MiB", false, func(r *Row) float64 { return float64(r.Memory) / mebibyte }},
	{"omega", "Largest clique of the tree decomposition", "vertices, ω", false, func(r *Row) float64 { return float64(r.Omega) }},
	{"ratio", "Proven optimality ratio", "lower / upper", true, func(r *Row) float64 { return r.Ratio }},
}

func (p plot) chart(rows []Row) chart.Scaling {
	drawing := chart.Scaling{Title: p.title, XLabel: "signals, n", YLabel: p.axis, LinearY: p.linear}
	for i, name := range seriesNames(rows) {
		row := &rows[i]
		if row.Status != OK {
			continue
		}
		at := slices.IndexFunc(drawing.Series, func(s chart.Series) bool { return s.Name == name })
		if at < 0 {
			at, drawing.Series = len(drawing.Series), append(drawing.Series, chart.Series{Name: name})
		}
		drawing.Series[at].Points = append(drawing.Series[at].Points, plotter.XY{X: float64(row.N), Y: p.value(row)})
	}
	return drawing
}

// mostSeries is as many as a plot has distinct markers.
const mostSeries = 8

// seriesNames names the series of each row by its method, preset and region.
// Regions are pooled where they are too many, or have one size each and so no slope.
func seriesNames(rows []Row) []string {
	name := func(byRegion bool) []string {
		names := make([]string, len(rows))
		for i := range rows {
			parts := []string{rows[i].Region, rows[i].Scenario.Preset + " preset", string(rows[i].Settings.Method)}
			if !byRegion {
				parts = parts[1:]
			}
			names[i] = strings.Join(parts, ", ")
		}
		return names
	}
	names := name(true)
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) > mostSeries || !hasNestedAreas(rows) {
		return name(false)
	}
	return names
}

// hasNestedAreas reports whether some region comes in several sizes.
func hasNestedAreas(rows []Row) bool {
	for i := 1; i < len(rows); i++ {
		if rows[i].Region == rows[i-1].Region && rows[i].Area != rows[i-1].Area {
			return true
		}
	}
	return false
}
