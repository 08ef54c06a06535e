package osmnet

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/retime"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// anchor settles what the queue cost leaves open: the common shift of each
// group of signals that nothing ties to the source. Such a group stays as near
// to its existing offsets as it can, and a lone signal keeps its own. One on
// half the cycle of its neighbours then moves to where it causes least delay.
func (p *problem) anchor(offsets, existing []float64) error {
	groups := p.freeGroups()
	for _, group := range groups {
		var pull complex128
		for _, i := range group {
			pull += cmplx.Rect(1, 2*math.Pi*(existing[i]-offsets[i]))
		}
		for _, i := range group {
			offsets[i] = signal.Wrap(offsets[i]+cmplx.Phase(pull)/(2*math.Pi), 1)
		}
		if len(group) == 1 {
			offsets[group[0]] = existing[group[0]]
		}
	}
	if !slices.ContainsFunc(p.network.Intersections, func(x model.Intersection) bool { return x.Cycle != 0 }) {
		return nil
	}
	m, err := delay.New(p.network)
	if err != nil {
		return err
	}
	plan := m.Plan(offsets)
	groups = slices.DeleteFunc(groups, func(group []int) bool { return !plan[group[0]].Twice })
	placed := fractions(m.Solution(retime.Place(m, plan, groups)))
	for _, i := range slices.Concat(groups...) {
		offsets[i] = placed[i]
	}
	return nil
}

// freeGroups returns the connected parts of the matrix, but for that of the source.
func (p *problem) freeGroups() (groups [][]int) {
	neighbours := make([][]int, p.m.Size)
	for _, e := range p.m.Entries {
		if e.Row != e.Col && e.Value != 0 {
			neighbours[e.Row], neighbours[e.Col] = append(neighbours[e.Row], e.Col), append(neighbours[e.Col], e.Row)
		}
	}
	seen := make([]bool, p.m.Size)
	for first := p.m.Size - 1; first >= 0; first-- {
		if seen[first] {
			continue
		}
		seen[first] = true
		group := []int{first}
		for k := 0; k < len(group); k++ {
			for _, i := range neighbours[group[k]] {
				if !seen[i] {
					seen[i], group = true, append(group, i)
				}
			}
		}
		groups = append(groups, group)
	}
	return groups[1:]
}

// compareWithExisting records how the network's existing plan does, if it has one.
func (r *solved) compareWithExisting(n *model.Network) error {
	offsets, ok := n.ExistingOffsets()
	if !ok {
		return nil
	}
	var err error
	if r.UpperExisting, err = r.existingCost(n, r.Timing); err != nil {
		return err
	}
	if r.Delay != nil && r.Delay.Existing == 0 {
		m, err := delay.New(n)
		if err != nil {
			return err
		}
		r.Delay.Existing = m.Run(m.Plan(offsets)).Delay()
	}
	return nil
}

// existingCost returns the queue cost of the existing plan of n, of which p is the problem under a timing.
func (p *problem) existingCost(n *model.Network, timing *model.Timing) (cost float64, err error) {
	b := p.b
	if timing != nil {
		if b, err = model.NewQueueMatrix(n); err != nil {
			return 0, err
		}
	}
	offsets, _ := n.ExistingOffsets()
	return b.Cost(offsets), nil
}
