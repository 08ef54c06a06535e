package geojson

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/export/internal/scene"
)

type geometry struct {
	Type        string       `json:"type"`
	Coordinates orb.Geometry `json:"coordinates"`
}

func newGeometry(g orb.Geometry) geometry {
	const osmPrecision = 1e7
	return geometry{g.GeoJSONType(), orb.Round(g, osmPrecision)}
}

func point(p orb.Point) geometry { return newGeometry(p) }

// line returns a line of one point as a point, and one that crosses the 180th
// meridian in parts, as RFC 7946 asks. Otherwise it would be drawn round the world.
func line(sc *scene.Scene, points orb.LineString) geometry {
	if points = sc.Line(points); len(points) == 1 {
		return point(points[0])
	}
	if sc.Local {
		return newGeometry(points)
	}
	parts := orb.MultiLineString{{points[0]}}
	for i, to := range points[1:] {
		from, last := points[i], len(parts)-1
		if math.Abs(to.Lon()-from.Lon()) <= 180 {
			parts[last] = append(parts[last], to)
			continue
		}
		meridian, lat := math.Copysign(180, from.Lon()), from.Lat()
		if span := to.Lon() + 2*meridian - from.Lon(); span != 0 {
			lat += (to.Lat() - from.Lat()) * (meridian - from.Lon()) / span
		}
		parts[last] = append(parts[last], orb.Point{meridian, lat})
		parts = append(parts, orb.LineString{{-meridian, lat}, to})
	}
	// A line that only starts or ends on the meridian leaves a part without length.
	if long := slices.DeleteFunc(slices.Clone(parts), isPoint); len(long) > 0 {
		parts = long
	}
	if len(parts) == 1 {
		return newGeometry(parts[0])
	}
	return newGeometry(parts)
}

func isPoint(part orb.LineString) bool {
	bound := part.Bound()
	return bound.Min == bound.Max
}
