package osmnet

import (
	"cmp"
	"context"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// An Evaluation tells how good a plan is.
type Evaluation struct {
	// Cost is the plan's queue cost ΣQ², in vehicles squared. It is proven that
	// under the plan's cycles and greens no offsets cost less than Lower.
	Cost  float64 `json:"cost"`
	Lower float64 `json:"lower"`
	// MostCut is the largest share of Cost that other offsets could save.
	MostCut float64 `json:"most_cut"`
	// Delay, in seconds, and Stops are those of a mean trip. They are estimates
	// from a model of flow profiles, which the proof does not cover.
	Delay float64 `json:"delay_s"`
	Stops float64 `json:"stops"`
	// LaneGroups lists those in which traffic waits, in the order of the links.
	LaneGroups []LaneGroupFigures `json:"lane_groups"`
}

// LaneGroupFigures describe the traffic of one lane group.
type LaneGroupFigures struct {
	Link         model.LinkID         `json:"link"`
	Intersection model.IntersectionID `json:"intersection"`
	// Kinds are those of its movements.
	Kinds   []model.Kind  `json:"kinds"`
	Control model.Control `json:"control"`
	// Flow and Capacity are in vehicles an hour, and Saturation is their ratio
	// in its most loaded lane. Over 1, the queue grows for as long as the demand lasts.
	Flow       float64 `json:"flow_vph"`
	Capacity   float64 `json:"capacity_vph"`
	Saturation float64 `json:"degree_of_saturation"`
	// Delay, in seconds, and Stops are those of a mean vehicle. Delay includes
	// what the group's queue costs the traffic that it blocks.
	Delay float64 `json:"delay_s"`
	Stops float64 `json:"stops"`
	// Queue is the longest of a mean cycle, in vehicles over all its lanes.
	Queue float64 `json:"queue"`
}

// Evaluate judges a solution of n or, if that is nil, the network's existing
// plan, in which a signal that states no offset has 0. Where no proof comes
// with the plan, it solves the relaxation by the settings.
func Evaluate(ctx context.Context, n *model.Network, solution *model.Solution, s Settings) (*Evaluation, error) {
	t, err := signal.Join(n, solution)
	if err != nil {
		return nil, err
	}
	p := newProblem(t.Network, t.Queues)
	e := &Evaluation{Cost: t.Queues.Cost(t.Offsets)}
	if solution != nil && p.checkBound(solution) == nil {
		e.Lower = solution.Lower
	} else {
		s.Rounds, s.NoPolish = 1, true // Only the bound is wanted.
		result, err := Minimize(ctx, p.m, s)
		if err != nil {
			return nil, err
		}
		e.Lower = result.Bound
	}
	e.Lower = min(max(e.Lower, 0), e.Cost)
	e.MostCut = 1 - p.ratio(e.Lower, e.Cost)

	m, err := delay.New(t.Network)
	if err != nil {
		return nil, err
	}
	traffic := m.Run(m.Plan(t.Offsets))
	e.Delay = traffic.Delay()
	for i, f := range traffic.Groups() {
		if f.Flow > 0 {
			e.Stops += m.PerTrip(f.Stops)
			e.LaneGroups = append(e.LaneGroups, describeGroup(m.Layout, &m.Groups[i], f))
		}
	}
	return e, nil
}

func describeGroup(l *signal.Layout, g *signal.Group, f delay.Figures) LaneGroupFigures {
	const secondsPerHour = 3600
	link := &l.Network.Links[g.Link]
	d := LaneGroupFigures{
		Link: link.ID, Intersection: link.To, Flow: g.Flow, Capacity: f.Capacity * secondsPerHour,
		Saturation: f.Saturation(), Delay: f.Held / f.Flow, Stops: f.Stops / f.Flow, Queue: f.Queue,
	}
	strictness := []model.Control{model.Free, model.GiveWay, model.Stop, model.Signal}
	for _, m := range l.Movements[g.First:g.End] {
		if !slices.Contains(d.Kinds, m.Kind) {
			d.Kinds = append(d.Kinds, m.Kind)
		}
		if cmp.Less(slices.Index(strictness, d.Control), slices.Index(strictness, m.Control)) {
			d.Control = m.Control
		}
	}
	return d
}
