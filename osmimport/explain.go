package osmimport

import (
	"fmt"
	"strings"

	"github.com/paulmach/orb"
)

func errNotRead(r Region) error {
	return fmt.Errorf("the region %s reaches beyond the part of the map that was read; give it to Read, or read the whole map", r)
}

func (m *Map) name() string { return strings.Join(m.names, " + ") }

// checkRoads returns an error if the files as a whole have no road that can be drawn.
func (m *Map) checkRoads() error {
	switch c := m.fileStats; {
	case c.roads > 0 && m.extent == (window{}):
		return fmt.Errorf("%s has roads but not their nodes; export it with them (in Overpass, end the query with `(._;>;); out;` or `out geom;`)", m.name())
	case c.roads > 0:
		return nil
	case c.nodes+c.ways+c.relations == 0:
		return fmt.Errorf("%s holds no map data: its area is empty, or it is truncated; download the extract again", m.name())
	case c.ways == 0 && c.deleted > 0:
		return fmt.Errorf("%s has deleted nodes and no roads, as in an OSM history file; use a current extract", m.name())
	case c.ways == 0:
		return fmt.Errorf("%s has no ways, so no roads: it is truncated or was filtered; use a complete extract", m.name())
	}
	return fmt.Errorf("%s has no roads of the chosen classes; choose others with --roads, or use another extract", m.name())
}

func (m *Map) checkCenter(p orb.Point) error {
	if err := m.checkRoads(); err != nil {
		return err
	}
	// The margin admits a centre on the edge of a map of one straight road.
	bound := m.extent.padded(margin/10, margin/10).box()
	switch {
	case bound.Contains(p):
		return nil
	case bound.Contains(orb.Point{p[1], p[0]}):
		return fmt.Errorf("the centre %s is in latitude,longitude order for %s; put longitude first: %s",
			joinDegrees(p[0], p[1]), m.name(), joinDegrees(p[1], p[0]))
	}
	return fmt.Errorf("the centre %s is outside %s, which covers %s; choose a centre in that box, or another extract",
		joinDegrees(p[0], p[1]), m.name(), m.Bound().Coordinates())
}

// explainEmpty says why a region has no intersections.
func (m *Map) explainEmpty(r Region, inside area) error {
	if err := m.checkRoads(); err != nil {
		return err
	}
	if r == nil {
		return fmt.Errorf("%s has no intersections: its roads are closed to cars, lack their nodes or form bare rings; use another extract", m.name())
	}
	box := inside.bound().box()
	what, isPolygon := "the circle", false
	switch r := r.(type) {
	case Box:
		what = "the box " + box.Coordinates()
	case Place:
		what = fmt.Sprintf("the place %q", r.Name)
	case *Polygon:
		what, isPolygon = "the polygon", true
	}
	switch {
	case inside.bound().overlaps(m.extent):
		// A road that crosses with no node inside is not even read, so nothing can be said of roads.
		return fmt.Errorf("%s holds no intersection of %s; choose a larger region or other --roads (`osmnet info` suggests a box)", what, m.name())
	case isPolygon && box.swapped().valid() && box.swapped().window().overlaps(m.extent):
		return fmt.Errorf("%s is in latitude,longitude order for %s; put longitude first in each position", what, m.name())
	}
	return fmt.Errorf("%s is outside %s, which covers %s; choose a region in that box (west,south,east,north), or another extract",
		what, m.name(), m.Bound().Coordinates())
}
