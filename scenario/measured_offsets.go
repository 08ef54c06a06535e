package scenario

import (
	"cmp"
	"fmt"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// measureOffsets gives signals the offsets of the existing plan. It takes the
// times from those at which measured greens begin, by intersection.
func (b *builder) measureOffsets(starts map[int]float64) error {
	if len(b.Measured.Offsets) == 0 {
		return nil
	}
	n := b.network
	signals, missing := map[model.IntersectionID]int{}, 0
	for i := range n.Intersections {
		if x := &n.Intersections[i]; x.Signal {
			signals[x.ID] = i
			for _, node := range x.Nodes {
				signals[model.IntersectionID(node)] = i
			}
			missing++
		}
	}
	seen := firstOrigins[int]{}
	for _, o := range b.Measured.Offsets {
		at, ok := signals[o.Intersection]
		if !ok {
			return fmt.Errorf("%s: the network has no signal at node %d; add one with a signals file, or %s", o.Origin, o.Intersection, freshTemplate)
		}
		if err := cmp.Or(seen.add(at, o.Origin), b.inCycle("offset", o.Offset)); err != nil {
			return fmt.Errorf("%s: %w", o.Origin, err)
		}
		n.Intersections[at].Offset = new(signal.Wrap(o.Offset+starts[at], n.Cycle))
		missing--
	}
	if missing > 0 {
		b.warnf("no existing offset is given for %s, where it counts as zero", english.Count(missing, "signal"))
	}
	return nil
}
