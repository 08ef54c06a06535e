package sweep

import (
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/model"
)

// Delays compare a case's plan with its baseline. They are those of a mean
// trip, in seconds, in a model of flow profiles that the proof does not cover.
type Delays struct {
	// Existing says that the baseline is the network's existing plan. Otherwise
	// it is the network's greens at zero offsets.
	Existing bool    `json:"existing"`
	Baseline float64 `json:"baseline_s"`
	Plan     float64 `json:"plan_s"`
}

// SavedPercent is negative if the plan is worse than the baseline.
func (d Delays) SavedPercent() float64 {
	if d.Baseline == 0 {
		return 0
	}
	return 100 * (d.Baseline - d.Plan) / d.Baseline
}

func hasDelays(rows []Row) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return r.Delay != nil })
}

// A baseline is what the cases of one network share of their delays.
type baseline struct {
	Delays
	model *delay.Model
}

func newBaseline(n *model.Network) (baseline, error) {
	m, err := delay.New(n)
	if err != nil {
		return baseline{}, err
	}
	offsets, existing := n.ExistingOffsets()
	return baseline{Delays{Existing: existing, Baseline: m.Run(m.Plan(offsets)).Delay()}, m}, nil
}

// compare returns the delays with that of a solution of the baseline's network.
func (b baseline) compare(s *model.Solution) (*Delays, error) {
	if s.Timing != nil {
		timed, err := b.model.Network.WithTiming(s.Timing)
		if err != nil {
			return nil, err
		}
		if b.model, err = delay.New(timed); err != nil {
			return nil, err
		}
	}
	offsets, err := s.OffsetsFor(b.model.Network)
	if err != nil {
		return nil, err
	}
	b.Plan = b.model.Run(b.model.Plan(offsets)).Delay()
	return &b.Delays, nil
}
