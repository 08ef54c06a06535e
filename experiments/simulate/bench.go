package simulate

import (
	"context"
	"fmt"
	"math/rand/v2"
)

// A bench runs plans on one stage. Between two runs with the same seed, only the plan differs.
type bench struct {
	stage stage
	// names and timings hold those of each plan. Where offsets depend on the seed, they are zero here.
	names   []string
	timings []timing
}

// trial simulates one plan with one seed.
func (b *bench) trial(ctx context.Context, plan int, seed uint64) (Trial, error) {
	t, err := b.timingOf(ctx, plan, seed)
	if err != nil {
		return Trial{}, err
	}
	o, err := b.stage.run(ctx, fmt.Sprintf("%d-%d", seed, plan), t, seed)
	return Trial{
		Seed: seed, TimeLoss: o.TimeLoss, DepartDelay: o.DepartDelay, Stops: o.Stops, Trips: o.Trips, Finished: o.Finished, Teleports: o.Teleports,
	}, err
}

func (b *bench) timingOf(ctx context.Context, plan int, seed uint64) (t timing, err error) {
	switch t = b.timings[plan]; b.names[plan] {
	case Random:
		random := rand.New(rand.NewPCG(seed, 1))
		t.offsets = make([]float64, len(t.offsets))
		for i := range t.offsets {
			t.offsets[i] = random.Float64()
		}
	case Coordinator:
		t.offsets, err = b.stage.coordinate(ctx, seed)
	}
	return t, err
}
