package main

import (
	"math"

	"github.com/osmnet/osmnet/experiments/simulate"
	"github.com/osmnet/osmnet/internal/present/table"
)

func cityTable(outcomes []outcome) *table.Table {
	t := table.New("City", "Extract", "Box", "Intersections", "Signals", "Trips a run", "Ratio, plain", "Ratio, refined")
	for _, o := range outcomes {
		t.Add(table.Text(o.name), table.Text(o.file), table.Text(o.box.Coordinates()),
			table.Int(len(o.network.Intersections)), table.Int(len(o.plain.Offsets)), table.Float(o.results.Plans[0].Trips.Mean, 0),
			table.Float(o.plain.Ratio, 3), table.Float(o.refined.Ratio, 3))
	}
	return t
}

// meanTable gives each city the same weight.
func meanTable(outcomes []outcome) *table.Table {
	t := table.New("Plan", "Mean vs zero (%)", "Mean vs tlscoordinator (%)", "Worst city vs tlscoordinator (%)")
	for p, plan := range outcomes[0].results.Plans {
		zero, coordinator, worst := 0.0, 0.0, math.Inf(-1)
		for _, o := range outcomes {
			here := o.results.Plans[p]
			zero += here.VersusZero.Mean / float64(len(outcomes))
			coordinator += here.VersusCoordinator.Mean / float64(len(outcomes))
			worst = max(worst, here.VersusCoordinator.Mean)
		}
		t.Add(table.Text(plan.Name), table.Float(zero, 1), table.Float(coordinator, 1), table.Float(worst, 1))
	}
	return t
}

func planTable(outcomes []outcome) *table.Table {
	t := table.New("City", "Plan", "Time loss (s)", "vs zero (%)", "vs tlscoordinator (%)", "Stops", "Unfinished", "Teleports")
	figure := func(e simulate.Estimate, decimals int) table.Cell { return table.Figure(e.Text(decimals)) }
	for _, o := range outcomes {
		for _, p := range o.results.Plans {
			var unfinished, teleports int
			for _, trial := range p.Trials {
				unfinished += trial.Trips - trial.Finished
				teleports += trial.Teleports
			}
			t.Add(table.Text(o.name), table.Text(p.Name), figure(p.TimeLoss, 1), figure(p.VersusZero, 1), figure(p.VersusCoordinator, 1),
				figure(p.Stops, 2), table.Int(unfinished), table.Int(teleports))
		}
	}
	return t
}
