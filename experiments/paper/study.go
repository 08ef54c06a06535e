package paper

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/experiments/sweep"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// NoData is the status of a case that no map covers.
const NoData sweep.Status = "no_data"

// A Study is the chosen cases of the paper, each with its map.
type Study struct {
	// Rows are in the paper's order, with the Midtown cases last.
	Rows []Row
	// PassedOver says why files of the data folder were not read as maps.
	PassedOver []error
}

// A Row is one of the paper's cases. [Study.Run] fills in its result.
type Row struct {
	sweep.Row
	Published Published
	// TooSmall says that the map is too small for the case, which was cut to fit.
	TooSmall bool
	// Altered says that the map is stitched or derived, as far as its ids show.
	Altered bool
	// Coverage is the share of the case's box that lies in the map's extent.
	Coverage float64

	site *site
	// ceiling is the constant Σ(|A|+|D|)² / 4π², from which zᴴWz / 4π² leaves ΣQ².
	ceiling float64
}

// Survey finds a map for each case that [Select] picks by the given words. Data
// is a folder, or a single map. Reading, if not nil, is told of each file.
func Survey(ctx context.Context, data string, words []string, reading func(path string)) (*Study, error) {
	names, err := Select(words...)
	if err != nil {
		return nil, err
	}
	if reading == nil {
		reading = func(string) {}
	}
	s := &Study{}
	files, err := scanFolder(ctx, data, reading, s.passOver)
	if err != nil {
		return nil, err
	}
	for _, site := range sites {
		if !site.hasAny(names) {
			continue
		}
		rows, err := s.surveySite(ctx, site, files, reading)
		if err != nil {
			return nil, err
		}
		s.Rows = append(s.Rows, slices.DeleteFunc(rows, func(r Row) bool { return !slices.Contains(names, r.Name) })...)
	}
	return s, nil
}

func (s *Study) passOver(err error) { s.PassedOver = append(s.PassedOver, err) }

// newRows returns the site's cases, without maps or areas.
func (s *site) newRows() []Row {
	rows := make([]Row, len(s.rows))
	for i, published := range s.rows {
		row := &rows[i]
		row.site, row.Published = s, published
		row.Name, row.Region, row.Scenario = s.caseName(i), s.name, scenario.PaperOptions()
		// The paper's bound per link hardly varies with the size of the box, which
		// traffic that enters only at the border cannot give.
		row.Scenario.EntryFlow, row.Scenario.DeadEnds = entryFlow, scenario.DeadEndsOpen
		if s.outline != nil {
			row.Scenario.DemandSeed = uint64(i + 1)
		}
		row.Status, row.Reason = NoData, fmt.Sprintf("no map covers %s; download %s into the data folder", s.name, s.download)
	}
	return rows
}

// areas returns the area of each row. The last holds all the others.
func (s *site) areas() ([]osmimport.Region, error) {
	if s.outline != nil {
		polygon, err := osmimport.NewPolygon(orb.MultiPolygon{{s.outline}})
		return slices.Repeat([]osmimport.Region{polygon}, len(s.rows)), err
	}
	var areas []osmimport.Region
	for row := range s.rows {
		areas = append(areas, s.around(row))
	}
	return areas, nil
}

// surveySite asks every map round a site for all its cases, so that the choice
// for one case does not depend on which others are picked.
func (s *Study) surveySite(ctx context.Context, site *site, files []mapFile, reading func(string)) ([]Row, error) {
	areas, err := site.areas()
	if err != nil {
		return nil, err
	}
	candidates := make([][]candidateMap, len(areas))
	for _, file := range files {
		if !file.extent.Contains(site.center) {
			continue
		}
		reading(file.path)
		found, err := site.candidates(ctx, file, areas)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			s.passOver(err)
		}
		for i, m := range found {
			candidates[i] = append(candidates[i], m)
		}
	}
	rows := site.newRows()
	for i := range rows {
		if len(candidates[i]) > 0 {
			rows[i].use(choose(candidates[i]))
		}
	}
	return rows, nil
}

// farthestStreet is how far, in metres, a site's centre may lie from the nearest
// intersection. The box round a state can hold a city that its data does not.
const farthestStreet = 300

// candidates returns what a map gives for each area.
func (s *site) candidates(ctx context.Context, file mapFile, areas []osmimport.Region) ([]candidateMap, error) {
	roads, err := osmimport.Read(ctx, []string{file.path}, osmimport.Options{Region: areas[len(areas)-1]})
	if err != nil {
		return nil, err
	}
	candidates := make([]candidateMap, len(areas))
	for i, area := range areas {
		if candidates[i], err = newCandidateMap(file, roads, area); err != nil {
			return nil, err
		}
	}
	widest := candidates[len(candidates)-1].graph
	if !slices.ContainsFunc(widest.Nodes, func(n osmimport.Node) bool { return geo.Distance(n.Point, s.center) < farthestStreet }) {
		return nil, fmt.Errorf("%s has no streets in the centre of %s", file.path, s.name)
	}
	origin := originOf(widest)
	for i := range candidates {
		candidates[i].origin = origin
	}
	return candidates, nil
}

func (r *Row) use(m candidateMap) {
	r.File, r.Area, r.Graph = m.path, m.area, m.graph
	r.TooSmall, r.Altered, r.Coverage = m.short, m.altered, m.coverage()
	r.Result = sweep.Result{Status: sweep.Missing}
}

// Shortages says which cases have no map or too small a one, and what to download.
func (s *Study) Shortages() []string {
	return remarks(s.Rows, func(r *Row) string {
		if r.Status == NoData || r.TooSmall {
			return r.reason()
		}
		return ""
	})
}

// Run solves the cases that have a map, one at a time so that their timings are
// clean, whatever o.Jobs says. It fails if no case has one.
func (s *Study) Run(ctx context.Context, settings osmnet.Settings, o sweep.Options) error {
	var cases []sweep.Case
	var rows []*Row
	for i := range s.Rows {
		if row := &s.Rows[i]; row.Status != NoData {
			row.Settings = settings
			row.Settings.Method = cmp.Or(settings.Method, osmnet.LowRank)
			cases, rows = append(cases, row.Case), append(rows, row)
		}
	}
	if len(cases) == 0 {
		return errors.New("the data holds no map for any case; add --fetch, or download an extract of Berkeley, Manhattan or Los Angeles into it")
	}
	o.Jobs = 1
	results, err := sweep.Run(ctx, cases, o)
	for i := range results {
		rows[i].Row = results[i]
		if err == nil && rows[i].Solved {
			err = rows[i].findCeiling(ctx)
		}
	}
	return err
}
