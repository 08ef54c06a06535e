package outline

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

// The format does not say which ring a hole is in, so each is tried against all,
// and copied into every one that it may meet.
const (
	mostSections   = 30_000
	mostHolePoints = 10_000_000
)

// A section is a ring of a .poly file.
type section struct {
	ring orb.Ring
	hole bool
}

// parsePoly reads a title, then sections that each have a name, a position on
// each line and END, and then a last END. A name that starts with ! marks a hole.
// See https://wiki.openstreetmap.org/wiki/Osmosis/Polygon_Filter_File_Format.
func parsePoly(text string) (orb.MultiPolygon, error) {
	var sections []section
	var titled, open, ended bool
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		line = strings.TrimSpace(line)
		point, isPoint := parsePosition(line)
		switch {
		case line == "":
		case ended:
			return nil, fmt.Errorf("line %d: there is more after the last END; remove it, or the END too many", i+1)
		case !titled:
			titled = true
		case strings.EqualFold(line, "END"):
			open, ended = false, !open
		case !open && !isPoint:
			sections, open = append(sections, section{hole: line[0] == '!'}), true
		case !open && len(sections) == 0:
			// The title was blank, and what was taken for it named this section.
			sections, open = append(sections, section{ring: orb.Ring{point}}), true
		case open && isPoint:
			last := &sections[len(sections)-1]
			last.ring = append(last.ring, point)
		default:
			return nil, fmt.Errorf("line %d: %.40q is out of place; a .poly section is a name, a longitude and latitude on each line, and END", i+1, line)
		}
	}
	switch {
	case len(sections) == 0:
		return nil, errors.New("there is no polygon in it; give one as GeoJSON or as a .poly file")
	case len(sections) > mostSections:
		return nil, fmt.Errorf("it has more than the limit of %d sections; give the polygon as GeoJSON", mostSections)
	case !ended:
		return nil, errors.New("the last END is missing; a .poly file ends with one for its last section and one for itself")
	}
	return assignHoles(sections)
}

func parsePosition(line string) (p orb.Point, ok bool) {
	fields := strings.Fields(line)
	if len(fields) != len(p) {
		return p, false
	}
	for i, field := range fields {
		var err error
		if p[i], err = strconv.ParseFloat(field, 64); err != nil {
			return p, false
		}
	}
	return p, true
}

// assignHoles cuts each hole out of the rings before it, so that a later ring
// can be an island in it. A hole that meets none of those applies to the later ones.
func assignHoles(sections []section) (orb.MultiPolygon, error) {
	var shape orb.MultiPolygon
	var bounds []orb.Bound
	var waiting []orb.Ring
	// A ring costs as much as a few points do.
	const perRing = 16
	var points, waitingPoints int
	for _, s := range sections {
		if points > mostHolePoints {
			break
		}
		bound := s.ring.Bound()
		if !s.hole {
			shape, bounds = append(shape, append(orb.Polygon{s.ring}, waiting...)), append(bounds, bound)
			points += waitingPoints
			continue
		}
		placed := false
		for i := range shape {
			if bounds[i].Intersects(bound) {
				shape[i], placed = append(shape[i], s.ring), true
				points += perRing + len(s.ring)
			}
		}
		if !placed {
			waiting, waitingPoints = append(waiting, s.ring), waitingPoints+perRing+len(s.ring)
		}
	}
	if points > mostHolePoints {
		return nil, errors.New("too many of its holes lie in too many of its rings; give the polygon as GeoJSON")
	}
	return shape, nil
}
