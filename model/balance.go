package model

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/osmnet/osmnet/internal/linalg/balance"
)

const (
	// maxResidual is the imbalance that BalanceFlows may leave, as a share of
	// the largest flow.
	maxResidual = 1e-10
	// maxPasses is how often the mean vehicle may pass one link.
	maxPasses = 10
	// circlingShare is what goes on from a link that was passed more often. A
	// vehicle then passes it at most 1/(1 − circlingShare) = 8 times.
	circlingShare = 0.875
)

// A Balance tells what [Network.BalanceFlows] found. Its lists are in the
// order of the network.
type Balance struct {
	// Trapped links have no way to an exit. Their turns were removed, so
	// traffic ends on the first one that it meets.
	Trapped []LinkID
	// Circling links have a way out, but so slight a one that each would carry
	// more than ten times all the traffic that enters. Their turn ratios were
	// lowered, so that an eighth of their traffic ends on them.
	Circling []LinkID
	// Unreached links get no traffic from any entry, and have flow 0.
	Unreached []LinkID
	// Parts counts the groups of intersections that no link joins to each other.
	Parts int
	// Residual is the largest imbalance of a link, as a share of the largest flow.
	Residual float64
}

// BalanceFlows sets the flow of every link that is no entry to the sum that
// its turns bring, less its sink and plus its source: the balance that precedes
// equation (3) of the paper. A link with a sink, or whose turn ratios sum to less
// than 1, leads out. Where traffic cannot get out, it changes n.Turns as
// [Balance] describes.
func (n *Network) BalanceFlows(ctx context.Context) (Balance, error) {
	v := validator{n, &Index{links: n.linkPositions()}} // Turns name no intersections.
	if err := v.turns(); err != nil {
		return Balance{}, err
	}
	// Much of what follows takes one core, and the parts depend on none of it.
	var parts int
	var counting sync.WaitGroup
	counting.Go(func() { parts = n.parts() })
	defer counting.Wait()

	trapped := not(n.reach(v.index, n.leadOut(v.index), backward))
	n.Turns = slices.DeleteFunc(n.Turns, func(t Turn) bool { return trapped[v.index.Link(t.From)] })

	fed, entering := make([]bool, len(n.Links)), 0.0
	for i := range n.Links {
		l := &n.Links[i]
		if err := within(quantity{"flow_vph", l.entering(), 0, largest}, quantity{"sink_ratio", l.SinkRatio, 0, 1}); err != nil {
			return Balance{}, fmt.Errorf("link %d: %w", l.ID, err)
		}
		fed[i] = l.entering() > 0
		entering += l.entering()
	}
	reached := n.reach(v.index, fed, forward)
	if err := n.solveFlows(ctx, v.index, reached); err != nil {
		return Balance{}, err
	}
	counting.Wait()
	b := Balance{Trapped: n.linkIDs(trapped), Unreached: n.linkIDs(not(reached)), Parts: parts}
	if b.Circling = n.drain(v.index, maxPasses*entering); len(b.Circling) > 0 {
		if err := n.solveFlows(ctx, v.index, reached); err != nil {
			return Balance{}, err
		}
	}
	if b.Residual = n.residual(v.index); !(b.Residual <= maxResidual) {
		return b, fmt.Errorf("the flows balance only to %.1e of the largest; look for a loop that traffic can hardly leave", b.Residual)
	}
	return b, nil
}

// solveFlows solves (I − βᵀ)f = f_entry.
func (n *Network) solveFlows(ctx context.Context, index *Index, reached []bool) error {
	// Links are large, so what each turn needs of them is gathered first.
	demand, staying := make([]float64, len(n.Links)), make([]float64, len(n.Links))
	for i := range n.Links {
		demand[i], staying[i] = n.Links[i].entering(), 1-n.Links[i].SinkRatio
	}
	flows, err := balance.Solve(ctx, demand, func(yield func(balance.Turn) bool) {
		for _, t := range n.Turns {
			// A link that is not reached stays at exactly zero without its turns.
			from, to := index.Link(t.From), index.Link(t.To)
			if reached[from] && t.Ratio > 0 && !yield(balance.Turn{From: from, To: to, Ratio: t.Ratio * staying[to]}) {
				return
			}
		}
	})
	if err != nil {
		return fmt.Errorf("balancing the flows: %w", err)
	}
	for i := range n.Links {
		if l := &n.Links[i]; !l.IsEntry() {
			l.Flow = max(flows[i], 0)
		}
	}
	return nil
}

// drain lets some traffic end on each link whose flow is over the limit.
func (n *Network) drain(index *Index, limit float64) []LinkID {
	over := make([]bool, len(n.Links))
	for i := range n.Links {
		over[i] = n.Links[i].Flow > limit
	}
	for i := range n.Turns {
		if t := &n.Turns[i]; over[index.Link(t.From)] {
			t.Ratio *= circlingShare
		}
	}
	return n.linkIDs(over)
}

// inflows returns the flow that the turns, its sink and its source leave each link with.
func (n *Network) inflows(index *Index) []float64 {
	inflows := make([]float64, len(n.Links))
	for _, t := range n.Turns {
		inflows[index.Link(t.To)] += t.Ratio * n.Links[index.Link(t.From)].Flow
	}
	for i := range n.Links {
		inflows[i] = inflows[i]*(1-n.Links[i].SinkRatio) + n.Links[i].SourceFlow
	}
	return inflows
}

func (n *Network) largestFlow() float64 {
	var flow float64
	for i := range n.Links {
		flow = max(flow, n.Links[i].Flow)
	}
	return flow
}

func (n *Network) residual(index *Index) float64 {
	var worst float64
	for i, inflow := range n.inflows(index) {
		if l := &n.Links[i]; !l.IsEntry() {
			worst = max(worst, math.Abs(l.Flow-inflow))
		}
	}
	if worst == 0 {
		return 0
	}
	return worst / n.largestFlow()
}
