package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/model"
)

// A solutionSummary is a solution without its lists. Its keys are those of the file.
type solutionSummary struct {
	Output        string       `json:"output"`
	Method        string       `json:"method"`
	Status        string       `json:"status"`
	Signals       int          `json:"signals"`
	Links         int          `json:"links"`
	Cycle         float64      `json:"cycle_s"`
	Lower         float64      `json:"lower"`
	Upper         float64      `json:"upper"`
	Ratio         float64      `json:"ratio"`
	UpperRounded  float64      `json:"upper_rounded"`
	UpperZero     float64      `json:"upper_zero"`
	UpperExisting float64      `json:"upper_existing,omitzero"`
	Gap           float64      `json:"gap"`
	Omega         int          `json:"omega"`
	Seconds       float64      `json:"seconds"`
	Delay         *model.Delay `json:"delay,omitzero"`
}

func summarizeSolution(n *model.Network, s *model.Solution, output string) solutionSummary {
	return solutionSummary{
		Output: output, Method: s.Method, Status: s.Status, Signals: len(s.Offsets), Links: len(n.Links), Cycle: cycleOf(n, s),
		Lower: s.Lower, Upper: s.Upper, Ratio: s.Ratio, UpperRounded: s.UpperRounded, UpperZero: s.UpperZero, UpperExisting: s.UpperExisting,
		Gap: s.Gap, Omega: s.Omega, Seconds: s.Seconds, Delay: s.Delay,
	}
}

func cycleOf(n *model.Network, s *model.Solution) float64 {
	if s.Timing != nil {
		return s.Timing.Cycle
	}
	return n.Cycle
}

func (s solutionSummary) print(w io.Writer) {
	fmt.Fprintf(w, "Solved %s and %s in %.3g s: %s (%s, gap %.1e, ω %d)\n",
		english.Count(s.Signals, "signal"), english.Count(s.Links, "link"), s.Seconds, s.Status, s.Method, s.Gap, s.Omega)
	cost := costFormat(max(s.Upper, s.UpperZero))
	row := func(label, value, remark string) { printRow(w, label, value, remark) }
	row("queue cost at zero offsets", cost(s.UpperZero), "")
	if s.UpperExisting != 0 {
		row("under the existing plan", cost(s.UpperExisting), "")
	}
	row("at these offsets (upper)", cost(s.Upper), change(cmp.Or(s.UpperExisting, s.UpperZero), s.Upper))
	row("proven bound (lower)", cost(s.Lower), "no offsets cost less")
	row("ratio", ratioText(s.Ratio), "lower / upper; 1 is optimal")
	if s.Delay == nil {
		return
	}
	for _, trial := range s.Delay.Cycles {
		remark := ""
		if trial.Cycle == s.Cycle {
			remark = "chosen"
		}
		row(fmt.Sprintf("delay with a %v s cycle", trial.Cycle), fmt.Sprintf("%.1f s", trial.Delay), remark)
	}
	if s.Delay.Existing != 0 {
		row("delay of a trip, existing plan", fmt.Sprintf("%.1f s", s.Delay.Existing), "")
	}
	if s.Delay.After != s.Delay.Before || len(s.Delay.Cycles) == 0 {
		row("delay of a trip, unrefined", fmt.Sprintf("%.1f s", s.Delay.Before), "")
		row("delay of a trip, refined", fmt.Sprintf("%.1f s", s.Delay.After), change(s.Delay.Before, s.Delay.After))
	}
}

func printRow(w io.Writer, label, value, remark string) {
	fmt.Fprintln(w, strings.TrimRight(fmt.Sprintf("  %-30s %10s  %s", label, value, remark), " "))
}

// costFormat gives every cost the decimals that show six digits of the largest.
func costFormat(largest float64) func(float64) string {
	decimals := 0
	if largest > 0 {
		decimals = min(max(5-int(math.Floor(math.Log10(largest))), 0), 12)
	}
	return func(cost float64) string { return strconv.FormatFloat(cost, 'f', decimals, 64) }
}

func ratioText(ratio float64) string { return strconv.FormatFloat(ratio, 'f', 5, 64) }

// change words the difference from one positive figure to another.
func change(from, to float64) string {
	switch {
	case from == 0:
		return ""
	case to > from:
		return fmt.Sprintf("%.1f%% more", 100*(to/from-1))
	}
	return fmt.Sprintf("%.1f%% less", 100*(1-to/from))
}
