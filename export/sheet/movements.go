package sheet

import (
	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/study"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
)

// trafficColumns sum up the movements of a signal.
func trafficColumns(layout *signal.Layout, outcome *study.Outcome) []column {
	return []column{
		{"degree_of_saturation", false, func(p plan, _ node) string {
			var highest float64
			for _, m := range p.Movements {
				highest = max(highest, outcome.Groups[layout.Movements[m].Group].Saturation())
			}
			return text.Round(highest, 2)
		}},
		{"delay_s", false, func(p plan, _ node) string { return text.Round(outcome.DelayOf(layout, p.Movements), 1) }},
	}
}

func movementColumns(sc *scene.Scene, layout *signal.Layout, outcome *study.Outcome, i int) []column {
	of := func(p plan) *signal.Movement { return &layout.Movements[p.Movements[i]] }
	return numbered("movement", i, func(p plan) int { return len(p.Movements) }, []column{
		{"name", false, func(p plan, _ node) string {
			return text.Cell(approach(&sc.Edges[of(p).From]) + " " + layout.Turns(of(p).From, func(m int) bool { return m == p.Movements[i] }))
		}},
		{"phases", false, func(p plan, _ node) string {
			return study.PhasesOf(p, p.Movements[i], func(k int) string { return "phase_" + text.Int(k+1) })
		}},
		{"flow_vph", false, func(p plan, _ node) string { return text.Round(of(p).Flow, 1) }},
		{"degree_of_saturation", false, func(p plan, _ node) string { return text.Round(outcome.Groups[of(p).Group].Saturation(), 2) }},
	})
}
