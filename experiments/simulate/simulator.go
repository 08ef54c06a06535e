package simulate

import (
	"context"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/machine/sumorun"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// Simulator returns one for [osmnet.RetimeSettings] that runs, in SUMO, the
// scenario that a network was imported from.
func Simulator(ctx context.Context, n *model.Network) (osmnet.Simulator, error) {
	scenario, err := sumorun.Open(ctx, n)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, s *model.Solution, seed int) (osmnet.Observation, error) {
		t, err := signal.Join(n, s)
		if err != nil {
			return osmnet.Observation{}, err
		}
		outcome, delays, err := scenario.Observe(ctx, t.Network, t.Offsets, uint64(seed))
		return osmnet.Observation{Delay: outcome.TimeLoss, LinkDelays: delays}, err
	}, nil
}
