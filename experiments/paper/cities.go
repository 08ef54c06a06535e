package paper

import (
	"slices"
	"strings"
	"time"

	"github.com/osmnet/osmnet/osmimport"
)

// A City describes the map that holds all the cases in one place.
type City struct {
	// File is a name for the map, as gzipped OSM XML.
	File string
	// Area is that of the largest case.
	Area osmimport.Around
	// Date starts the month of the paper's preprint. The paper does not date its maps.
	Date time.Time
}

// Cities returns the maps for the cases that [Select] picks by the given words.
func Cities(words ...string) ([]City, error) {
	names, err := Select(words...)
	if err != nil {
		return nil, err
	}
	date := time.Date(2019, time.November, 1, 0, 0, 0, 0, time.UTC)
	var cities []City
	for _, s := range sites {
		// Midtown has no map of its own: it shares Manhattan's extract.
		needed := slices.ContainsFunc(sites, func(other *site) bool { return other.download == s.download && other.hasAny(names) })
		if needed && s.outline == nil {
			cities = append(cities, City{s.slug() + "-" + date.Format(time.DateOnly) + ".osm.gz", s.around(len(s.rows) - 1), date})
		}
	}
	return cities, nil
}

// hasAny reports whether one of the site's cases is among the names.
func (s *site) hasAny(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, s.prefix+"-") })
}

// slug is the site's name as a part of a file's.
func (s *site) slug() string { return strings.ToLower(strings.ReplaceAll(s.name, " ", "-")) }

func (s *site) around(row int) osmimport.Around {
	return osmimport.Around{Center: s.center, Intersections: s.rows[row].N, Aspect: s.aspect}
}
