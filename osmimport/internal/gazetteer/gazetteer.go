// Package gazetteer finds a place by its name among a map's boundaries and place nodes.
package gazetteer

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/internal/present/hint"
	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// A Scan makes one pass over a map's files.
type Scan func(context.Context, element.Request) error

// An Entry is a named place.
type Entry struct {
	Type osm.Type
	ID   int64
	Name string
	// Kind is the value of its place tag, or else says what sort of boundary it is.
	Kind   string
	Center orb.Point
	// Shape is nil for a node, and for a boundary of which the map lacks a part.
	Shape orb.MultiPolygon

	members []element.Member
	// official marks a settlement or an administrative area, unlike a ward or a park.
	official bool
}

func (e *Entry) element() string { return fmt.Sprintf("%s/%d", e.Type, e.ID) }

func (e *Entry) String() string {
	return fmt.Sprintf("%s (%.80q, %.40q, at %.4f,%.4f)", e.element(), e.Name, e.Kind, e.Center[0], e.Center[1])
}

// Find returns the one place that has a name, or is the element "relation/123",
// in the map called mapName. Its error lists the candidates if there are several.
func Find(ctx context.Context, scan Scan, name, mapName string) (*Entry, error) {
	s := newSearch(name)
	if err := scan(ctx, element.Request{Kinds: element.All, Visit: s.visit}); err != nil {
		return nil, err
	}
	named := slices.SortedFunc(maps.Values(s.found), func(a, b *Entry) int { return cmp.Or(cmp.Compare(a.Type, b.Type), cmp.Compare(a.ID, b.ID)) })
	if len(named) == 0 {
		return nil, s.notFound(name, mapName)
	}
	if err := drawBoundaries(ctx, scan, named); err != nil {
		return nil, err
	}
	switch found := distinct(slices.Clone(named)); len(found) {
	case 0:
		return nil, fmt.Errorf("%s has only a part of the boundary of %.80q (%s); use a larger extract, or --bbox, or --center with --radius", mapName, name, named[0].element())
	case 1:
		return found[0], nil
	default:
		return nil, ambiguous(name, mapName, found)
	}
}

// distinct leaves out what cannot be drawn, what merely shares a town's name,
// and the nodes that stand for a boundary, which become its centre.
func distinct(entries []*Entry) []*Entry {
	entries = slices.DeleteFunc(entries, func(e *Entry) bool { return e.Type != osm.TypeNode && e.Shape == nil })
	if slices.ContainsFunc(entries, func(e *Entry) bool { return e.official }) {
		entries = slices.DeleteFunc(entries, func(e *Entry) bool { return !e.official })
	}
	boundaries := slices.DeleteFunc(slices.Clone(entries), func(e *Entry) bool { return e.Shape == nil })
	return slices.DeleteFunc(entries, func(node *Entry) (stands bool) {
		for _, b := range boundaries {
			if node.Shape == nil && planar.MultiPolygonContains(b.Shape, node.Center) {
				b.Center, stands = node.Center, true
			}
		}
		return stands
	})
}

func ambiguous(name, mapName string, found []*Entry) error {
	const mostListed = 20
	var list []string
	for _, e := range found[:min(len(found), mostListed)] {
		list = append(list, e.String())
	}
	if len(found) > mostListed {
		list = append(list, "and more")
	}
	return fmt.Errorf("%s has %d places named %.80q: %s; choose one, as in --place %s", mapName, len(found), name, strings.Join(list, "; "), found[0].element())
}

func (s *search) notFound(name, mapName string) error {
	if len(s.names) == 0 {
		return fmt.Errorf("%s has no named boundaries or place nodes, as if it holds only roads; use a full extract, or --bbox, or --center with --radius", mapName)
	}
	const mostListed = 12
	names := slices.Sorted(maps.Keys(s.names))
	town, _, _ := strings.Cut(name, ",") // as in "Dover, Delaware"
	cure := "give its name as the map has it, or use --bbox, or --center with --radius"
	if i := slices.IndexFunc(names, func(known string) bool { return fold(known) == fold(town) }); i >= 0 {
		cure = fmt.Sprintf("did you mean %q?", names[i])
	} else if nearest, near := hint.Nearest(town, names); near {
		cure = fmt.Sprintf("did you mean %q?", nearest)
	} else if len(names) <= mostListed {
		cure = fmt.Sprintf("it has only %q", names)
	}
	return fmt.Errorf("%s has no place named %.80q; %s", mapName, name, cure)
}
