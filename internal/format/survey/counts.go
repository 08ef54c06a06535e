package survey

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/format/spreadsheet"
	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/measured"
	"github.com/osmnet/osmnet/internal/present/table"
)

const countsName = "counts"

var countsLayout = layout{
	keys: [][]string{{"lon", "lat"}, {"point"}}, values: []string{"vph"}, unit: "(vehicles an hour)",
	synonyms: map[string][]string{
		"lon":     {"longitude", "long", "lng", "lon_deg", "wgs84_lon", "x"},
		"lat":     {"latitude", "lat_deg", "wgs84_lat", "y"},
		"point":   {"wkt", "wktgeom", "wkt_geom", "the_geom", "geom", "geometry"},
		"road":    {"street", "road_name", "street_name", "name"},
		"heading": {"direction_of_travel", "travel_direction", "direction", "dir", "bearing", "heading_deg", "azimuth"},
		"vph": {
			"veh_h", "veh_hr", "veh_per_hour", "vehicles_per_hour", "vehicles_an_hour", "vehicles_h", "flow_vph", "flow_veh_h", "volume_vph",
			"volume_veh_h", "count_vph", "count_veh_h", "hourly_volume", "hourly_flow", "hourly_count", "peak_hour_volume", "all_motor_vehicles",
			"flow", "volume", "vol", "vehicles", "count",
		},
	},
}

func readCount(r *row, m *measured.Data) {
	c := measured.Count{Origin: r.origin, Point: r.point(), Street: r.text("road"), Flow: r.amount("vph")}
	var ok bool
	if c.Heading, c.BothWays, ok = parseHeading(r.text("heading")); !ok {
		r.failf("heading is %.40q; write a direction of travel such as N, southbound or 135, or E+W or both for the sum of two", r.text("heading"))
	}
	m.Counts = append(m.Counts, c)
}

var wellKnownPoint = regexp.MustCompile(`(?i)^POINT\s*\(\s*(\S+)\s+(\S+?)\s*\)$`)

func (r *row) point() orb.Point {
	if r.has("lon") || r.has("lat") || !r.has("point") {
		return orb.Point{r.decimal("lon"), r.decimal("lat")}
	}
	match := wellKnownPoint.FindStringSubmatch(r.text("point"))
	if match == nil {
		r.failf("the position is %.40q; write POINT (longitude latitude), or give the columns lon and lat", r.text("point"))
		return orb.Point{}
	}
	return orb.Point{r.number("point", match[1], spreadsheet.Decimal), r.number("point", match[2], spreadsheet.Decimal)}
}

var (
	// compass runs clockwise from north.
	compass = strings.Fields("n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw")
	// bothWays are the words for the sum of both directions; the DfT writes C, for combined.
	bothWays   = []string{"", "both", "bothways", "bothdirections", "twoway", "2way", "bidirectional", "combined", "c", "all", "total"}
	abbreviate = strings.NewReplacer("north", "n", "east", "e", "south", "s", "west", "w", "bound", "", "wards", "", "ward", "", "and", "", "b", "")
)

// parseHeading reads degrees, a point of the compass in letters or words, or two opposite ones.
func parseHeading(text string) (heading *float64, both, ok bool) {
	text = strings.ToLower(text)
	if degrees, err := spreadsheet.Decimal(strings.TrimRight(text, "°º degrs")); err == nil {
		return new(math.Mod(degrees+360, 360)), false, -180 <= degrees && degrees <= 360
	}
	word := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, text)
	if slices.Contains(bothWays, word) {
		return nil, true, true
	}
	word = abbreviate.Replace(word)
	for i, point := range compass {
		degrees := new(float64(i) * 360 / float64(len(compass)))
		switch word {
		case point:
			// N+E is two directions round a bend, unlike north-east.
			if strings.ContainsAny(text, "+&") {
				return nil, true, true
			}
			return degrees, false, true
		case point + compass[(i+len(compass)/2)%len(compass)]:
			return degrees, true, true
		}
	}
	return nil, false, false
}

// countsTemplate has a point on each road that ends at a signal. It lies past the
// middle, so that each direction has its own.
func countsTemplate(p *places) *table.Table {
	t := table.New("lon", "lat", "road", "heading", "towards", "current_vph")
	seen := map[orb.Point]bool{}
	for _, l := range p.byIntersection() {
		if len(l.Geometry) < 2 || !p.Intersections[p.index.Intersection(l.To)].Signal {
			continue
		}
		var length float64
		for i, next := range l.Geometry[1:] {
			length += geom.Distance(l.Geometry[i], next)
		}
		step := orb.LineString{geom.Along(l.Geometry, 0.59*length), geom.Along(l.Geometry, 0.6*length)}
		if at := step[1]; !seen[at] {
			seen[at] = true
			t.Add(rounded(at.Lon(), 7), rounded(at.Lat(), 7), table.Text(l.Name), table.Text(heading(step)), p.streetsAt(l.To), rounded(l.Flow, 1))
		}
	}
	return t
}
