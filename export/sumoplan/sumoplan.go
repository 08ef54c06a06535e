// Package sumoplan hands a plan back to the SUMO scenario that its network was
// imported from, as an additional file to load after the scenario's own.
package sumoplan

import (
	"io"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// Write writes a fixed-time program for each signal, with the scenario's own
// phases at the durations and offsets of s. If s is nil, it writes the existing
// plan. An actuated signal whose timing is unchanged is left out, and so stays actuated.
func Write(w io.Writer, n *model.Network, s *model.Solution) error {
	timed, err := signal.Join(n, s)
	if err != nil {
		return err
	}
	return sumoxml.WritePlan(w, n, timed.Network, timed.Offsets)
}
