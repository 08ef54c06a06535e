package simulate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Results holds the outcome of [Run].
type Results struct {
	// Plans are [Zero], [Random], [Coordinator], perhaps [Existing], and then the candidates.
	Plans []Plan `json:"plans"`
	// Notices say where the scenario departs from the model.
	Notices []string `json:"notices,omitempty"`
	// Warnings name the plans whose figures are distorted by jams.
	Warnings []string `json:"warnings,omitempty"`
}

// A Plan holds the trials of one timing with its offsets, and the means of their figures.
type Plan struct {
	Name        string   `json:"plan"`
	TimeLoss    Estimate `json:"time_loss_s"`
	DepartDelay Estimate `json:"depart_delay_s"`
	Stops       Estimate `json:"stops"`
	Trips       Estimate `json:"trips"`
	Finished    Estimate `json:"finished"`
	Teleports   Estimate `json:"teleports"`
	// VersusZero and VersusCoordinator are the changes in time loss from those
	// plans, in per cent, paired by seed. Negative is better.
	VersusZero        Estimate `json:"vs_zero_pct"`
	VersusCoordinator Estimate `json:"vs_tlscoordinator_pct"`
	// VersusExisting is the same from [Existing], or nil if there is no such plan.
	VersusExisting *Estimate `json:"vs_existing_pct,omitzero"`
	Trials         []Trial   `json:"trials"`
}

// An Estimate is a mean over seeds.
type Estimate struct {
	Mean float64 `json:"mean"`
	// Margin is half the width of the 95% confidence interval, by Student's t.
	// It is nil for a single seed.
	Margin *float64 `json:"ci95,omitzero"`
}

// Text returns the estimate as in "3.2 ± 0.1", or the mean alone if it has no spread.
func (e Estimate) Text(decimals int) string {
	if e.Margin == nil || *e.Margin == 0 {
		return fmt.Sprintf("%.*f", decimals, e.Mean)
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, e.Mean, decimals, *e.Margin)
}

func estimate(samples []float64) Estimate {
	count := float64(len(samples))
	e := Estimate{Mean: stat.Mean(samples, nil)}
	if count > 1 {
		t := distuv.StudentsT{Sigma: 1, Nu: count - 1}.Quantile(0.975)
		e.Margin = new(t * stat.StdDev(samples, nil) / math.Sqrt(count))
	}
	return e
}

// soundTeleports is the share of trips that may teleport before the figures are in doubt.
const soundTeleports = 0.001

// existingAt is the place of [Existing] among the plans, after those that are always there.
const existingAt = 3

func (r *Results) hasExisting() bool { return r.Plans[0].VersusExisting != nil }

// summarize fills in everything that follows from the trials.
func (r *Results) summarize() {
	zero, coordinator := &r.Plans[0], &r.Plans[2]
	for i := range r.Plans {
		p := &r.Plans[i]
		p.TimeLoss = estimate(p.samples(timeLoss))
		p.DepartDelay = estimate(p.samples(func(t Trial) float64 { return t.DepartDelay }))
		p.Stops = estimate(p.samples(stops))
		p.Trips = estimate(p.samples(func(t Trial) float64 { return float64(t.Trips) }))
		p.Finished = estimate(p.samples(finished))
		p.Teleports = estimate(p.samples(teleports))
		p.VersusZero, p.VersusCoordinator = p.versus(zero), p.versus(coordinator)
		if len(r.Plans) > existingAt && r.Plans[existingAt].Name == Existing {
			p.VersusExisting = new(p.versus(&r.Plans[existingAt]))
		}
		if unfinished := p.Trips.Mean - p.Finished.Mean; unfinished > 0 || p.Teleports.Mean > soundTeleports*p.Trips.Mean {
			r.Warnings = append(r.Warnings, fmt.Sprintf(
				"traffic jams under the plan %s: of %.0f trips a run, %.1f do not finish, and there are %.1f teleports, so its time loss is understated; lower the flows",
				p.Name, p.Trips.Mean, unfinished, p.Teleports.Mean))
		}
	}
}

func timeLoss(t Trial) float64  { return t.TimeLoss }
func stops(t Trial) float64     { return t.Stops }
func finished(t Trial) float64  { return float64(t.Finished) }
func teleports(t Trial) float64 { return float64(t.Teleports) }

func (p *Plan) samples(figure func(Trial) float64) []float64 {
	samples := make([]float64, len(p.Trials))
	for k, trial := range p.Trials {
		samples[k] = figure(trial)
	}
	return samples
}

// versus estimates the change in time loss from a base plan, as a percentage of the base's mean.
func (p *Plan) versus(base *Plan) Estimate {
	changes := make([]float64, len(p.Trials))
	if mean := stat.Mean(base.samples(timeLoss), nil); mean > 0 {
		for k, trial := range p.Trials {
			changes[k] = 100 * (trial.TimeLoss - base.Trials[k].TimeLoss) / mean
		}
	}
	return estimate(changes)
}
