package simulate

import (
	"context"

	"github.com/osmnet/osmnet/internal/machine/sumoprog"
)

// ErrNoSUMO means that SUMO or a part of it could not be found.
var ErrNoSUMO = sumoprog.ErrMissing

// programs holds what a comparison runs.
type programs struct{ sumo, coordinator sumoprog.Program }

func findPrograms(ctx context.Context) (p programs, err error) {
	if p.sumo, err = sumoprog.Find(ctx, "sumo"); err == nil {
		p.coordinator, err = sumoprog.Find(ctx, "tlsCoordinator.py")
	}
	return p, err
}
