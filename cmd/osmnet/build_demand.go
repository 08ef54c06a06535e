package main

import (
	"io"
	"strings"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// printDemand says how a build's traffic came about, and what in it is made up.
func printDemand(w io.Writer, n *model.Network, s *scenario.Summary) {
	if s.SourceFlow > 0 {
		printField(w, "internal trips", "%.0f veh/h begin inside the region", s.SourceFlow)
	}
	if s.Counts != nil {
		printCounts(w, s.Counts)
	}
	if s.Load != nil {
		printField(w, "load", "%.2f at the busy signals (85th percentile), with the trips × %.3g", s.Load.Saturation, s.Load.Factor)
	}
	printSynthetic(w, n.Origins(), s)
}

func printCounts(w io.Writer, fit *scenario.CountFit) {
	const mostListed = 10
	printField(w, "counts", "%d of %d matched to roads", len(fit.Matched), len(fit.Matched)+len(fit.Unmatched))
	for _, c := range fit.Unmatched[:min(len(fit.Unmatched), mostListed)] {
		printField(w, "  unmatched", "%s: %s", c.Origin, c.Reason)
	}
	if more := len(fit.Unmatched) - mostListed; more > 0 {
		printField(w, "  unmatched", "%d more; --json lists all", more)
	}
	printField(w, "  fit", "GEH under 5 at %.0f%%, median %.1f", 100*fit.Fit.Good, fit.Fit.MedianGEH)
	if out := fit.HeldOut; out != nil {
		printField(w, "  held out", "cross-validated median error a factor of %.2f; GEH under 5 at %.0f%%, median %.1f", out.MedianFactor, 100*out.Good, out.MedianGEH)
	} else {
		printField(w, "  held out", "one site is too few to cross-validate")
	}
}

func printSynthetic(w io.Writer, o model.Origins, s *scenario.Summary) {
	label := "synthetic"
	say := func(applies bool, text string) {
		if applies {
			printField(w, label, "%s", text)
			label = ""
		}
	}
	switch {
	case o.Signals == model.Synthetic && s.Signals == s.Intersections:
		say(true, "signals: every intersection is a signal; --preset city takes them from the map")
	case o.Signals == model.Synthetic:
		say(s.Signals > 0, "signals: placed by rule, not from the map; --signals-csv corrects them")
	}
	var demand []string
	if o.Flows == model.Synthetic {
		demand = append(demand, "flows")
	}
	if o.Turns == model.Synthetic {
		demand = append(demand, "turns")
	}
	say(demand != nil, "demand: "+strings.Join(demand, " and ")+" are made up; --counts fits them to real traffic")
	say(o.Greens == model.Synthetic && s.Signals > 0, "greens: set by rule, not the street's; --greens-csv gives measured ones")
}
