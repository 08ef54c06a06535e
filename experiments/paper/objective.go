package paper

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// ObjectiveRatioRounded returns the ratio of the best plain rounding in zᴴWz, the
// objective that the paper's relaxation maximises: the value reached over its
// bound. It is zero until [Study.Run] has solved the row.
func (r *Row) ObjectiveRatioRounded() float64 {
	if r.ceiling <= r.Lower {
		return 0
	}
	return (r.ceiling - max(r.UpperRounded, r.Upper)) / (r.ceiling - r.Lower)
}

// findCeiling builds the row's network again, since a sweep stores only results.
func (r *Row) findCeiling(ctx context.Context) error {
	network, _, err := scenario.Build(ctx, r.Graph, r.Scenario)
	if err != nil {
		return err
	}
	queues, err := model.NewQueueMatrix(network)
	if err != nil {
		return err
	}
	r.ceiling = floats.Sum(queues.Ceiling())
	return nil
}
