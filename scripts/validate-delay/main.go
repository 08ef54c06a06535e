// Validate-delay ranks varied plans of SUMO scenarios by the delay model and by
// SUMO. It prints the rank correlations, and draws the plans.
//
// Half the plans vary the scenario's own, and half the retimed one: in their
// cycles by up to 30%, in their greens, and in their offsets.
//
//	go run ./scripts/validate-delay -o scatter.svg SCENARIO.sumocfg...
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/experiments/simulate"
	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/internal/present/chart"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/internal/retime"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/netimport"
)

func main() {
	output, plans := flag.String("o", "delay-against-sumo.svg", "the picture"), flag.Int("plans", 30, "plans for each scenario")
	flag.Parse()
	if err := run(context.Background(), flag.Args(), *plans, *output); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, scenarios []string, plans int, output string) error {
	results := table.New("Scenario", "Plans", "Spearman correlation")
	picture := chart.New("The delay model against SUMO", "modelled delay of a trip (s)", "time that a trip loses in SUMO (s)")
	for _, axis := range []*plot.Axis{&picture.X, &picture.Y} {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, doublings{}
	}
	for i, path := range scenarios {
		points, err := compare(ctx, path, plans)
		if err != nil {
			return err
		}
		name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		fmt.Fprintf(os.Stderr, "%s: %.0f\n", name, points)
		results.Add(table.Text(name), table.Int(len(points)), table.Float(spearman(points), 2))
		scatter, err := plotter.NewScatter(points)
		if err != nil {
			return err
		}
		scatter.GlyphStyle = chart.Glyph(i)
		picture.Add(scatter)
		picture.Legend.Add(name, scatter)
	}
	return cmp.Or(results.WriteMarkdown(os.Stdout), atomicfile.Write(output, chart.Figure{Drawing: picture}.WriteSVG))
}

// compare returns the modelled and the simulated delay of each plan.
func compare(ctx context.Context, path string, plans int) (plotter.XYs, error) {
	n, _, err := netimport.Read(ctx, path, netimport.Options{})
	if err != nil {
		return nil, err
	}
	retimed, err := osmnet.Retime(ctx, n, osmnet.RetimeSettings{})
	if err != nil {
		return nil, err
	}
	m, own, err := planOf(n, nil)
	_, best, err2 := planOf(n, retimed)
	sumo, err3 := simulate.Simulator(ctx, n)
	if err := cmp.Or(err, err2, err3); err != nil {
		return nil, err
	}
	points, errs := make(plotter.XYs, plans), make([]error, plans)
	search := retime.New(m, nil, true)
	parallel.For(0, plans, func(_, i int) {
		random := rand.New(rand.NewPCG(uint64(i), 0))
		plan := search.Vary([]delay.Plan{own, best}[i%2], 0.7+0.6*random.Float64(), random.Float64(), random)
		var seen osmnet.Observation
		seen, errs[i] = sumo(ctx, m.Solution(plan), 1)
		points[i] = plotter.XY{X: m.Run(plan).Delay(), Y: seen.Delay}
	})
	return points, cmp.Or(errs...)
}

func planOf(n *model.Network, s *model.Solution) (*delay.Model, delay.Plan, error) {
	t, err := signal.Join(n, s)
	if err != nil {
		return nil, nil, err
	}
	m, err := delay.New(t.Network)
	if err != nil {
		return nil, nil, err
	}
	return m, m.Plan(t.Offsets), nil
}

func spearman(points plotter.XYs) float64 {
	ranks := func(of func(plotter.XY) float64) (ranks []float64) {
		for _, p := range points {
			lower := slices.DeleteFunc(slices.Clone(points), func(q plotter.XY) bool { return of(q) >= of(p) })
			ranks = append(ranks, float64(len(lower)))
		}
		return ranks
	}
	return stat.Correlation(ranks(func(p plotter.XY) float64 { return p.X }), ranks(func(p plotter.XY) float64 { return p.Y }), nil)
}

// doublings marks an axis at 25, 50, 100 and so on.
type doublings struct{}

func (doublings) Ticks(least, most float64) (ticks []plot.Tick) {
	for value := 25.0; value <= most; value *= 2 {
		if value >= least {
			ticks = append(ticks, plot.Tick{Value: value, Label: fmt.Sprint(value)})
		}
	}
	return ticks
}
