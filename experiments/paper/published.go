package paper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/present/hint"
)

// Published is a row of one of the paper's tables. Omega is zero where the
// paper gives none.
type Published struct {
	N       int     `json:"n"`
	Links   int     `json:"links"`
	Omega   int     `json:"omega,omitzero"`
	Lower   float64 `json:"lower"`
	Upper   float64 `json:"upper"`
	Ratio   float64 `json:"ratio"`
	Seconds float64 `json:"seconds"`
}

// entryFlow, in vehicles an hour, is fitted to the paper's Berkeley rows. It
// scales both bounds, and leaves ratios and offsets alone.
const entryFlow = 2400

// A site is a place with its rows of a table, which are named prefix-1,
// prefix-2 and so on. The paper gives no coordinates, so these are a reading.
type site struct {
	prefix, name string
	// Each row is a box about center, aspect times as wide as high, that holds
	// the published n. If there is an outline, each row is that polygon instead,
	// under the random demand whose seed is the row's number.
	center  orb.Point
	aspect  float64
	outline orb.Ring
	// download is an extract that holds every row.
	download string
	rows     []Published
}

const geofabrik = "https://download.geofabrik.de/north-america/us/"

var sites = []*site{
	{
		prefix: "Berk", name: "Berkeley", center: orb.Point{-122.273, 37.872}, aspect: 1,
		download: geofabrik + "california/norcal-latest.osm.pbf",
		rows: []Published{
			{405, 1122, 14, 79209, 79498, 0.9964, 6},
			{2036, 5789, 36, 477449, 479725, 0.9953, 253},
			{6979, 19222, 41, 1588518, 1597089, 0.9946, 1253},
			{12176, 33725, 42, 2795240, 2810684, 0.9945, 2657},
		},
	},
	{
		prefix: "NYC", name: "Manhattan", center: orb.Point{-73.99, 40.745}, aspect: 1,
		download: geofabrik + "new-york-latest.osm.pbf",
		rows: []Published{
			{1430, 2748, 37, 301366, 303057, 0.9944, 234},
			{2016, 3854, 31, 417186, 419692, 0.9940, 232},
			{3923, 7841, 37, 780878, 787526, 0.9916, 655},
			{9968, 20945, 39, 2022529, 2039907, 0.9915, 2565},
		},
	},
	{
		prefix: "LA", name: "Los Angeles", center: orb.Point{-118.25, 34.047}, aspect: 1,
		download: geofabrik + "california/socal-latest.osm.pbf",
		rows: []Published{
			{733, 2180, 22, 182811, 183403, 0.9968, 28},
			{1838, 5170, 36, 458209, 460708, 0.9946, 171},
			{3062, 8838, 43, 747805, 752536, 0.9937, 707},
			{4239, 12773, 50, 1139072, 1146237, 0.9937, 2207},
		},
	},
	{
		prefix: "Midtown", name: "Midtown Manhattan", center: orb.Point{-73.994, 40.757},
		// Just outside 7th and 12th Avenues and 30th and 50th Streets.
		outline:  orb.Ring{{-73.9923, 40.7480}, {-73.9826, 40.7612}, {-73.9982, 40.7678}, {-74.0086, 40.7549}},
		download: geofabrik + "new-york-latest.osm.pbf",
		rows: []Published{
			{189, 472, 0, 93544, 93591, 0.9995, 4.46},
			{189, 472, 0, 104267, 104339, 0.9993, 3.60},
			{189, 472, 0, 96159, 96160, 1.0000, 4.91},
			{189, 472, 0, 107740, 107935, 0.9982, 3.53},
			{189, 472, 0, 98247, 98639, 0.9960, 3.89},
		},
	},
}

func (s *site) caseName(row int) string { return fmt.Sprintf("%s-%d", s.prefix, row+1) }

// Select returns the cases that the words name, in the paper's order. A word is
// a case such as Berk-2, or a place such as Berk, in either letter case. No
// words select every case.
func Select(words ...string) ([]string, error) {
	var valid, picked []string
	for _, s := range sites {
		valid = append(valid, s.prefix)
		for row := range s.rows {
			name := s.caseName(row)
			valid = append(valid, name)
			if len(words) == 0 || containsFold(words, name) || containsFold(words, s.prefix) {
				picked = append(picked, name)
			}
		}
	}
	for _, word := range words {
		if !containsFold(valid, word) {
			return nil, fmt.Errorf("unknown case %q; %s", word, hint.Cure(word, valid))
		}
	}
	return picked, nil
}

func containsFold(list []string, word string) bool {
	return slices.ContainsFunc(list, func(item string) bool { return strings.EqualFold(item, word) })
}
