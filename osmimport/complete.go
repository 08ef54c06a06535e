package osmimport

import (
	"context"
	"slices"

	"github.com/osmnet/osmnet/osmimport/internal/element"
	"github.com/osmnet/osmnet/osmimport/internal/flat"
)

// complete fetches the nodes that are still needed: those over the budget, or
// next to the window but beyond the margin.
func (c *collector) complete(ctx context.Context, scan scanFunc) error {
	if c.merging {
		if err := c.supersede(ctx, scan); err != nil {
			return err
		}
	}
	var wanted flat.Finder
	if c.overflowed {
		for i := range c.ways {
			wanted.IDs = append(flat.Reserve(wanted.IDs, len(c.ways[i].refs)), c.ways[i].refs...)
		}
	} else if !c.padded.covers(c.fileStats.extent.window()) {
		wanted.IDs = c.neighboursLacking()
	}
	slices.Sort(wanted.IDs)
	wanted.IDs = slices.Compact(wanted.IDs)
	if len(wanted.IDs) == 0 {
		return nil
	}
	err := scan(ctx, element.Request{Kinds: element.Nodes, NodeIDs: wanted.IDs, Visit: func(b *element.Batch) error {
		for i := range b.Nodes {
			if n := &b.Nodes[i]; n.Coord != element.Nowhere && wanted.Has(n.ID) {
				c.addNode(n)
			}
		}
		return nil
	}})
	c.sortNodes()
	return err
}

// supersede looks for later copies of what was kept, which may have left the
// window or ceased to be roads.
func (c *collector) supersede(ctx context.Context, scan scanFunc) error {
	c.sortRestrictions()
	nodes, ways := c.nodeFinder(), c.wayFinder()
	restrictions := flat.NewFinder(len(c.restrictions), func(i int) int64 { return c.restrictions[i].id })
	err := scan(ctx, element.Request{Kinds: element.All, Visit: func(b *element.Batch) error {
		for i := range b.Nodes {
			if n := &b.Nodes[i]; n.Coord != element.Nowhere && !c.padded.contains(n.Coord) && nodes.Has(n.ID) {
				c.addNode(n)
			}
		}
		for i := range b.Ways {
			w := &b.Ways[i]
			if k, ok := ways.Find(w.ID); ok && revisionOf(&w.Meta).compare(c.ways[k].revision) > 0 {
				c.ways[k] = storedWay{id: w.ID, revision: revisionOf(&w.Meta)}
			}
		}
		for i := range b.Relations {
			r := &b.Relations[i]
			if k, ok := restrictions.Find(r.ID); ok && revisionOf(&r.Meta).compare(c.restrictions[k].revision) > 0 {
				c.restrictions[k] = storedRestriction{id: r.ID, revision: revisionOf(&r.Meta)}
			}
		}
		return nil
	}})
	c.sortNodes()
	return err
}

// neighboursLacking lists the unknown nodes that follow or precede, on a road, a node in the window.
func (c *collector) neighboursLacking() (ids []int64) {
	nodes := c.nodeFinder()
	for i := range c.ways {
		refs := c.ways[i].refs
		wasKnown, wasInside := true, false
		for k, ref := range refs {
			index, known := nodes.Find(ref)
			inside := known && c.window.contains(c.nodes[index].Coord)
			if inside && !wasKnown {
				ids = append(ids, refs[k-1])
			} else if wasInside && !known {
				ids = append(ids, ref)
			}
			wasKnown, wasInside = known, inside
		}
	}
	return ids
}
