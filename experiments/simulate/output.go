package simulate

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/present/table"
)

// Save writes the results into the folder dir, replacing all of these files or none:
//
//	results.csv               a row for each plan
//	trials.csv                a row for each plan and seed
//	results.svg, results.png  the means, their intervals and the trials
func (r *Results) Save(dir string) error {
	figure := r.figure()
	files := []struct {
		name  string
		write func(io.Writer) error
	}{
		{"results.csv", r.planTable().WriteCSV},
		{"trials.csv", r.trialTable().WriteCSV},
		{"results.svg", figure.WriteSVG},
		{"results.png", figure.WritePNG},
	}
	var set atomicfile.Set
	defer set.Discard()
	for _, file := range files {
		if err := set.Write(filepath.Join(dir, file.name), file.write); err != nil {
			return err
		}
	}
	return set.Commit()
}

// WriteText writes the main figures as a table for a terminal.
func (r *Results) WriteText(w io.Writer) error {
	// The existing plan is the baseline that matters, and the table has no room for three.
	baseline, versus := Zero, func(p Plan) Estimate { return p.VersusZero }
	if r.hasExisting() {
		baseline, versus = Existing, func(p Plan) Estimate { return *p.VersusExisting }
	}
	t := table.New("plan", "time loss (s)", "vs "+baseline+" (%)", "vs tlscoordinator (%)", "stops", "finished", "teleports")
	for _, p := range r.Plans {
		t.Add(table.Text(p.Name), p.TimeLoss.cell(1), versus(p).cell(1), p.VersusCoordinator.cell(1),
			p.Stops.cell(2), p.Finished.cell(0), p.Teleports.cell(1))
	}
	t.Notes = []string{"Time loss and stops are per trip. " + r.method() + "."}
	return t.WriteText(w)
}

func (r *Results) method() string {
	if seeds := len(r.Plans[0].Trials); seeds > 1 {
		return fmt.Sprintf("Means of %d seeds, with 95%% confidence intervals", seeds)
	}
	return "One seed gives no confidence intervals"
}

func (e Estimate) cell(decimals int) table.Cell { return table.Figure(e.Text(decimals)) }

func (r *Results) planTable() *table.Table {
	columns := []string{"plan", "seeds",
		"time_loss_s", "time_loss_ci95", "depart_delay_s", "depart_delay_ci95", "stops", "stops_ci95",
		"trips", "trips_ci95", "finished", "finished_ci95", "teleports", "teleports_ci95",
		"vs_zero_pct", "vs_zero_ci95", "vs_tlscoordinator_pct", "vs_tlscoordinator_ci95"}
	if r.hasExisting() {
		columns = append(columns, "vs_existing_pct", "vs_existing_ci95")
	}
	t := table.New(columns...)
	for _, p := range r.Plans {
		row := []table.Cell{table.Text(p.Name), table.Int(len(p.Trials))}
		estimates := []Estimate{p.TimeLoss, p.DepartDelay, p.Stops, p.Trips, p.Finished, p.Teleports, p.VersusZero, p.VersusCoordinator}
		if p.VersusExisting != nil {
			estimates = append(estimates, *p.VersusExisting)
		}
		for _, e := range estimates {
			var margin table.Cell
			if e.Margin != nil {
				margin = table.Float(*e.Margin, -1)
			}
			row = append(row, table.Float(e.Mean, -1), margin)
		}
		t.Add(row...)
	}
	return t
}

func (r *Results) trialTable() *table.Table {
	t := table.New("plan", "seed", "time_loss_s", "depart_delay_s", "stops", "trips", "finished", "teleports")
	for _, p := range r.Plans {
		for _, trial := range p.Trials {
			t.Add(table.Text(p.Name), table.Int(trial.Seed), table.Float(trial.TimeLoss, -1), table.Float(trial.DepartDelay, -1),
				table.Float(trial.Stops, -1), table.Int(trial.Trips), table.Int(trial.Finished), table.Int(trial.Teleports))
		}
	}
	return t
}
