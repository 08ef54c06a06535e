package paper

import (
	"context"
	"io"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"
	"gonum.org/v1/plot/plotter"

	"github.com/osmnet/osmnet/experiments/internal/outputs"
	"github.com/osmnet/osmnet/experiments/sweep"
	"github.com/osmnet/osmnet/export/netmap"
	"github.com/osmnet/osmnet/internal/present/chart"
	"github.com/osmnet/osmnet/scenario"
)

// Write writes the tables into dir as CSV, Markdown, LaTeX and text, with the
// runtime figure and a map of each city. It returns the files' names.
func (s *Study) Write(ctx context.Context, dir string) ([]string, error) {
	var files outputs.List
	scaling, midtown := s.split()
	if len(scaling) > 0 {
		data, shown := scalingTables(scaling)
		files.AddTable("results", data, shown)
		files.AddChart("runtime", runtimeChart(scaling))
	}
	if len(midtown) > 0 {
		data, shown := midtownTables(midtown)
		files.AddTable("midtown", data, shown)
	}
	sources := sourcesTable(s.Rows)
	files.Add("sources.md", sources.WriteMarkdown)
	files.Add("sources.tex", sources.WriteLaTeX)
	files.Add("tables.txt", s.writeText)
	for _, site := range sites {
		rows := slices.DeleteFunc(slices.Clone(scaling), func(r Row) bool { return r.site != site || r.Links == 0 })
		if err := addCityMap(ctx, &files, rows); err != nil {
			return nil, err
		}
	}
	return files.Write(dir)
}

// runtimeChart is the paper's figure of runtime, with its own points above ours.
func runtimeChart(rows []Row) chart.Scaling {
	ours := chart.Series{Name: "osmnet" + methodOf(rows)}
	published := chart.Series{Name: "published, MATLAB on other hardware"}
	for i := range rows {
		row := &rows[i]
		published.Points = append(published.Points, plotter.XY{X: float64(row.Published.N), Y: row.Published.Seconds})
		if row.Status == sweep.OK {
			ours.Points = append(ours.Points, plotter.XY{X: float64(row.N), Y: row.Seconds})
		}
	}
	if slices.ContainsFunc(rows, func(r Row) bool { return r.Altered }) {
		ours.Name += " (some maps stitched or derived)"
	}
	return chart.Scaling{
		Title: "Runtime against the number of intersections", XLabel: "intersections, n", YLabel: "seconds",
		Series: []chart.Series{ours, published},
	}
}

// addCityMap draws the largest network of one city's rows, under all their boxes.
func addCityMap(ctx context.Context, files *outputs.List, rows []Row) error {
	if len(rows) == 0 {
		return nil
	}
	largest := slices.MaxFunc(rows, func(a, b Row) int { return a.N - b.N })
	network, _, err := scenario.Build(ctx, largest.Graph, largest.Scenario)
	if err != nil {
		return err
	}
	o := netmap.Options{Title: largest.site.name + ": " + filepath.Base(largest.File), Links: netmap.Plain}
	if largest.Altered {
		o.Title += ", " + largest.mapKind()
	}
	for i := range rows {
		b := rows[i].Graph.Box
		box := netmap.Box{Label: rows[i].Name, Bound: orb.Bound{Min: orb.Point{b.West, b.South}, Max: orb.Point{b.East, b.North}}}
		if rows[i].TooSmall {
			box.Label += " (map too small)"
		}
		o.Boxes = append(o.Boxes, box)
	}
	stem := "map-" + largest.site.slug()
	files.Add(stem+".svg", func(w io.Writer) error { return netmap.WriteSVG(w, network, nil, o) })
	files.Add(stem+".png", func(w io.Writer) error { return netmap.WritePNG(w, network, nil, o) })
	return nil
}
