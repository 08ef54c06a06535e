package osmimport

import (
	"math"

	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// Angles in the units of an [element.Coord].
const (
	quarterTurn int64 = 90 * element.PerDegree
	halfTurn          = 2 * quarterTurn
	fullTurn          = 4 * quarterTurn
)

// A window is a box in whole units, edges included. It runs eastwards from west
// for its width, so the 180th meridian is no special case.
type window struct {
	west, width  int64
	south, north int64
}

var world = window{-halfTurn, fullTurn, -quarterTurn, quarterTurn}

// eastward returns the angle from one longitude east to another, in [0, fullTurn).
func eastward(from, to int64) int64 {
	angle := to - from
	for angle < 0 {
		angle += fullTurn
	}
	for angle >= fullTurn {
		angle -= fullTurn
	}
	return angle
}

func (w window) contains(c element.Coord) bool {
	lat := int64(c.Lat)
	return lat >= w.south && lat <= w.north && eastward(w.west, int64(c.Lon)) <= w.width
}

func (w window) bound() window { return w }

func (w window) covers(other window) bool {
	return w.south <= other.south && other.north <= w.north &&
		(w.width >= fullTurn || eastward(w.west, other.west)+other.width <= w.width)
}

func (w window) overlaps(other window) bool {
	return w.south <= other.north && other.south <= w.north &&
		(eastward(w.west, other.west) <= w.width || eastward(other.west, w.west) <= other.width)
}

// size is the area in square units.
func (w window) size() float64 { return float64(w.width) * float64(w.north-w.south) }

// sharedSize is the size of the part that also lies in another window.
func (w window) sharedSize(other window) float64 {
	// from returns the width that they share from the west edge of b on.
	from := func(a, b window) int64 { return min(a.width-eastward(a.west, b.west), b.width) }
	width, height := max(from(w, other), from(other, w), 0), max(min(w.north, other.north)-max(w.south, other.south), 0)
	return float64(width) * float64(height)
}

// padded returns the window with a margin on all sides.
func (w window) padded(lon, lat int64) window {
	p := window{w.west - lon, w.width + 2*lon, max(w.south-lat, -quarterTurn), min(w.north+lat, quarterTurn)}
	if p.width >= fullTurn {
		p.west, p.width = world.west, world.width
	}
	return p
}

// rounded moves each edge outwards to a multiple of step.
func (w window) rounded(step int64) window {
	down := func(v int64) int64 { return v - (v%step+step)%step }
	west, east := down(w.west), -down(-w.west-w.width)
	return window{west, east - west, down(w.south), -down(-w.north)}.padded(0, 0)
}

func (w window) box() Box {
	west := eastward(-halfTurn, w.west) - halfTurn
	east := west + w.width
	if east > halfTurn {
		east -= fullTurn
	}
	return Box{degrees(west), degrees(w.south), degrees(east), degrees(w.north)}
}

func degrees(units int64) float64 { return float64(units) / element.PerDegree }

func units(degrees float64) int64 { return int64(math.Round(degrees * element.PerDegree)) }

// An extent grows to hold positions. It keeps the two hemispheres apart, so as
// to tell a map of Fiji from one of the whole world.
type extent struct {
	hemispheres [2]struct {
		min, max element.Coord
		used     bool
	}
}

func (e *extent) add(c element.Coord) {
	h := &e.hemispheres[0]
	if c.Lon >= 0 {
		h = &e.hemispheres[1]
	}
	if !h.used {
		h.min, h.max, h.used = c, c, true
	}
	h.min = element.Coord{Lon: min(h.min.Lon, c.Lon), Lat: min(h.min.Lat, c.Lat)}
	h.max = element.Coord{Lon: max(h.max.Lon, c.Lon), Lat: max(h.max.Lat, c.Lat)}
}

// window returns the smallest window round the positions, or the zero window for none.
func (e *extent) window() window {
	west, east := e.hemispheres[0], e.hemispheres[1]
	if !west.used {
		west = east
	} else if !east.used {
		east = west
	}
	w := window{
		west: int64(west.min.Lon), width: int64(east.max.Lon) - int64(west.min.Lon),
		south: int64(min(west.min.Lat, east.min.Lat)), north: int64(max(west.max.Lat, east.max.Lat)),
	}
	if across := fullTurn + int64(west.max.Lon) - int64(east.min.Lon); across < min(w.width, halfTurn) {
		w.west, w.width = int64(east.min.Lon), across
	}
	return w
}
