package sweep

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/format/survey"
	"github.com/osmnet/osmnet/internal/machine/memory"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// mostCases is far beyond any study, and catches a mistyped range.
const mostCases = 1_000_000

// Cases expands the spec, with regions varying slowest and seeds fastest. A
// case's name is its region's, and then its value of each list that is given.
// It reads the regions' networks, polygons and measured data, but no map.
func (s *Spec) Cases() ([]Case, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	axes := s.axes()
	if err := s.checkCount(axes); err != nil {
		return nil, err
	}
	var cases []Case
	for i := range s.Regions {
		areas, err := s.areas(i)
		if err != nil {
			return nil, err
		}
		cases = append(cases, areas...)
	}
	for _, a := range axes {
		var err error
		if cases, err = a.times(cases); err != nil {
			return nil, err
		}
	}
	return cases, checkNames(cases)
}

// checkCount refuses a sweep that is too large before any of it is made.
func (s *Spec) checkCount(axes []axis) error {
	count := 0.0
	for i := range s.Regions {
		count += float64(max(1, len(s.sizes(i))))
	}
	for _, a := range axes {
		count *= float64(len(a.choices))
	}
	const bytesPerCase = 8 << 10 // with its row in each table
	switch needed := count * bytesPerCase; {
	case count > mostCases:
		return fmt.Errorf("the sweep has over %d cases; shorten its lists", mostCases)
	case !memory.Fits(needed):
		return fmt.Errorf("%w: listing %.0f cases takes %s; shorten the sweep's lists", memory.ErrShort, count, memory.Format(needed))
	}
	return nil
}

// sizes returns those of a region that has a centre.
func (s *Spec) sizes(i int) []int {
	if r := &s.Regions[i]; !r.grows() || len(r.Intersections) > 0 {
		return r.Intersections
	}
	return s.Intersections
}

// areas returns a case with default options for each size of a region.
func (s *Spec) areas(i int) ([]Case, error) {
	r := &s.Regions[i]
	c := Case{
		Name: r.name(), Region: r.name(), File: filepath.Clean(r.File), Roads: r.Roads, Scenario: scenario.PaperOptions(), WithDelay: len(s.Optimize)+len(s.Load) > 0,
		Settings: osmnet.Settings{Method: osmnet.LowRank, Seed: 1, Tol: s.Tol, Rounds: s.Rounds, NoPolish: s.NoPolish, TimeLimit: s.TimeLimit},
	}
	if r.isNetwork() {
		var err error
		c.Network, c.inputWarnings, err = r.readNetwork()
		return []Case{c}, err
	}
	for _, kind := range survey.Kinds {
		if path, ok := r.Measured[kind.Flag()]; ok {
			warnings, err := kind.Read(context.Background(), path, &c.Scenario.Measured)
			if err != nil {
				return nil, err
			}
			c.inputWarnings = append(c.inputWarnings, warnings...)
		}
	}
	switch {
	case r.BBox != nil:
		c.Area = osmimport.Box{West: r.BBox[0], South: r.BBox[1], East: r.BBox[2], North: r.BBox[3]}
	case r.Polygon != "":
		polygon, err := osmimport.ReadPolygon(r.Polygon)
		if err != nil {
			return nil, err
		}
		c.Area = polygon
	case r.Place != "":
		c.Area = osmimport.Place{Name: r.Place, Radius: r.Radius}
	case r.Radius != 0:
		c.Area = osmimport.Circle{Center: [2]float64(r.Center), Radius: r.Radius}
	case r.Center != nil:
		sizes := s.sizes(i)
		cases := make([]Case, len(sizes))
		for j, n := range sizes {
			c.Name, c.Area = fmt.Sprintf("%s-n%d", c.Region, n), osmimport.Around{Center: [2]float64(r.Center), Intersections: n}
			cases[j] = c
		}
		return cases, nil
	}
	return []Case{c}, nil
}

func checkNames(cases []Case) error {
	seen := make(map[string]bool, len(cases))
	for i := range cases {
		name := cases[i].Name
		if seen[name] {
			return fmt.Errorf("two cases are named %s; rename a region, or remove a repeated value", name)
		}
		seen[name] = true
	}
	return nil
}
