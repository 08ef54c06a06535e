package signal

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// A Plan is the sequence of phases at one signal.
type Plan struct {
	ID model.IntersectionID
	// Phases fill the cycle. They may share memory with the network.
	Phases []model.Phase
	// Start is the time from the signal's offset until its first phase starts,
	// in seconds in [0, cycle). It is zero unless the plan is Derived.
	Start float64
	// Derived tells that the network gave the signal no phases.
	Derived bool
}

// All returns a plan for each signal, in the order of the network.
func All(n *model.Network) []Plan {
	approaches := make(map[model.IntersectionID][]*model.Link)
	for i := range n.Links {
		link := &n.Links[i]
		approaches[link.To] = append(approaches[link.To], link)
	}
	var plans []Plan
	for _, node := range n.Intersections {
		if !node.Signal {
			continue
		}
		plan := Plan{Phases: node.Phases}
		if len(node.Phases) == 0 {
			plan = twoPhases(approaches[node.ID], n.Cycle)
		}
		plan.ID = node.ID
		plans = append(plans, plan)
	}
	return plans
}

// A Green is a stretch of the cycle in which a link may go, and the yellow
// after it. Times are in seconds.
type Green struct {
	// Start counts from the signal's offset, and may exceed the cycle.
	Start          float64
	Length, Yellow float64
}

// Greens returns a green for each phase that serves the link.
func (p *Plan) Greens(link model.LinkID) []Green {
	var greens []Green
	start := p.Start
	for _, phase := range p.Phases {
		if phase.Green > 0 && slices.Contains(phase.Links, link) {
			greens = append(greens, Green{Start: start, Length: phase.Green, Yellow: phase.Yellow})
		}
		start += phase.Green + phase.Yellow + phase.AllRed
	}
	return greens
}

// Wrap returns t modulo the period, in [0, period).
func Wrap(t, period float64) float64 {
	t = math.Mod(t, period)
	if t < 0 {
		t += period
	}
	if t >= period { // A tiny negative t rounds up to the period.
		return 0
	}
	return t
}
