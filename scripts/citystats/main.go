// Citystats prints the tables behind docs/city.md, for whole maps under the city
// preset: what became of their signals, the ratio of their solutions, how well
// signals are guessed, and what the platoon threshold changes.
//
//	go run ./scripts/citystats FILE...
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// thresholds are compared with the first, which drops next to nothing.
var thresholds = []float64{1e-5, 0.001, 0.01, 0.05}

func main() {
	cities := table.New("Map", "Intersections", "Signals", "Junction tags", "In a controller", "Close pairs", "Most phases", "Over capacity", "Ratio", "Guesses right", "Signals guessed")
	effects := table.New("Map", "Threshold", "Entries of M a signal", "ω", "Error in the cost", "Loss")
	for _, path := range os.Args[1:] {
		if err := measure(context.Background(), path, cities, effects); err != nil {
			log.Fatalf("%s: %v", path, err)
		}
	}
	for _, t := range []*table.Table{cities, effects} {
		if err := t.WriteMarkdown(os.Stdout); err != nil {
			log.Fatal(err)
		}
		fmt.Println()
	}
}

func percent(part, whole float64, decimals int) table.Cell {
	if whole == 0 {
		return table.Cell{}
	}
	return table.Figure(fmt.Sprintf("%.*f%%", decimals, 100*part/whole))
}

func measure(ctx context.Context, path string, cities, effects *table.Table) error {
	m, err := osmimport.Read(ctx, []string{path}, osmimport.Options{})
	if err != nil {
		return err
	}
	g, err := m.Graph(nil)
	if err != nil {
		return err
	}
	n, s, err := scenario.Build(ctx, g, scenario.CityOptions())
	if err != nil {
		return err
	}
	solution, err := osmnet.Solve(ctx, n, osmnet.Settings{Seed: 1})
	if err != nil {
		return err
	}
	if err := osmnet.Verify(n, solution); err != nil {
		return err
	}
	name := table.Text(strings.TrimSuffix(filepath.Base(path), ".osm.pbf"))
	row := []table.Cell{
		name, table.Int(s.Intersections), table.Int(s.Signals), table.Int(s.JunctionTags.Tagged),
		percent(float64(s.JunctionTags.Used), float64(s.JunctionTags.Tagged), 1), table.Int(closePairs(n)), table.Int(mostPhases(n)),
		table.Int(len(s.Overloads)), table.Float(solution.Ratio, 4),
	}
	if s.GuessedSignals == 0 {
		right, guessed, err := guessBlind(ctx, g, n)
		if err != nil {
			return err
		}
		row = append(row, percent(right, guessed, 0), percent(right, float64(s.Signals), 0))
	}
	cities.Add(row...)
	if slices.Contains([]string{"malta", "portland", "porto"}, name.String()) {
		return compareThresholds(ctx, name, n, effects)
	}
	return nil
}

// closePairs counts the pairs of signals that are too near to be two junctions.
func closePairs(n *model.Network) (count int) {
	const near = 15 // metres
	var signals []orb.Point
	for _, x := range n.Intersections {
		if !x.Signal {
			continue
		}
		at := orb.Point{x.Lon, x.Lat}
		for _, other := range signals {
			if geom.Distance(at, other) < near {
				count++
			}
		}
		signals = append(signals, at)
	}
	return count
}

func mostPhases(n *model.Network) (most int) {
	for _, x := range n.Intersections {
		most = max(most, len(x.Phases))
	}
	return most
}

// guessBlind guesses signals with the tags of g erased, and counts the guesses
// and those of them that share a node with a signal of tagged.
func guessBlind(ctx context.Context, g *osmimport.Graph, tagged *model.Network) (right, guessed float64, err error) {
	for i := range g.Nodes {
		g.Nodes[i].Tags = nil
	}
	for i := range g.Edges {
		g.Edges[i].Marks = nil
	}
	n, _, err := scenario.Build(ctx, g, scenario.CityOptions())
	if err != nil {
		return 0, 0, err
	}
	hasSignal := map[int64]bool{}
	for _, x := range tagged.Intersections {
		for _, node := range append(x.Nodes, int64(x.ID)) {
			hasSignal[node] = x.Signal
		}
	}
	for _, x := range n.Intersections {
		if !x.Signal {
			continue
		}
		guessed++
		if slices.ContainsFunc(append(x.Nodes, int64(x.ID)), func(node int64) bool { return hasSignal[node] }) {
			right++
		}
	}
	return right, guessed, nil
}

// compareThresholds solves n under each threshold, and prices the offsets under the least.
func compareThresholds(ctx context.Context, name table.Cell, n *model.Network, effects *table.Table) error {
	var exact *model.QueueMatrix
	var best float64
	for _, threshold := range thresholds {
		n.Platoons.Threshold = threshold
		b, err := model.NewQueueMatrix(n)
		if err != nil {
			return err
		}
		s, err := osmnet.Solve(ctx, n, osmnet.Settings{Seed: 1})
		if err != nil {
			return err
		}
		offsets, err := s.OffsetsFor(n)
		if err != nil {
			return err
		}
		if exact == nil {
			exact, best = b, s.Upper
		}
		cost, entries := exact.Cost(offsets), len(slices.Collect(b.Gram()))
		effects.Add(name, table.Float(threshold, -1), table.Float(float64(entries)/float64(b.Size()), 1), table.Int(s.Omega),
			percent(math.Abs(s.Upper-cost), cost, 3), percent(cost-best, best, 3))
	}
	return nil
}
