package sumorun

import (
	"context"
	"os"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
	"github.com/osmnet/osmnet/model"
)

// Observe is like [Scenario.Run] in a temporary folder, and also returns the
// seconds that all vehicles lost on each link, or waiting to set off on it.
func (s *Scenario) Observe(ctx context.Context, timed *model.Network, offsets []float64, seed uint64) (Outcome, []float64, error) {
	dir, err := os.MkdirTemp("", "osmnet-")
	if err != nil {
		return Outcome{}, nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // Nothing can be done about a temporary folder that stays.
	const edgesFile = "edges.xml"
	outcome, err := s.Run(ctx, dir, timed, offsets, seed, "--edgedata-output", edgesFile)
	if err != nil {
		return Outcome{}, nil, err
	}
	lost := outcome.waits
	err = Job{Dir: dir, prefix: s.prefixInto(dir)}.readAndRemove(ctx, edgesFile, "edge", func(e *sumoxml.Element) { lost[e.Text("id")] += e.Time("timeLoss", 0) })
	delays := make([]float64, len(s.network.Links))
	for i := range delays {
		delays[i] = lost[s.network.Links[i].Ref]
	}
	return outcome, delays, err
}
