package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

type (
	plan = *signal.Controller
	node = *scene.Node
)

// An optional column is left out where no signal fills it.
type column struct {
	name     string
	optional bool
	value    func(plan, node) string
}

func columns(sc *scene.Scene, layout *signal.Layout, outcome *study.Outcome) []column {
	x, y := "lon", "lat"
	if sc.Local {
		x, y = "x_m", "y_m"
	}
	all := []column{
		{"streets", false, func(_ plan, n node) string { return text.Cell(sc.NodeName(n)) }},
		{"id", false, func(_ plan, n node) string { return text.Int(n.ID) }},
		{"ref", true, func(_ plan, n node) string { return text.Cell(n.Ref) }},
		{"signal_ref", true, func(_ plan, n node) string { return text.Cell(n.SignalRef) }},
		{x, false, func(_ plan, n node) string { return text.Degrees(sc.Coordinates(n.Point()).X()) }},
		{y, false, func(_ plan, n node) string { return text.Degrees(sc.Coordinates(n.Point()).Y()) }},
		{"cycle_s", false, func(p plan, _ node) string { return seconds(p.Cycle) }},
		{"offset", false, func(_ plan, n node) string { return text.If(sc.HasOffsets(), text.Periodic(n.Offset, 1, 6)) }},
		{"offset_s", false, func(p plan, n node) string { return text.If(sc.HasOffsets(), clock(p, n.Offset*p.Cycle)) }},
		{"plan", false, func(p plan, _ node) string { return cmp.Or(text.If(p.Derived, "derived"), "given") }},
	}
	phases, movements := 0, 0
	for _, c := range layout.Controllers {
		phases, movements = max(phases, len(c.Phases)), max(movements, len(c.Movements))
	}
	for i := range phases {
		all = append(all, phaseColumns(sc, layout, i)...)
	}
	all = append(all, trafficColumns(layout, outcome)...)
	for i := range movements {
		all = append(all, movementColumns(sc, layout, outcome, i)...)
	}
	for _, input := range study.Inputs(sc.Original) {
		all = append(all, column{"input_" + input.Key, false, func(plan, node) string { return string(input.Origin) }})
	}
	// The sign alone is not worth a byte-order mark.
	attribution := text.Cell(strings.ReplaceAll(sc.Network.Provenance.Attribution, "©", "(c)"))
	return append(all, column{"attribution", false, func(plan, node) string { return attribution }})
}

func phaseColumns(sc *scene.Scene, layout *signal.Layout, i int) []column {
	all := []column{
		{"ref", true, func(p plan, _ node) string { return text.Cell(p.Phases[i].Ref) }},
		{"ring", true, func(p plan, _ node) string { return text.If(hasRings(p), text.Int(p.Phases[i].Ring)) }},
		{"barrier", true, func(p plan, _ node) string { return text.If(hasRings(p), text.Int(p.Phases[i].Barrier)) }},
		{"serves", false, func(p plan, _ node) string { return text.Cell(serves(sc, layout, p, &p.Phases[i])) }},
		{"start_s", false, func(p plan, n node) string {
			starts, _ := p.Starts()
			return clock(p, n.Offset*p.Cycle+p.Start+starts[i])
		}},
		{"green_s", false, func(p plan, _ node) string { return seconds(p.Phases[i].Green) }},
		{"yellow_s", false, func(p plan, _ node) string { return seconds(p.Phases[i].Yellow) }},
		{"all_red_s", false, func(p plan, _ node) string { return seconds(p.Phases[i].AllRed) }},
		{"split_s", false, func(p plan, _ node) string { return seconds(p.Phases[i].Duration()) }},
	}
	return numbered("phase", i, func(p plan) int { return len(p.Phases) }, all)
}

// numbered makes columns those of one of a signal's phases or movements. They stay empty where it has fewer.
func numbered(kind string, i int, count func(plan) int, all []column) []column {
	for k, c := range all {
		all[k].name = fmt.Sprintf("%s_%d_%s", kind, i+1, c.name)
		all[k].value = func(p plan, n node) string {
			if i >= count(p) {
				return ""
			}
			return c.value(p, n)
		}
	}
	return all
}

func hasRings(p plan) bool {
	return slices.ContainsFunc(p.Phases, func(phase model.Phase) bool { return phase.Ring != p.Phases[0].Ring })
}

// serves names the approaches that have green in a phase, with their turns unless all go.
func serves(sc *scene.Scene, layout *signal.Layout, p plan, phase *model.Phase) string {
	var names []string
	for k, m := range p.Movements {
		link := layout.Movements[m].From
		if k > 0 && layout.Movements[p.Movements[k-1]].From == link {
			continue
		}
		going := layout.Turns(link, func(m int) bool {
			return slices.Contains(phase.Protected, model.MovementID(m)) || slices.Contains(phase.Permitted, model.MovementID(m))
		})
		if going == "" {
			continue
		}
		permitted := layout.Turns(link, func(m int) bool { return slices.Contains(phase.Permitted, model.MovementID(m)) })
		names = append(names, approach(&sc.Edges[link])+
			text.If(going != layout.Turns(link, func(int) bool { return true }), " "+going)+
			text.If(permitted != "", " ("+permitted+" permitted)"))
	}
	return cmp.Or(strings.Join(names, " / "), text.If(len(phase.Clearing) > 0, "clearance"), "pedestrians")
}

func approach(e *scene.Edge) string {
	return cmp.Or(e.Name, "link "+e.Label()) + text.If(e.IsMapped(), " "+e.Heading())
}

func seconds(t float64) string { return text.Round(t, 2) }

func clock(p plan, t float64) string { return text.Periodic(t, p.Cycle, 2) }
