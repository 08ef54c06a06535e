package survey

import (
	"cmp"
	"slices"

	"github.com/osmnet/osmnet/internal/measured"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

func readGreen(r *row, m *measured.Data) {
	if r.filled() == 1 {
		r.failf("the row has only one of start_s and green_s; give both, in seconds")
	}
	m.Greens = append(m.Greens, measured.Green{Origin: r.origin, Link: readLink(r, "link"), Start: r.decimal("start_s"), Length: r.decimal("green_s")})
}

func readOffset(r *row, m *measured.Data) {
	id := model.IntersectionID(r.id("intersection"))
	m.Offsets = append(m.Offsets, measured.Offset{Origin: r.origin, Intersection: id, Offset: r.decimal("offset_s")})
}

// greensTemplate shows the longest green of each approach's busiest movement.
func greensTemplate(p *places) *table.Table {
	t := table.New("link", "street", "heading", "intersection", "streets", "current_start_s", "current_green_s")
	layout, err := signal.NewLayout(p.Network)
	for _, l := range p.byIntersection() {
		if !p.Intersections[p.index.Intersection(l.To)].Signal {
			continue
		}
		var start, length table.Cell
		if err == nil { // A junction that is too large to lay out has no greens to show.
			start, length = currentGreen(layout, p.index.Link(l.ID))
		}
		t.Add(append(p.describe(l), start, length)...)
	}
	return t
}

func currentGreen(l *signal.Layout, link int) (start, length table.Cell) {
	busiest := slices.MaxFunc(l.AllMovements(link), func(a, b int) int { return cmp.Compare(l.Movements[a].Ratio, l.Movements[b].Ratio) })
	if l.Movements[busiest].Controller == signal.None {
		return start, length
	}
	c := &l.Controllers[l.Movements[busiest].Controller]
	greens := c.Greens(busiest)
	if len(greens) == 0 {
		return start, length
	}
	longest := slices.MaxFunc(greens, func(a, b model.Span) int { return cmp.Compare(a.End-a.Start, b.End-b.Start) })
	return rounded(signal.Wrap(c.Start+longest.Start, c.Cycle), 1), rounded(longest.End-longest.Start, 1)
}

func offsetsTemplate(p *places) *table.Table {
	t := table.New("intersection", "streets", "lon", "lat", "current_offset_s")
	for _, x := range p.Intersections {
		var current table.Cell
		if x.Offset != nil {
			current = rounded(*x.Offset, 1)
		}
		if x.Signal {
			t.Add(table.Int(x.ID), p.streetsAt(x.ID), rounded(x.Lon, 7), rounded(x.Lat, 7), current)
		}
	}
	return t
}
