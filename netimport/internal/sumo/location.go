package sumo

import (
	"math"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/geom"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
)

// A location ties a network's coordinates to the earth.
type location struct {
	// offset was added to the projected coordinates.
	offset orb.Point
	// projection is in the words of PROJ, or "!" for none.
	projection string
}

func readLocation(e *sumoxml.Element) location {
	l := location{projection: e.Text("projParameter")}
	if offset := readShape(e, "netOffset"); len(offset) > 0 {
		l.offset = offset[0]
	}
	return l
}

// readShape reads points written as x,y or x,y,z.
func readShape(e *sumoxml.Element, key string) orb.LineString {
	var shape orb.LineString
	for _, point := range e.List(key) {
		first, rest, _ := strings.Cut(point, ",")
		second, _, _ := strings.Cut(rest, ",")
		x, isX := sumoxml.ParseNumber(first)
		y, isY := sumoxml.ParseNumber(second)
		if !isX || !isY {
			e.Failf("%s has the point %.40q; write it as x,y", key, point)
		}
		shape = append(shape, orb.Point{x, y})
	}
	return shape
}

// toDegrees returns the way from the network's coordinates to longitude and
// latitude. Without a known projection it keeps the shape, around 0, 0.
func (s *scenario) toDegrees() (project orb.Projection, isLocal bool) {
	var points orb.MultiPoint
	for _, j := range s.junctions {
		points = append(points, j.at)
	}
	bound := points.Bound()
	if m, ok := parseMercator(s.location.projection); ok {
		project = func(p orb.Point) orb.Point {
			return rounded(m.inverse(p[0]-s.location.offset[0], p[1]-s.location.offset[1]))
		}
		isOnEarth := func(p orb.Point) bool { return math.Abs(p[0]) <= 180 && math.Abs(p[1]) <= 85 }
		if isOnEarth(project(bound.Min)) && isOnEarth(project(bound.Max)) {
			return project, false
		}
	}
	if p := s.location.projection; p != "" && p != "!" {
		s.notices.Add("projections not understood, so that maps have the network's shape but not its place", p)
	}
	centre, plane := bound.Center(), geom.PlaneAt(orb.Point{})
	return func(p orb.Point) orb.Point {
		return rounded(plane.Unproject(orb.Point{p[0] - centre[0], p[1] - centre[1]}))
	}, true
}

// rounded keeps about a centimetre.
func rounded(p orb.Point) orb.Point {
	return orb.Point{math.Round(p[0]*1e7) / 1e7, math.Round(p[1]*1e7) / 1e7}
}

// A mercator is a transverse Mercator projection of the WGS 84 ellipsoid.
type mercator struct{ meridian, scale, falseEasting, falseNorthing float64 }

// parseMercator understands UTM, which netconvert uses unless told otherwise.
func parseMercator(projection string) (mercator, bool) {
	words := make(map[string]string)
	for word := range strings.FieldsSeq(projection) {
		key, value, _ := strings.Cut(strings.TrimPrefix(word, "+"), "=")
		words[key] = value
	}
	zone, ok := sumoxml.ParseNumber(words["zone"])
	m := mercator{meridian: 6*zone - 183, scale: 0.9996, falseEasting: 500e3}
	if _, isSouth := words["south"]; isSouth {
		m.falseNorthing = 10000e3
	}
	return m, ok && words["proj"] == "utm"
}

// inverse is Krüger's series to the third order, which is good to a millimetre.
func (m mercator) inverse(easting, northing float64) orb.Point {
	const (
		flattening = 1 / 298.257223563
		n          = flattening / (2 - flattening)
		radius     = 6378137 / (1 + n) * (1 + n*n/4)
		degrees    = 180 / math.Pi
	)
	xi0, eta0 := (northing-m.falseNorthing)/(m.scale*radius), (easting-m.falseEasting)/(m.scale*radius)
	xi, eta := xi0, eta0
	for j, beta := range [...]float64{n/2 - 2*n*n/3 + 37*n*n*n/96, n*n/48 + n*n*n/15, 17 * n * n * n / 480} {
		k := 2 * float64(j+1)
		xi -= beta * math.Sin(k*xi0) * math.Cosh(k*eta0)
		eta -= beta * math.Cos(k*xi0) * math.Sinh(k*eta0)
	}
	conformal := math.Asin(math.Sin(xi) / math.Cosh(eta))
	latitude := conformal
	for j, delta := range [...]float64{2*n - 2*n*n/3 - 2*n*n*n, 7*n*n/3 - 8*n*n*n/5, 56 * n * n * n / 15} {
		latitude += delta * math.Sin(2*float64(j+1)*conformal)
	}
	return orb.Point{math.Remainder(m.meridian+degrees*math.Atan2(math.Sinh(eta), math.Cos(xi)), 360), degrees * latitude}
}
