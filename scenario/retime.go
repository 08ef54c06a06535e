package scenario

import (
	"iter"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario/internal/timing"
)

// Retime returns plans for another cycle, in seconds, for [model.Network.WithTiming].
// Each signal that has phases keeps them, with their yellow and all-red, and
// its greens are shared anew by flow. The least greens and the saturation flow
// are those of [model.Network.Traffic].
//
// If the cycle cannot hold some signal's phases, the error is a [*ShortCycleError].
func Retime(n *model.Network, cycle float64) (*model.Timing, error) {
	o := CityOptions()
	o.Cycle = cycle
	if err := o.Validate(); err != nil {
		return nil, err
	}
	t := n.Traffic.OrDefaults()
	o.MinGreen, o.Walk, o.SaturationFlow = t.MinGreen, t.Walk, t.SaturationFlow
	return newPlanner(n, &o).retime(cycle)
}

// A ShortCycleError says that a cycle cannot hold the phases of a signal: Cycle
// was asked for, and Intersection needs Least for its number of Phases.
type ShortCycleError = signal.ShortCycleError

// A planner times the signals of a network whose flows are known.
type planner struct {
	*Options
	network *model.Network
	index   *model.Index
}

func newPlanner(n *model.Network, o *Options) *planner { return &planner{o, n, model.NewIndex(n)} }

func (p *planner) link(id model.LinkID) *model.Link { return &p.network.Links[p.index.Link(id)] }

func (p *planner) retime(cycle float64) (*model.Timing, error) {
	t := &model.Timing{Cycle: cycle}
	short := &ShortCycleError{Cycle: cycle, Least: cycle}
	for i := range p.network.Intersections {
		x := &p.network.Intersections[i]
		if !x.Signal || len(x.Phases) == 0 {
			continue
		}
		phases := slices.Clone(x.Phases)
		if least := p.shareGreen(phases, cycle); least > short.Least {
			short.Least, short.Intersection, short.Phases = least, x.ID, len(phases)
		}
		t.Plans = append(t.Plans, model.Plan{ID: x.ID, Phases: phases})
	}
	if short.Least > cycle {
		return nil, short
	}
	return t, nil
}

// shareGreen sets the greens of phases, and returns the least cycle that holds them.
func (p *planner) shareGreen(phases []model.Phase, cycle float64) (least float64) {
	// A trickle for every phase makes empty streets share alike.
	const trickle = 1e-9
	demands := make([]timing.Demand, len(phases))
	green := cycle
	for i, phase := range phases {
		demands[i] = timing.Demand{Load: p.load(phase.Links) + trickle, Least: p.MinGreen}
		if len(phase.Links) == 0 {
			demands[i] = timing.Demand{Least: p.Walk}
		}
		green -= phase.Yellow + phase.AllRed
		least += demands[i].Least + phase.Yellow + phase.AllRed
	}
	for i, seconds := range timing.Greens(demands, green) {
		phases[i].Green = seconds
	}
	return least
}

// load returns the highest ratio of flow to saturation flow among some links.
func (p *planner) load(links []model.LinkID) float64 {
	var load float64
	for l, flow := range p.roads(links) {
		load = max(load, flow/p.saturation(l))
	}
	return load
}

func (p *planner) saturation(l *model.Link) float64 {
	return p.SaturationFlow * float64(max(l.Lanes, 1))
}

// roads yields one link for each road among some links, with the flow of it
// and its copies together, since they share its lanes.
func (p *planner) roads(links []model.LinkID) iter.Seq2[*model.Link, float64] {
	return func(yield func(*model.Link, float64) bool) {
		for i, id := range links {
			l := p.link(id)
			isCopy := func(other model.LinkID) bool { return sameRoad(l.Geometry, p.link(other).Geometry) }
			if slices.ContainsFunc(links[:i], isCopy) {
				continue
			}
			flow := l.Flow
			for _, other := range links[i+1:] {
				if isCopy(other) {
					flow += p.link(other).Flow
				}
			}
			if !yield(l, flow) {
				return
			}
		}
	}
}
