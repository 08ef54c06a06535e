package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
	"github.com/osmnet/osmnet/scenario/survey"
)

// A Spec is a sweep: a case for every combination of its lists. An empty list
// stands for the default of "osmnet build" or "osmnet solve".
type Spec struct {
	Regions []Region `yaml:"regions"`
	// Intersections are the sizes of the regions that have a centre.
	Intersections []int `yaml:"intersections,omitempty,flow"`
	// Cycle is in seconds, and Demand is the entry flow in vehicles an hour.
	Cycle  []float64 `yaml:"cycle,omitempty,flow"`
	Demand []float64 `yaml:"demand,omitempty,flow"`
	Preset []string  `yaml:"preset,omitempty,flow"`
	// Options holds the values of further scenario options, by their flags' names.
	Options map[string][]string `yaml:"options,omitempty"`
	Method  []osmnet.Method     `yaml:"method,omitempty,flow"`
	// Seeds are the solver's.
	Seeds []uint64 `yaml:"seeds,omitempty,flow"`

	// These settings of the solver hold for every case.
	Tol       float64       `yaml:"tol,omitempty"`
	Rounds    int           `yaml:"rounds,omitempty"`
	NoPolish  bool          `yaml:"no-polish,omitempty"`
	TimeLimit time.Duration `yaml:"time-limit,omitempty"`
}

// A Region is a map, or the part of it that one of Center, BBox and Polygon picks.
type Region struct {
	// Name defaults to that of the file, without its endings.
	Name string `yaml:"name,omitempty"`
	File string `yaml:"file"`
	// Center is longitude and latitude; BBox is west, south, east and north.
	Center []float64 `yaml:"center,omitempty,flow"`
	BBox   []float64 `yaml:"bbox,omitempty,flow"`
	// Polygon is the path of a file that holds one.
	Polygon string `yaml:"polygon,omitempty"`
	// Intersections, if given, takes the place of the spec's.
	Intersections []int `yaml:"intersections,omitempty,flow"`
	// Roads lists the values of the highway tag to keep, if not the default ones.
	Roads []string `yaml:"roads,omitempty,flow"`
	// Measured holds the paths of measured data by their flags, such as "flows-csv".
	Measured map[string]string `yaml:",inline"`
}

// under returns the region with its relative paths taken to start at dir.
func (r Region) under(dir string) Region {
	resolve := func(path string) string {
		if path == "" || filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(dir, path)
	}
	r.File, r.Polygon, r.Measured = resolve(r.File), resolve(r.Polygon), maps.Clone(r.Measured)
	for key, path := range r.Measured {
		r.Measured[key] = resolve(path)
	}
	return r
}

func (r *Region) name() string {
	stem, _, _ := strings.Cut(filepath.Base(r.File), ".")
	return cmp.Or(r.Name, stem, "map")
}

// mostCases is far beyond any study, and catches a mistyped range.
const mostCases = 1_000_000

