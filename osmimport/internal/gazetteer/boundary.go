package gazetteer

import (
	"context"
	"maps"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// borders holds the ways of some boundaries, and the positions of their nodes.
type borders struct {
	ways  map[int64][]int64
	nodes map[int64]element.Coord
}

// drawBoundaries gives a shape and a centre to each boundary that is whole in the map.
func drawBoundaries(ctx context.Context, scan Scan, entries []*Entry) error {
	b := borders{map[int64][]int64{}, map[int64]element.Coord{}}
	for _, e := range entries {
		for _, m := range e.members {
			b.ways[m.Ref] = nil
		}
	}
	if len(b.ways) == 0 {
		return nil
	}
	if err := scan(ctx, element.Request{Kinds: element.Ways, Visit: b.visitWays}); err != nil {
		return err
	}
	if err := scan(ctx, element.Request{Kinds: element.Nodes, NodeIDs: slices.Sorted(maps.Keys(b.nodes)), Visit: b.visitNodes}); err != nil {
		return err
	}
	for _, e := range entries {
		if e.Shape = b.shape(e.members); e.Shape != nil {
			e.Center, _ = planar.CentroidArea(e.Shape)
		}
	}
	return nil
}

func (b borders) visitWays(batch *element.Batch) error {
	for _, w := range batch.Ways {
		if _, wanted := b.ways[w.ID]; !wanted || w.Deleted {
			continue
		}
		b.ways[w.ID] = slices.Clone(w.Refs)
		for k, node := range w.Refs {
			if k < len(w.Coords) && w.Coords[k] != element.Nowhere {
				b.nodes[node] = w.Coords[k]
			} else if _, known := b.nodes[node]; !known {
				b.nodes[node] = element.Nowhere
			}
		}
	}
	return nil
}

func (b borders) visitNodes(batch *element.Batch) error {
	for i := range batch.Nodes {
		n := &batch.Nodes[i]
		if _, wanted := b.nodes[n.ID]; wanted && !n.Deleted && n.Coord != element.Nowhere {
			b.nodes[n.ID] = n.Coord
		}
	}
	return nil
}

// shape returns nil if any part is missing.
func (b borders) shape(members []element.Member) (shape orb.MultiPolygon) {
	var outer, inner []int64
	for _, m := range members {
		if m.Role == "inner" || m.Role == "enclave" {
			inner = append(inner, m.Ref)
		} else {
			outer = append(outer, m.Ref)
		}
	}
	parts, whole := b.rings(outer)
	holes, wholeHoles := b.rings(inner)
	if !whole || !wholeHoles {
		return nil
	}
	for _, ring := range parts {
		part := orb.Polygon{ring}
		for _, hole := range holes {
			if planar.RingContains(ring, hole[0]) && planar.RingContains(ring, hole[len(hole)/2]) {
				part = append(part, hole)
			}
		}
		shape = append(shape, part)
	}
	return shape
}

// rings joins ways, in any order and direction, and reports whether all close.
func (b borders) rings(ways []int64) (rings []orb.Ring, whole bool) {
	ways = slices.Compact(slices.Sorted(slices.Values(ways)))
	ending, used := map[int64][]int64{}, map[int64]bool{}
	for _, way := range ways {
		nodes := b.ways[way]
		if len(nodes) < 2 || slices.ContainsFunc(nodes, func(node int64) bool { return b.nodes[node] == element.Nowhere }) {
			return nil, false
		}
		for _, end := range []int64{nodes[0], nodes[len(nodes)-1]} {
			ending[end] = append(ending[end], way)
		}
	}
	for _, way := range ways {
		if used[way] {
			continue
		}
		start := b.ways[way][0]
		ring := orb.Ring{b.nodes[start].Point()}
		for at := start; len(ring) == 1 || at != start; {
			next := slices.IndexFunc(ending[at], func(way int64) bool { return !used[way] })
			if next < 0 {
				return nil, false
			}
			nodes := slices.Clone(b.ways[ending[at][next]])
			if used[ending[at][next]] = true; nodes[0] != at {
				slices.Reverse(nodes)
			}
			for _, at = range nodes[1:] {
				ring = append(ring, b.nodes[at].Point())
			}
		}
		rings = append(rings, ring)
	}
	return rings, true
}
