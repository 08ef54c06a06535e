package osmimport

import (
	"context"
	"slices"

	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/osmimport/internal/element"
	"github.com/osmnet/osmnet/osmimport/internal/flat"
	"github.com/osmnet/osmnet/osmimport/internal/roadtags"
)

// margin, about 1 km, is kept round a window. It usually holds the first node
// outside on every road, which saves a pass.
const margin = element.PerDegree / 100

// A collector picks out of the files what bears on a window: the nodes in it,
// the roads through those, the restrictions on those, and each road's first node
// beyond. Each step needs the one before. A file in the usual order gives the
// first three in one pass, and any other file is read again.
type collector struct {
	store
	window, padded window
	// bounded is false if the window is the world, when every road is kept.
	bounded bool
	classes map[string]bool
	// merging says that there are several files, which may differ in date.
	merging bool
	// nodeBudget is the most nodes to keep before it is known which lie on roads.
	// If the files have more, overflowed is set, and a later pass fetches those.
	nodeBudget int
	overflowed bool

	// inside and roads, once made, are the ids that ways and relations are tested against.
	inside, roads *flat.Finder
	// stale holds the kinds that were tested against too few ids.
	stale element.Kinds

	fileStats fileStats
}

func newCollector(w window, classes map[string]bool, merging bool) *collector {
	return &collector{
		store: newStore(), window: w, padded: w.padded(2*margin, margin),
		bounded: w != world, classes: classes, merging: merging, nodeBudget: 1 << 23,
	}
}

type scanFunc func(context.Context, element.Request) error

func (c *collector) collect(ctx context.Context, scan scanFunc) error {
	if err := scan(ctx, element.Request{Kinds: element.All, Visit: c.visitFirst}); err != nil {
		return err
	}
	if c.stale&element.Ways != 0 {
		c.ways, c.sideNodes, c.restrictions, c.inside, c.roads, c.stale = nil, nil, nil, nil, nil, 0
		if err := scan(ctx, element.Request{Kinds: element.Ways | element.Relations, Visit: c.visitWaysAndRelations}); err != nil {
			return err
		}
	}
	c.sortNodes()
	c.sortWays()
	if c.stale&element.Relations != 0 {
		c.restrictions, c.roads, c.stale = nil, nil, 0
		if err := scan(ctx, element.Request{Kinds: element.Relations, Visit: c.visitRelations}); err != nil {
			return err
		}
	}
	if err := c.complete(ctx, scan); err != nil {
		return err
	}
	c.sortRestrictions()
	return nil
}

func (c *collector) visitFirst(b *element.Batch) error {
	c.fileStats.add(b)
	for i := range b.Nodes {
		n := &b.Nodes[i]
		if !n.Deleted && !c.padded.contains(n.Coord) {
			continue
		}
		if !c.bounded && !n.Deleted && len(c.nodes) >= c.nodeBudget {
			c.overflowed = true
			continue
		}
		c.addNode(n)
		if c.inside != nil && c.window.contains(n.Coord) && !c.inside.Has(n.ID) {
			c.stale |= element.Ways
		}
	}
	for i := range b.Ways {
		if c.isRoad(&b.Ways[i]) {
			c.fileStats.roads++
		}
	}
	return c.visitWaysAndRelations(b)
}

func (c *collector) isRoad(w *element.Way) bool {
	return !w.Deleted && c.classes[w.Tags.Find("highway")]
}

func (c *collector) isSideRoad(w *element.Way) bool {
	class := w.Tags.Find("highway")
	return class != "" && !c.classes[class] && (class == "service" || class == "busway" || slices.Contains(defaultRoads, class))
}

func (c *collector) visitWaysAndRelations(b *element.Batch) error {
	if c.stale&element.Ways != 0 {
		return nil
	}
	for i := range b.Ways {
		switch w := &b.Ways[i]; {
		case w.Deleted:
			c.ways = flat.Push(c.ways, storedWay{id: w.ID, revision: revisionOf(&w.Meta)})
		case c.isRoad(w) && c.touches(w):
			c.addRoad(w)
			if c.roads != nil && !c.roads.Has(w.ID) {
				c.stale |= element.Relations
			}
		case c.isSideRoad(w) && c.touches(w):
			for _, id := range w.Refs {
				c.sideNodes = flat.Push(c.sideNodes, id)
			}
		}
	}
	return c.visitRelations(b)
}

// touches reports whether a way has a node in the window.
func (c *collector) touches(w *element.Way) bool {
	if !c.bounded || slices.ContainsFunc(w.Coords, c.window.contains) {
		return true
	}
	if c.inside == nil {
		c.inside = new(flat.Finder)
		for i := range c.nodes {
			if c.window.contains(c.nodes[i].Coord) {
				c.inside.IDs = flat.Push(c.inside.IDs, c.nodes[i].id)
			}
		}
		slices.Sort(c.inside.IDs)
	}
	return slices.ContainsFunc(w.Refs, c.inside.Has)
}

func (c *collector) visitRelations(b *element.Batch) error {
	if c.stale != 0 {
		return nil
	}
	for i := range b.Relations {
		r := &b.Relations[i]
		if r.Deleted {
			c.addRestriction(r, roadtags.Free)
		} else if turn := roadtags.ReadRestriction(r.Tags); turn != roadtags.Free && c.concerns(r) {
			c.addRestriction(r, turn)
		}
	}
	return nil
}

// concerns reports whether a relation has a member among the roads that were kept.
func (c *collector) concerns(r *element.Relation) bool {
	if !c.bounded {
		return true
	}
	if c.roads == nil {
		c.roads = new(c.wayFinder())
		slices.Sort(c.roads.IDs)
	}
	return slices.ContainsFunc(r.Members, func(m element.Member) bool { return m.Type == osm.TypeWay && c.roads.Has(m.Ref) })
}