// Cases expands the spec, with regions varying slowest and seeds fastest. A
// case's name is its region's, and then its value of each list that is given.
func (s *Spec) Cases() ([]Case, error) {
	if err := s.Validate(); err != nil {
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
	for _, choices := range s.axes() {
		if len(choices) == 0 {
			continue
		}
		if len(cases)*len(choices) > mostCases {
			return nil, fmt.Errorf("the sweep has over %d cases; shorten its lists", mostCases)
		}
		product := make([]Case, 0, len(cases)*len(choices))
		for _, base := range cases {
			for _, choice := range choices {
				c := base
				c.Name += "-" + choice.label
				if err := choice.apply(&c); err != nil {
					return nil, err
				}
				product = append(product, c)
			}
		}
		cases = product
	}
	return cases, checkNames(cases)
}

// areas returns a case with default options for each size of a region.
func (s *Spec) areas(i int) ([]Case, error) {
	r := &s.Regions[i]
	c := Case{
		Name: r.name(), Region: r.name(), File: filepath.Clean(r.File), Roads: r.Roads, Scenario: scenario.PaperOptions(),
		Settings: osmnet.Settings{Method: osmnet.LowRank, Seed: 1, Tol: s.Tol, Rounds: s.Rounds, NoPolish: s.NoPolish, TimeLimit: s.TimeLimit},
	}
	for _, kind := range survey.Kinds {
		if path, ok := r.Measured[measuredKey(kind)]; ok {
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
	case r.Center != nil:
		sizes := r.Intersections
		if len(sizes) == 0 {
			sizes = s.Intersections
		}
		cases := make([]Case, len(sizes))
		for j, n := range sizes {
			c.Name, c.Area = fmt.Sprintf("%s-n%d", c.Region, n), osmimport.Around{Center: [2]float64(r.Center), Intersections: n}
			cases[j] = c
		}
		return cases, nil
	}
	return []Case{c}, nil
}

// A choice is one value of a list: a part of a case's name, and what it sets.
type choice struct {
	label string
	apply func(*Case) error
}

// axes returns the lists, the preset first because the others amend it.
func (s *Spec) axes() [][]choice {
	option := func(name string) func(*Case, string) error {
		return func(c *Case, value string) error { return c.Scenario.Set(name, value) }
	}
	axes := [][]choice{
		choices("", s.Preset, func(c *Case, name string) error {
			preset, err := scenario.Preset(name)
			preset.Measured = c.Scenario.Measured
			c.Scenario = preset
			return err
		}),
		choices("c", decimals(s.Cycle), option(cycleOption)),
		choices("d", decimals(s.Demand), option(demandOption)),
	}
	for _, name := range slices.Sorted(maps.Keys(s.Options)) {
		axes = append(axes, choices(name+"_", s.Options[name], option(name)))
	}
	return append(axes,
		choices("", s.Method, func(c *Case, method osmnet.Method) error {
			c.Settings.Method = method
			return nil
		}),
		choices("s", s.Seeds, func(c *Case, seed uint64) error {
			c.Settings.Seed = seed
			return nil
		}))
}

func choices[T any](prefix string, values []T, set func(*Case, T) error) []choice {
	list := make([]choice, len(values))
	for i, value := range values {
		list[i] = choice{fmt.Sprint(prefix, value), func(c *Case) error { return set(c, value) }}
	}
	return list
}

func decimals(numbers []float64) []string {
	texts := make([]string, len(numbers))
	for i, number := range numbers {
		texts[i] = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return texts
}

// Validate reports regions and sizes that are missing or do not fit together.
func (s *Spec) Validate() error {
	if len(s.Regions) == 0 {
		return errors.New("the sweep has no regions; list some, such as {file: city.osm.pbf}")
	}
	for i := range s.Regions {
		if err := s.checkRegion(i); err != nil {
			return err
		}
	}
	if len(s.Intersections) > 0 && !slices.ContainsFunc(s.Regions, func(r Region) bool { return r.Center != nil }) {
		return errors.New("intersections sizes a box about a center, but no region has one; give one as longitude, latitude")
	}
	return nil
}

func (s *Spec) checkRegion(i int) error {
	r := &s.Regions[i]
	hasCenter, hasBox, hasPolygon := r.Center != nil, r.BBox != nil, r.Polygon != ""
	switch {
	case r.File == "":
		return errors.New("the region has no file; name its map")
	case hasCenter && (hasBox || hasPolygon) || hasBox && hasPolygon:
		return fmt.Errorf("the region %s has more than one of center, bbox and polygon; keep one", r.name())
	case hasCenter && len(r.Center) != 2 || hasBox && len(r.BBox) != 4:
		return fmt.Errorf("the region %s needs two numbers for a center, or four for a bbox", r.name())
	case hasCenter && len(r.Intersections)+len(s.Intersections) == 0:
		return fmt.Errorf("the region %s has a center but no size; give intersections", r.name())
	case !hasCenter && len(r.Intersections) > 0:
		return fmt.Errorf("the region %s has intersections but no center; give one as longitude, latitude", r.name())
	case slices.ContainsFunc(s.Regions[:i], func(other Region) bool { return strings.EqualFold(other.name(), r.name()) }):
		return fmt.Errorf("two regions are named %s; give each a name of its own", r.name())
	}
	return nil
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
