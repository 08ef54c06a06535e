package survey

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// WriteTemplate writes a file with a row for everything in n that can be
// measured, with its streets and its current value, and empty cells to fill in.
func (k Kind) WriteTemplate(w io.Writer, n *model.Network) error {
	t := k.template(newPlaces(n))
	for _, name := range k.values {
		t.Columns = append(t.Columns, table.Column{Name: name})
	}
	// Without the byte-order mark, Excel garbles street names.
	if _, err := io.WriteString(w, "\uFEFF"); err != nil {
		return err
	}
	return t.WriteCSV(w)
}

// CheckTemplatePath reports an error if a template would replace a file that
// someone has filled in, or that is no template at all.
func (k Kind) CheckTemplatePath(ctx context.Context, path string) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil //nolint:nilerr // There is nothing to lose, or writing will fail and say why.
	}
	if s, err := openSheet(ctx, path, k.layout); err == nil {
		if filled, err := s.each(func(*row) {}); err == nil && filled == 0 {
			return nil
		}
	}
	return cmp.Or(ctx.Err(), fmt.Errorf("%s holds data that a template would replace; move it, or choose another folder", path))
}

func signalsTemplate(p *places) *table.Table {
	t := table.New("intersection", "streets", "lon", "lat", "current_signal")
	for _, x := range p.Intersections {
		current := "no"
		if x.Signal {
			current = "yes"
		}
		t.Add(table.Int(x.ID), p.streetsAt(x.ID), rounded(x.Lon, 7), rounded(x.Lat, 7), table.Text(current))
	}
	return t
}

func flowsTemplate(p *places) *table.Table {
	t := table.New("link", "street", "heading", "intersection", "streets", "current_flow_vph")
	for i := range p.Links {
		if l := &p.Links[i]; l.IsEntry() {
			t.Add(append(p.describe(l), rounded(l.Flow, 1))...)
		}
	}
	return t
}

func splitsTemplate(p *places) *table.Table {
	const note = "green_split is when the middle of the green falls (in cycles). For its length use --greens-csv"
	t := table.New("link", "street", "heading", "intersection", "streets", "note", "current_green_split")
	for _, l := range p.byIntersection() {
		if p.Intersections[p.index.Intersection(l.To)].Signal {
			t.Add(append(p.describe(l), table.Text(note), rounded(l.GreenSplit, 4))...)
		}
	}
	return t
}

func turnsTemplate(p *places) *table.Table {
	type option struct {
		to    table.Cell
		road  *model.Road
		ratio float64
	}
	options := map[model.LinkID][]option{}
	for _, turn := range p.Turns {
		options[turn.From] = append(options[turn.From], option{table.Int(turn.To), &p.Links[p.index.Link(turn.To)].Road, turn.Ratio})
	}
	for i := range p.Exits {
		for _, turn := range p.Exits[i].Turns {
			options[turn.From] = append(options[turn.From], option{table.Text(exitPrefix + " " + strconv.Itoa(i)), &p.Exits[i].Road, turn.Ratio})
		}
	}
	t := table.New("from_link", "street", "heading", "intersection", "streets", "turn", "to_street", "to_link", "current_ratio")
	for _, l := range p.byIntersection() {
		for _, o := range options[l.ID] {
			t.Add(append(p.describe(l), table.Text(turnName(l.Geometry, o.road.Geometry)), table.Text(o.road.Name), o.to, rounded(o.ratio, 4))...)
		}
	}
	return t
}

// places describes the parts of a network to a person.
type places struct {
	*model.Network
	index   *model.Index
	streets map[model.IntersectionID][]string
}

func newPlaces(n *model.Network) *places {
	p := &places{n, model.NewIndex(n), map[model.IntersectionID][]string{}}
	add := func(at model.IntersectionID, name string) {
		if at != model.Source && name != "" && !slices.Contains(p.streets[at], name) {
			p.streets[at] = append(p.streets[at], name)
		}
	}
	for i := range n.Links {
		add(n.Links[i].To, n.Links[i].Name)
		add(n.Links[i].From, n.Links[i].Name)
	}
	for i := range n.Exits {
		add(n.Exits[i].From, n.Exits[i].Name)
	}
	return p
}

func (p *places) streetsAt(id model.IntersectionID) table.Cell {
	return table.Text(strings.Join(slices.Sorted(slices.Values(p.streets[id])), " & "))
}

// byIntersection returns the links with the approaches of each intersection together.
func (p *places) byIntersection() []*model.Link {
	links := make([]*model.Link, len(p.Links))
	for i := range links {
		links[i] = &p.Links[i]
	}
	slices.SortStableFunc(links, func(a, b *model.Link) int { return cmp.Compare(a.To, b.To) })
	return links
}

func (p *places) describe(l *model.Link) []table.Cell {
	return []table.Cell{table.Int(l.ID), table.Text(l.Name), table.Text(heading(l.Geometry)), table.Int(l.To), p.streetsAt(l.To)}
}

func heading(line orb.LineString) string {
	if len(line) < 2 {
		return ""
	}
	points := []string{"N", "NE", "E", "SE", "S", "SW", "W", "NW"}
	return points[int(math.Round(geom.End(line)/45+8))%8]
}

func turnName(from, to orb.LineString) string {
	if len(from) < 2 || len(to) < 2 {
		return ""
	}
	switch kind := signal.KindOf(geom.Turn(geom.End(from), geom.Start(to))); kind {
	case model.Through:
		return "straight"
	case model.UTurn:
		return "U-turn"
	default:
		return string(kind)
	}
}

// rounded keeps digits that nobody will read out of the file.
func rounded(x float64, decimals int) table.Cell {
	unit := math.Pow10(decimals)
	return table.Float(math.Round(x*unit)/unit, decimals)
}
