package junction

import (
	"fmt"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/internal/geom"
)

// An Edit adds or removes the signal at a node or, if Node is zero, at the node
// nearest to a point.
type Edit struct {
	Origin string
	Node   osm.NodeID
	Point  orb.Point
	Signal bool
}

// applyEdits adds signals, and returns where to remove them. That has to wait
// for the merge, since a junction loses its signal as a whole.
func (p *placer) applyEdits() (removals []spot, err error) {
	if len(p.Edits) == 0 {
		return nil, nil
	}
	spots := p.spotsByID()
	first := map[spot]Edit{}
	for _, e := range p.Edits {
		at, err := p.locate(e, spots)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", e.Origin, err)
		}
		if other, ok := first[at]; ok && other.Signal != e.Signal {
			return nil, fmt.Errorf("%s: this row and %s disagree about one signal; remove one of them", e.Origin, other.Origin)
		}
		first[at] = e
		switch {
		case !e.Signal:
			removals = append(removals, at)
		case at.node == nowhere:
			p.midBlock[at.mark] = true
		default:
			p.signal[at.node] = true
		}
	}
	return removals, nil
}

// spotsByID finds every node and mark. A stop line stands for its junction.
func (p *placer) spotsByID() map[osm.NodeID]spot {
	spots := make(map[osm.NodeID]spot, len(p.Nodes))
	for i, n := range p.Nodes {
		spots[n.ID] = spot{node: i}
	}
	for e := range p.Edges {
		for _, mark := range p.Edges[e].Marks {
			spots[mark.ID] = spot{nowhere, mark.ID}
		}
	}
	for _, h := range p.heads {
		if h.target != nowhere {
			spots[h.ID] = spot{node: h.target}
		}
	}
	return spots
}

func (p *placer) locate(e Edit, spots map[osm.NodeID]spot) (spot, error) {
	if e.Node != 0 {
		at, ok := spots[e.Node]
		if !ok {
			return spot{}, fmt.Errorf("node %d is no intersection or signal in this region; take the id from a template", e.Node)
		}
		return at, nil
	}
	best, least, found := spot{}, p.Reach, false
	try := func(at spot, point orb.Point) {
		if d := geom.Distance(e.Point, point); d <= least {
			best, least, found = at, d, true
		}
	}
	for i, n := range p.Nodes {
		try(spot{node: i}, n.Point)
	}
	for _, h := range p.heads {
		try(spots[h.ID], h.Point)
	}
	if !found {
		return spot{}, fmt.Errorf("no intersection lies within %g m of longitude %g, latitude %g; check their order, or raise --signal-reach",
			p.Reach, e.Point.Lon(), e.Point.Lat())
	}
	return best, nil
}
