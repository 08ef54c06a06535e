package osmimport

import (
	"context"
	"fmt"

	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// Extent returns the box that a file covers: the one in its header, which is
// read at once, or else the smallest box round its nodes.
func Extent(ctx context.Context, path string) (Box, error) {
	in, err := openInputs(ctx, []string{path}, Options{})
	if err != nil {
		return Box{}, err
	}
	defer in.close()
	header, err := in.sources[0].Scan(ctx, element.Request{}, nil)
	if err != nil {
		return Box{}, err
	}
	declared := Box{header.Bound.Left(), header.Bound.Bottom(), header.Bound.Right(), header.Bound.Top()}
	if declared.Validate() == nil && declared.window() != world {
		return declared, nil
	}
	var c fileStats
	if err := in.scan(ctx, element.Request{Kinds: element.All, Visit: func(b *element.Batch) error {
		c.add(b)
		return nil
	}}); err != nil {
		return Box{}, err
	}
	if c.extent == (extent{}) {
		return Box{}, fmt.Errorf("%s has no nodes, so no extent; download it again", path)
	}
	return c.extent.window().box(), nil
}

// A fileStats describes files as a whole.
type fileStats struct {
	extent                 extent
	nodes, ways, relations int
	// roads counts the ways of the chosen classes, and deleted the deleted nodes.
	roads, deleted int
}

func (c *fileStats) add(b *element.Batch) {
	c.nodes += len(b.Nodes)
	c.ways += len(b.Ways)
	c.relations += len(b.Relations)
	for i := range b.Nodes {
		if n := &b.Nodes[i]; n.Deleted {
			c.deleted++
		} else if n.Coord != element.Nowhere {
			c.extent.add(n.Coord)
		}
	}
	for i := range b.Ways {
		if w := &b.Ways[i]; len(w.Coords) > 0 && w.Tags.HasTag("highway") {
			for _, coord := range w.Coords {
				if coord != element.Nowhere {
					c.extent.add(coord)
				}
			}
		}
	}
}
