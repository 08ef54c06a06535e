// Simulate-cities prints the tables of docs/simulation.md: five city centres in
// SUMO, each under the three baselines and under plain and refined offsets.
//
//	go run ./scripts/simulate-cities -data DIR
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/experiments/simulate"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

type city struct {
	name, file string
	box        osmimport.Box
}

var cities = []city{
	{"Berkeley", "berkeley-2025", osmimport.Box{West: -122.2854, South: 37.8602, East: -122.2606, North: 37.8798}},
	{"Midtown", "nyc-midtown-2025", osmimport.Box{West: -73.999, South: 40.744, East: -73.978, North: 40.758}},
	{"Downtown LA", "la-downtown-2025", osmimport.Box{West: -118.262, South: 34.039, East: -118.242, North: 34.055}},
	{"Portland", "portland", osmimport.Box{West: -122.686, South: 45.512, East: -122.672, North: 45.526}},
	{"London", "london", osmimport.Box{West: -0.112, South: 51.509, East: -0.08, North: 51.523}},
}

func main() {
	var s simulate.Settings
	data := flag.String("data", filepath.Join("..", "shared", "osm"), "`folder` of the OSM extracts")
	preset := flag.String("preset", "city", "`name` of the preset")
	flag.IntVar(&s.Seeds, "seeds", simulate.DefaultSeeds, "runs of each plan")
	flag.Uint64Var(&s.FirstSeed, "seed", 1, "first seed")
	flag.Float64Var(&s.Duration, "duration", 900, "`seconds` over which trips begin")
	flag.IntVar(&s.Threads, "threads", 0, "simulations at once; 0 for all cores")
	flag.Parse()
	log.SetFlags(0)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *data, *preset, s)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, data, preset string, s simulate.Settings) error {
	var outcomes []outcome
	for _, c := range cities {
		o, err := c.compare(ctx, data, preset, s)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		log.Println(c.name)
		if err := o.results.WriteText(os.Stderr); err != nil {
			return err
		}
		outcomes = append(outcomes, o)
	}
	for _, t := range []*table.Table{cityTable(outcomes), meanTable(outcomes), planTable(outcomes)} {
		if err := t.WriteMarkdown(os.Stdout); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

type outcome struct {
	city
	network        *model.Network
	plain, refined *model.Solution
	results        *simulate.Results
}

func (c city) compare(ctx context.Context, data, preset string, s simulate.Settings) (o outcome, err error) {
	o.city = c
	if o.network, err = c.build(ctx, data, preset); err != nil {
		return o, err
	}
	if o.plain, err = osmnet.Solve(ctx, o.network, osmnet.Settings{Seed: 1}); err != nil {
		return o, err
	}
	if o.refined, err = osmnet.Solve(ctx, o.network, osmnet.Settings{Seed: 1, Refine: true}); err != nil {
		return o, err
	}
	candidates := []simulate.Candidate{{Name: "osmnet", Solution: o.plain}, {Name: "refined", Solution: o.refined}}
	o.results, err = simulate.Run(ctx, o.network, candidates, s)
	return o, err
}

func (c city) build(ctx context.Context, data, preset string) (*model.Network, error) {
	options, err := scenario.Preset(preset)
	if err != nil {
		return nil, err
	}
	m, err := osmimport.Read(ctx, []string{filepath.Join(data, c.file+".osm.pbf")}, osmimport.Options{Region: c.box})
	if err != nil {
		return nil, err
	}
	graph, err := m.Graph(nil)
	if err != nil {
		return nil, err
	}
	n, _, err := scenario.Build(ctx, graph, options)
	return n, err
}
