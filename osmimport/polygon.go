package osmimport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/osmimport/internal/element"
	"github.com/osmnet/osmnet/osmimport/internal/outline"
)

// A Polygon is a region of one or more parts, each of which may have holes. Its
// edges belong to it, are straight in longitude and latitude, and take the short
// way round the Earth.
type Polygon struct {
	name string
	// parts each hold an outer ring and then its holes.
	parts  [][]ring
	window window
}

// ReadPolygon reads a polygon from a GeoJSON file or an Osmosis .poly file.
func ReadPolygon(path string) (*Polygon, error) {
	text, err := textfile.Read(context.Background(), path, textfile.Polygon)
	if errors.Is(err, textfile.ErrBinary) {
		return nil, fmt.Errorf("%w; give the polygon as GeoJSON or as a .poly file", err)
	} else if err != nil {
		return nil, err
	}
	shape, err := outline.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	p, err := NewPolygon(shape)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	p.name = filepath.Base(path)
	return p, nil
}

// NewPolygon returns the region that a shape covers. Its rings may run in either
// sense, and need not repeat their first point.
func NewPolygon(shape orb.MultiPolygon) (*Polygon, error) {
	p := new(Polygon)
	for _, part := range shape {
		var rings []ring
		for _, points := range part {
			if err := validateRing(points); err != nil {
				return nil, err
			}
			r, err := newRing(points)
			if err != nil {
				return nil, err
			}
			rings = append(rings, r)
		}
		if len(rings) > 0 {
			p.parts = append(p.parts, rings)
		}
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	p.name, p.window = "("+english.Count(len(p.parts), "part")+")", p.enclose()
	return p, nil
}

func validateRing(points orb.Ring) error {
	for _, p := range points {
		// Web maps count on past 180 when they are dragged across that meridian.
		if math.Abs(p[0]) <= 360 && math.Abs(p[1]) <= 90 {
			continue
		}
		if !onEarth(p[1], p[0]) {
			return fmt.Errorf("the position %s is not in degrees; save the polygon in longitude and latitude (WGS 84, EPSG:4326)", joinDegrees(p[0], p[1]))
		}
		return validatePoint(p)
	}
	return nil
}

// enclose returns the smallest window round the parts: it leaves out the widest
// gap between them.
func (p *Polygon) enclose() window {
	windows := make([]window, len(p.parts))
	for i, part := range p.parts {
		windows[i] = part[0].window
		windows[i].west = eastward(0, windows[i].west)
	}
	slices.SortFunc(windows, func(a, b window) int { return cmp.Compare(a.west, b.west) })
	all := window{world.west, world.width, quarterTurn, -quarterTurn}
	reached := int64(math.MinInt64)
	for _, w := range windows {
		reached = max(reached, w.west+w.width-fullTurn)
		all.south, all.north = min(all.south, w.south), max(all.north, w.north)
	}
	for _, w := range windows {
		if width := fullTurn - (w.west - reached); width < all.width {
			all.west, all.width = w.west, width
		}
		reached = max(reached, w.west+w.width)
	}
	return all
}

// Bound returns the smallest box round the polygon.
func (p *Polygon) Bound() Box { return p.window.box() }

// String returns the flag that selects the polygon.
func (p *Polygon) String() string { return "--polygon " + p.name }

// Validate refuses a polygon without parts.
func (p *Polygon) Validate() error {
	if p == nil || len(p.parts) == 0 {
		return errors.New("the polygon is empty; give it at least one ring of three points")
	}
	return nil
}

func (p *Polygon) contains(c element.Coord) bool {
	if !p.window.contains(c) {
		return false
	}
	for _, part := range p.parts {
		if part[0].locate(c) != beyond && !slices.ContainsFunc(part[1:], func(hole ring) bool { return hole.locate(c) == within }) {
			return true
		}
	}
	return false
}

func (p *Polygon) bound() window { return p.window }

func (*Polygon) region() {}
