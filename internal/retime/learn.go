package retime

import (
	"context"

	"github.com/osmnet/osmnet/internal/delay"
)

// An Observation is what a simulation saw: the mean delay of a trip, and the total on each link, in seconds.
type Observation struct {
	Delay      float64
	LinkDelays []float64
}

func (s *Search) learn(ctx context.Context, existing, modelled delay.Plan, o Options) (delay.Plan, error) {
	return modelled, nil
}
