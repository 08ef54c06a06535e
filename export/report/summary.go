package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// summary is the part of the page that needs no script, with its figures put into words.
type summary struct {
	Title       string
	Attribution string
	// FromOSM tells whether the attribution should link to OpenStreetMap's terms.
	FromOSM bool
	Facts   []fact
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
	// Room is the share of the cost that other offsets could save at most. It
	// is empty if the bounds of the file do not fit its offsets.
	Room string
	// Stopped says why the solver did not finish, if it did not.
	Stopped string
	// DelayBefore and DelayAfter are empty unless offsets were tuned for delay.
	DelayBefore, DelayAfter string
}

type bar struct{ Class, Label, Value, Width string }

func newSummary(sc *scene.Scene, layout *signal.Layout) summary {
	n := sc.Network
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
			{"Intersections", count(len(n.Intersections))}, {"Signals", count(len(sc.Offsets))}, {"Cycle", text.Round(n.Cycle, 2) + " s"},
			{"Links", count(len(n.Links))}, {"Entries", count(entries)}, {"Dropped parts", count(len(n.Dropped))},
		},
		Baseline:     cmp.Or(text.If(sc.HasExisting, "the existing plan"), "all offsets at zero"),
		CostBefore:   figure(before),
		HasOffsets:   sc.HasOffsets(),
		DerivedPlans: layout.Deviation().String(),
		Dropped:      droppedByReason(n),
		Origin:       origin(sc),
	}
	if sc.Solution != nil {
		s.Result = newResult(sc, before)
	}
	return s
}

var stopReasons = map[string]string{
	"time_limit":  "The solver ran out of time",
	"interrupted": "The solver was interrupted",
	"stalled":     "The solver stopped short of its tolerance",
}

// newResult takes the cost from the offsets, not from the file, where it may be stale.
func newResult(sc *scene.Scene, before float64) *result {
	s, after := sc.Solution, sc.Queues.Cost(sc.Offsets)
	r := &result{Change: change(before, after), Stopped: stopReasons[s.Status]}
	add := func(class, label string, cost float64) {
		width := 0.0
		if longest := max(before, after); longest > 0 {
			width = 100 * cost / longest
		}
		r.Bars = append(r.Bars, bar{class, label, figure(cost), text.Round(width, 2) + "%"})
	}
	add("before", "Before: "+cmp.Or(text.If(sc.HasExisting, "the existing plan"), "all offsets zero"), before)
	add("after", "After: these offsets", after)
	if signal.SameCost(s.Upper, after) && (s.Lower <= after || signal.SameCost(s.Lower, after)) {
		lower := max(0, s.Lower)
		add("bound", "Proven lower bound", lower)
		r.Room = room(lower, s.Upper)
	}
	if s.Delay != nil {
		r.DelayBefore, r.DelayAfter = text.Round(s.Delay.Before, 1), text.Round(s.Delay.After, 1)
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

// room rounds up, to two digits, so that the page never claims more than is proven.
func room(lower, upper float64) string {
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

// title names a network after the map that it was built from.
func title(p model.Provenance) string {
	if len(p.Inputs) == 0 {
		return "Network"
	}
	name := p.Inputs[0].Name
	for _, ending := range []string{".gz", ".bz2", ".zst", ".pbf", ".xml", ".json", ".osm", ".net", ".sumocfg", ".csv"} {
		name = strings.TrimSuffix(name, ending)
	}
	return cmp.Or(strings.Trim(name, "-"), "Network")
}

func droppedByReason(n *model.Network) []fact {
	counts := make(map[string]int)
	for _, d := range n.Dropped {
		counts[d.Reason]++
	}
	var facts []fact
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		facts = append(facts, fact{reason, count(counts[reason])})
	}
	return facts
}

// origin lists what it takes to make the network and the solution again.
func origin(sc *scene.Scene) []fact {
	var facts []fact
	add := func(label, value string) {
		if value != "" {
			facts = append(facts, fact{label, value})
		}
	}
	p := sc.Network.Provenance
	for _, input := range p.Inputs {
		add("Input", input.Name)
		add("SHA-256", input.SHA256)
	}
	add("Region", p.Region)
	add("Built with", options(p))
	if s := sc.Solution; s != nil {
		add("Method", s.Method)
		add("Status", s.Status)
		add("Solved with", options(s.Provenance))
	}
	add("osmnet", p.Version)
	return facts
}

func options(p model.Provenance) string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(p.Options)) {
		words = append(words, name+"="+p.Options[name])
	}
	return strings.Join(words, " ")
}
