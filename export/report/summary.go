package report

import (
	"cmp"
	"math"
	"strings"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
)

// summary is the part of the page that needs no script, with its figures put into words.
type summary struct {
	Title       string
	Attribution string
	// FromOSM tells whether the attribution should link to OpenStreetMap's terms.
	FromOSM bool
	Facts   []fact
	// Trips is nil for a network too large for the delay model.
	Trips  *trips
	Inputs []input
	// Synthetic tells that some input is.
	Synthetic bool
	// Result is nil without a solution.
	Result *result
	// Baseline names the plan before, which costs CostBefore.
	Baseline, CostBefore string
	HasOffsets           bool
	// DerivedPlans is the notice about signals that have no phases of their own.
	DerivedPlans string
	Dropped      []fact
	Origin       []fact
}

type fact struct{ Label, Value string }

type result struct {
	// Change is that of the cost from the baseline, such as "62% lower", or empty.
	Change string
	Bars   []bar
	// MostSaving is the share of the cost that other offsets could save at most. It
	// is empty if the bounds of the file do not fit its offsets.
	MostSaving string
	// Stopped says why the solver did not finish, if it did not.
	Stopped string
	// ForDelay tells that the plan was chosen for delay, and Retimed that it has its own cycles or greens.
	ForDelay, Retimed bool
}

type bar struct{ Class, Label, Value, Width string }

func newSummary(st *study.Study, outcomes []study.Outcome) summary {
	sc, n := st.Scene, st.Network
	entries := 0
	for i := range n.Links {
		if n.Links[i].IsEntry() {
			entries++
		}
	}
	before := sc.Before.Queues.Cost(sc.Before.Offsets)
	s := summary{
		Title:       title(n.Provenance),
		Attribution: n.Provenance.Attribution,
		FromOSM:     strings.Contains(n.Provenance.Attribution, "© OpenStreetMap"),
		Facts: []fact{
			{"Intersections", count(len(n.Intersections))}, {"Signals", count(len(sc.Offsets))}, {"Cycle", cycles(st.Last())},
			{"Links", count(len(n.Links))}, {"Entries", count(entries)}, {"Dropped parts", count(len(n.Dropped))},
		},
		Baseline:     cmp.Or(text.If(sc.HasExisting, "the existing plan"), "zero offsets"),
		CostBefore:   figure(before),
		HasOffsets:   sc.HasOffsets(),
		DerivedPlans: st.Layout.Deviation().String(),
		Trips:        newTrips(outcomes),
		Inputs:       inputs(sc.Original),
		Synthetic:    study.Caveat(sc.Original) != "",
		Dropped:      droppedByReason(n),
		Origin:       origin(sc),
	}
	if sc.Solution != nil {
		s.Result = newResult(sc, st.Plans[0].Name, before)
	}
	return s
}

var stopReasons = map[string]string{
	"time_limit":  "The solver ran out of time",
	"interrupted": "The solver was interrupted",
	"stalled":     "The solver stopped short of its tolerance",
}

// newResult takes the cost from the offsets, not from the file, where it may be stale.
func newResult(sc *scene.Scene, baseline string, before float64) *result {
	s, after := sc.Solution, sc.Queues.Cost(sc.Offsets)
	r := &result{Change: change(before, after), Stopped: stopReasons[s.Status], ForDelay: s.Delay != nil, Retimed: s.Timing != nil}
	add := func(class, label string, cost float64) {
		width := 0.0
		if longest := max(before, after); longest > 0 {
			width = 100 * cost / longest
		}
		r.Bars = append(r.Bars, bar{class, label, figure(cost), text.Round(width, 2) + "%"})
	}
	add("before", baseline, before)
	add("after", study.NewPlan, after)
	if signal.SameCost(s.Upper, after) && (s.Lower <= after || signal.SameCost(s.Lower, after)) {
		lower := max(0, s.Lower)
		add("bound", "Proven lower bound", lower)
		r.MostSaving = mostSaving(lower, s.Upper)
	}
	return r
}

func change(before, after float64) string {
	if before == 0 || math.Abs(after-before) < 0.0005*before {
		return ""
	}
	percent, direction := 100*(before-after)/before, "lower"
	if percent < 0 {
		percent, direction = -percent, "higher"
	}
	if percent < 10 || 99 < percent && percent < 100 {
		return text.Round(percent, 1) + "% " + direction
	}
	return text.Round(percent, 0) + "% " + direction
}

// mostSaving rounds up, to two digits, so that the page never claims more than is proven.
func mostSaving(lower, upper float64) string {
	const least = 0.001
	if lower >= upper {
		return "0%"
	}
	percent := max(least, 100*(upper-lower)/upper)
	decimals := max(0, 1-int(math.Floor(math.Log10(percent))))
	steps := math.Pow10(decimals)
	return text.Round(math.Ceil(percent*steps-1e-9)/steps, decimals) + "%"
}

// figure writes a cost to five digits, or as a whole number if it has more.
func figure(x float64) string {
	const mostDecimals = 6
	decimals := mostDecimals
	if x > 0 {
		decimals = max(0, min(mostDecimals, 4-int(math.Floor(math.Log10(x)))))
	}
	whole, fraction, hasFraction := strings.Cut(text.Round(x, decimals), ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	return whole + text.If(hasFraction, "."+fraction)
}

func count(n int) string { return figure(float64(n)) }

// cycles gives the cycle of a plan, or the range of its signals' cycles.
func cycles(p *study.Plan) string {
	least, most := p.Cycle, p.Cycle
	for i, program := range p.Programs {
		if least, most = min(least, program.Cycle), max(most, program.Cycle); i == 0 {
			least, most = program.Cycle, program.Cycle
		}
	}
	return text.If(least != most, text.Round(least, 2)+"–") + text.Round(most, 2) + " s"
}
