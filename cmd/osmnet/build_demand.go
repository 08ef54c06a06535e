package main

import (
	"io"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// printDemand says how a build's traffic came about.
func printDemand(w io.Writer, _ *model.Network, s *scenario.Summary) {
	if s.SourceFlow > 0 {
		printField(w, "inner trips", "%.0f veh/h begin inside the region", s.SourceFlow)
	}
	if s.Load != nil {
		printField(w, "load", "%.2f at the busy signals (85th percentile), with all flows × %.3g", s.Load.Saturation, s.Load.Factor)
	}
}
