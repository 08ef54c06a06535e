package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/osmnet/osmnet"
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
	// Load is the degree of saturation to which the demand is scaled.
	Load   []float64 `yaml:"load,omitempty,flow"`
	Preset []string  `yaml:"preset,omitempty,flow"`
	// Options holds the values of further scenario options, by their flags' names.
	Options map[string][]string `yaml:"options,omitempty"`
	// Optimize lists "offsets" for [osmnet.Solve], "refine" for that with
	// [osmnet.Settings.Refine], and "retime" for [osmnet.Retime].
	Optimize []string        `yaml:"optimize,omitempty,flow"`
	Method   []osmnet.Method `yaml:"method,omitempty,flow"`
	// Seeds are the solver's.
	Seeds []uint64 `yaml:"seeds,omitempty,flow"`

	// These settings of the solver hold for every case.
	Tol       float64       `yaml:"tol,omitempty"`
	Rounds    int           `yaml:"rounds,omitempty"`
	NoPolish  bool          `yaml:"no-polish,omitempty"`
	TimeLimit time.Duration `yaml:"time-limit,omitempty"`

	// Columns names those of results.csv that the other tables show, if not the usual ones.
	Columns []string `yaml:"columns,omitempty,flow"`
}

// A Region is a map, or the part of it that one of Center, BBox, Polygon and Place picks.
type Region struct {
	// Name defaults to that of the file, without its endings.
	Name string `yaml:"name,omitempty"`
	// File may also be a network.json, or what [netimport.Read] takes. It is then
	// used as it is, whatever the spec's presets, demands, loads and options.
	File string `yaml:"file"`
	// Routes are further files of demand for a SUMO network.
	Routes []string `yaml:"routes,omitempty,flow"`
	// Center is longitude and latitude; BBox is west, south, east and north.
	Center []float64 `yaml:"center,omitempty,flow"`
	BBox   []float64 `yaml:"bbox,omitempty,flow"`
	// Polygon is the path of a file that holds one.
	Polygon string `yaml:"polygon,omitempty"`
	// Place is a name in the map.
	Place string `yaml:"place,omitempty"`
	// Radius, in metres, takes a circle round Center or Place, whatever the spec's intersections.
	Radius float64 `yaml:"radius,omitempty"`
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
	r.Routes = slices.Clone(r.Routes)
	for i, path := range r.Routes {
		r.Routes[i] = resolve(path)
	}
	for key, path := range r.Measured {
		r.Measured[key] = resolve(path)
	}
	return r
}

// grows reports whether the region is a box that grows to some sizes.
func (r *Region) grows() bool { return r.Center != nil && r.Radius == 0 }

func (r *Region) name() string {
	stem, _, _ := strings.Cut(filepath.Base(r.File), ".")
	return cmp.Or(r.Name, stem, "map")
}

// Validate reports regions and sizes that are missing or do not fit together.
func (s *Spec) Validate() error {
	if len(s.Regions) == 0 {
		return errors.New("the sweep has no regions; list some, such as {file: city.osm.pbf}")
	}
	names := map[string]bool{}
	for i := range s.Regions {
		if err := s.checkRegion(i, names); err != nil {
			return err
		}
	}
	if len(s.Intersections) > 0 && !slices.ContainsFunc(s.Regions, func(r Region) bool { return r.grows() }) {
		return errors.New("intersections sizes a box about a center, but no region has one; give one as longitude, latitude")
	}
	if !slices.ContainsFunc(s.Regions, func(r Region) bool { return !r.isNetwork() }) {
		for _, a := range s.axes() {
			if a.forMaps {
				return fmt.Errorf("%s is for maps, but every region is a network, which brings its own signals and traffic; leave it out", a.key)
			}
		}
	}
	return nil
}

// checkRegion adds the region to the names of those before it.
func (s *Spec) checkRegion(i int, names map[string]bool) error {
	r := &s.Regions[i]
	hasCenter, hasBox, hasPolygon, hasPlace := r.Center != nil, r.BBox != nil, r.Polygon != "", r.Place != ""
	switch {
	case r.File == "":
		return errors.New("the region has no file; name its map")
	case r.hasMapKeys() && r.isNetwork():
		return fmt.Errorf("the region %s is a network, not a map to cut or build; give it only a file, a name and routes", r.name())
	case (hasCenter || hasPlace) && (hasBox || hasPolygon) || hasBox && hasPolygon || hasCenter && hasPlace:
		return fmt.Errorf("the region %s has more than one of center, bbox, polygon and place; keep one", r.name())
	case hasCenter && len(r.Center) != 2 || hasBox && len(r.BBox) != 4:
		return fmt.Errorf("the region %s needs two numbers for a center, or four for a bbox", r.name())
	case r.Radius != 0 && (!hasCenter && !hasPlace || len(r.Intersections) > 0):
		return fmt.Errorf("the region %s has a radius; give it a center or a place, and no intersections", r.name())
	case r.grows() && len(r.Intersections)+len(s.Intersections) == 0:
		return fmt.Errorf("the region %s has a center but no size; give intersections or a radius", r.name())
	case !hasCenter && len(r.Intersections) > 0:
		return fmt.Errorf("the region %s has intersections but no center; give one as longitude, latitude", r.name())
	case names[strings.ToLower(r.name())]:
		return fmt.Errorf("two regions are named %s; give each a name of its own", r.name())
	}
	names[strings.ToLower(r.name())] = true
	return nil
}
