package timing

import (
	"cmp"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// Retime shares a cycle anew among the phases of each plan that runs in one
// ring on the common cycle. The error is a [*signal.ShortCycleError].
func (p Planner) Retime(cycle float64) (*model.Timing, error) {
	t := &model.Timing{Cycle: cycle}
	short := &signal.ShortCycleError{Cycle: cycle, Least: cycle}
	for i := range p.Network.Intersections {
		x := &p.Network.Intersections[i]
		hasRings := slices.ContainsFunc(x.Phases, func(phase model.Phase) bool { return phase.Ring != x.Phases[0].Ring })
		if !x.Signal || len(x.Phases) == 0 || x.Cycle != 0 || hasRings {
			continue
		}
		if least := p.leastCycle(x.Phases); least > short.Least {
			short.Least, short.Intersection, short.Phases = least, x.ID, len(x.Phases)
		}
		t.Plans = append(t.Plans, model.Plan{ID: x.ID, Phases: p.share(x.Phases, cycle)})
	}
	if short.Least > cycle {
		return nil, short
	}
	return t, nil
}

func isForPedestrians(phase *model.Phase) bool {
	return len(phase.Links)+len(phase.Protected)+len(phase.Permitted) == 0
}

func (p Planner) leastGreen(phase *model.Phase) float64 {
	usual := p.Network.Traffic.OrDefaults()
	switch {
	case phase.Fixed:
		return phase.Green
	case isForPedestrians(phase):
		return cmp.Or(phase.MinGreen, usual.Walk)
	}
	return cmp.Or(phase.MinGreen, usual.MinGreen)
}

func (p Planner) leastCycle(phases []model.Phase) (seconds float64) {
	for i := range phases {
		seconds += p.leastGreen(&phases[i]) + phases[i].Yellow + phases[i].AllRed
	}
	return seconds
}

// share returns the phases with greens that fill a cycle.
func (p Planner) share(phases []model.Phase, cycle float64) []model.Phase {
	// A trickle for every phase makes empty streets share alike.
	const trickle = 1e-9
	demands, green := make([]Demand, len(phases)), cycle
	for i, load := range p.loads(phases) {
		phase := &phases[i]
		if demands[i].Least = p.leastGreen(phase); !phase.Fixed && !isForPedestrians(phase) {
			demands[i].Load = load + trickle
		}
		green -= phase.Yellow + phase.AllRed
	}
	phases = slices.Clone(phases)
	for i, seconds := range Greens(demands, green) {
		phases[i].Green = seconds
	}
	return phases
}

// loads returns the highest load that each phase must serve. A lane group that
// several phases name counts for the last that protects it, if any does.
func (p Planner) loads(phases []model.Phase) []float64 {
	loads, serving := make([]float64, len(phases)), map[int]int{}
	groupOf := func(id model.MovementID) int { return p.Movements[p.Stated(id)].Group }
	for i := range phases {
		for _, id := range phases[i].Links {
			loads[i] = max(loads[i], p.linkLoad(p.Index.Link(id)))
		}
		for _, id := range phases[i].Permitted {
			serving[groupOf(id)] = i
		}
	}
	for i := range phases {
		for _, id := range phases[i].Protected {
			serving[groupOf(id)] = i
		}
	}
	for g, i := range serving {
		loads[i] = max(loads[i], p.groupLoad(g))
	}
	return loads
}

// Capacity returns what a group can discharge under some phases, in vehicles an hour.
func (p Planner) Capacity(group int, plan model.Plan) float64 {
	g := &p.Groups[group]
	var green float64
	for _, span := range p.Lights(g.First, plan) {
		if span.Light.IsGreen() {
			green += span.End - span.Start
		}
	}
	return g.SaturationFlow * green / plan.Cycle
}

// Lights returns what a plan of the network shows a movement.
func (p Planner) Lights(movement int, plan model.Plan) []model.Span {
	m, id := &p.Movements[movement], model.MovementID(signal.None)
	if m.Stated != nil {
		id = m.Stated.ID
	}
	return plan.Lights(p.Network.Links[m.From].ID, id)
}
