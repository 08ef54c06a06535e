package osmimport

import (
	"context"
	"errors"
	"time"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/osmimport/internal/element"
	"github.com/osmnet/osmnet/osmimport/internal/roadtags"
)

// Info describes an OSM file.
type Info struct {
	// Format names the format and any compression, as in "XML, gzip".
	Format string
	// Size is in bytes.
	Size      int64
	Generator string
	// Date is the time of the data according to the header, or else of the latest
	// edit. It is zero if the file has neither.
	Date time.Time
	// Extent is the smallest box round the nodes, or zero if there are none.
	Extent                 Box
	Nodes, Ways, Relations int
	// Roads counts, by class, the ways that cars may drive on.
	Roads map[string]int
	// Signals counts the nodes tagged highway=traffic_signals, and Restrictions the
	// turn restrictions that bind cars.
	Signals, Restrictions int
	// Suggestion is a box in a busy part of the map, and Intersections the number
	// in it. Both are zero if the map has no intersection.
	Suggestion    Box
	Intersections int
}

// suggestedSize is the number of intersections in a box to try: a town centre.
const suggestedSize = 400

// Describe reads a file and says what is in it, in little memory whatever the
// file's size. It ignores the region in the options.
func Describe(ctx context.Context, path string, o Options) (*Info, error) {
	in, err := openInputs(ctx, []string{path}, o)
	if err != nil {
		return nil, err
	}
	defer in.close()
	s := survey{classes: in.classes, info: &Info{Roads: map[string]int{}}, cells: map[element.Coord]*cell{}}
	header, err := in.sources[0].Scan(ctx, element.Request{Kinds: element.All, WayKey: "highway", Dates: true, Visit: s.visit}, in.meter())
	if err != nil {
		return nil, err
	}
	info := s.info
	info.Format, info.Size, info.Generator, info.Date = in.sources[0].Format, in.sources[0].Size, keep(header.Generator), header.Timestamp
	info.Extent, info.Nodes, info.Ways, info.Relations = s.extent.window().box(), s.nodes, s.ways, s.relations
	if len(info.Roads) == 0 || s.busiest.weight == 0 {
		return info, nil
	}
	around := Around{Center: s.busiest.center(), Intersections: suggestedSize}
	m, err := in.readAround(ctx, around)
	if err != nil {
		return nil, err
	}
	box, err := m.Grow(around)
	if _, small := errors.AsType[*TooSmallError](err); small {
		box = m.extent.padded(1, 1).rounded(coarsestStep).box()
	} else if err != nil {
		return info, nil // A map without intersections can still be described.
	}
	info.Suggestion, info.Intersections = box, m.count(box.window())
	return info, nil
}

// A survey counts what is in a file, and finds its busiest place.
type survey struct {
	fileStats
	classes map[string]bool
	info    *Info
	cells   map[element.Coord]*cell
	// last is the cell of the latest node, which is likely to hold the next.
	last    *cell
	busiest cell
}

// A cell is a square of about 2 km.
type cell struct {
	key element.Coord
	// weight counts a signal as many nodes, to prefer a town centre to a finely drawn park.
	weight float64
	sum    orb.Point
}

const cellSize, signalWeight = element.PerDegree / 50, 1000

func (c *cell) center() orb.Point { return orb.Point{c.sum[0] / c.weight, c.sum[1] / c.weight} }

func (s *survey) visit(b *element.Batch) error {
	s.add(b)
	for i := range b.Nodes {
		n := &b.Nodes[i]
		if n.Deleted {
			continue
		}
		weight := 1.0
		if isSignal(n.Tags) {
			s.info.Signals++
			weight = signalWeight
		}
		s.weigh(n.Coord, weight)
	}
	for i := range b.Ways {
		w := &b.Ways[i]
		if w.Deleted || !s.classes[w.Tags.Find("highway")] {
			continue
		}
		if road, _ := roadtags.ReadWay(w.Tags); road.Excluded == roadtags.Included {
			s.info.Roads[keep(road.Class)]++
		}
		for _, c := range w.Coords {
			s.weigh(c, 1)
		}
	}
	for i := range b.Relations {
		r := &b.Relations[i]
		if turn := roadtags.ReadRestriction(r.Tags); !r.Deleted && (turn == roadtags.Forbidden || turn == roadtags.Mandatory) {
			s.info.Restrictions++
		}
	}
	return nil
}

func (s *survey) weigh(c element.Coord, weight float64) {
	if c == element.Nowhere {
		return
	}
	if key := (element.Coord{Lon: c.Lon / cellSize, Lat: c.Lat / cellSize}); s.last == nil || s.last.key != key {
		if s.last = s.cells[key]; s.last == nil {
			s.last = &cell{key: key}
			s.cells[key] = s.last
		}
	}
	p := c.Point()
	s.last.weight += weight
	s.last.sum = orb.Point{s.last.sum[0] + weight*p[0], s.last.sum[1] + weight*p[1]}
	if s.last.weight > s.busiest.weight {
		s.busiest = *s.last
	}
}
