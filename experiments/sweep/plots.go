package sweep

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/osmnet/osmnet/internal/present/chart"
)

// A plot shows one quantity of the finished cases against n, or against the load.
type plot struct {
	file, title, axis string
	linear, byLoad    bool
	// value is NaN for a row that has none.
	value func(*Row) float64
}

func plots(rows []Row) []plot {
	list := []plot{
		{file: "time", title: "Time to solve", axis: "seconds", value: func(r *Row) float64 { return r.Seconds }},
		{file: "memory", title: "Peak memory of a case", axis: "MiB", value: func(r *Row) float64 { return float64(r.Memory) / mebibyte }},
		{file: "omega", title: "Largest clique of the tree decomposition", axis: "vertices, ω", value: func(r *Row) float64 { return float64(r.Omega) }},
		{file: "ratio", title: "Proven optimality ratio", axis: "lower / upper", linear: true, value: func(r *Row) float64 { return r.Ratio }},
	}
	if hasDelays(rows) {
		list = append(list, plot{
			file: "delay", title: "Modelled delay saved against the baseline", axis: "% of the baseline's delay", linear: true, byLoad: variesLoad(rows),
			value: func(r *Row) float64 {
				if r.Delay == nil {
					return math.NaN()
				}
				return r.Delay.SavedPercent()
			},
		})
	}
	return list
}

// variesLoad reports whether every case has a load, and not all the same.
func variesLoad(rows []Row) bool {
	return !slices.ContainsFunc(rows, func(r Row) bool { return r.Scenario.Load == 0 }) &&
		slices.ContainsFunc(rows, func(r Row) bool { return r.Scenario.Load != rows[0].Scenario.Load })
}

func (p plot) chart(rows []Row) chart.Scaling {
	drawing := chart.Scaling{Title: p.title, XLabel: "signals, n", YLabel: p.axis, LinearX: p.byLoad, LinearY: p.linear}
	x := func(r *Row) float64 { return float64(r.N) }
	if p.byLoad {
		drawing.XLabel, x = "load, the degree of saturation at the busy signals", func(r *Row) float64 { return r.Scenario.Load }
	}
	// Regions of one size each have no slope but together.
	for i, name := range seriesNames(rows, p.linear || hasNestedAreas(rows)) {
		row := &rows[i]
		if row.Status != OK {
			continue
		}
		at := slices.IndexFunc(drawing.Series, func(s chart.Series) bool { return s.Name == name })
		if at < 0 {
			at, drawing.Series = len(drawing.Series), append(drawing.Series, chart.Series{Name: name})
		}
		drawing.Series[at].Points = append(drawing.Series[at].Points, plotter.XY{X: x(row), Y: p.value(row)})
	}
	return drawing
}

// mostSeries is as many as a plot has distinct markers.
const mostSeries = 8

// seriesNames names the series of each row by its preset, its method and what it
// optimizes, and by its region too unless that makes too many.
func seriesNames(rows []Row, byRegion bool) []string {
	plain := !slices.ContainsFunc(rows, func(r Row) bool { return r.optimization() != optimizeOffsets })
	names := make([]string, len(rows))
	for i := range rows {
		var parts []string
		row := &rows[i]
		if byRegion {
			parts = append(parts, row.Region)
		}
		if row.Network == nil {
			parts = append(parts, row.Scenario.Preset+" preset")
		}
		if parts = append(parts, string(row.Settings.Method)); !plain {
			parts = append(parts, row.optimization())
		}
		names[i] = strings.Join(parts, ", ")
	}
	if byRegion && len(slices.Compact(slices.Sorted(slices.Values(names)))) > mostSeries {
		return seriesNames(rows, false)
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
