// Mapstats prints a Markdown table of the shape of road networks, by which
// generated maps are compared with real ones:
//
//	go run ./scripts/mapstats city.osm.pbf region.osm.pbf
package main

import (
	"context"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/osmnet/osmnet/internal/linalg/ordering"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/osmimport"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("mapstats: ")
	t := table.New("Map", "Intersections", "Dead ends %", "Three arms %", "Four or more %", "One-way %", "ω", "Factor entries / n")
	for _, path := range os.Args[1:] {
		cells, err := measure(context.Background(), path)
		if err != nil {
			log.Fatal(err)
		}
		t.Add(cells...)
	}
	if err := t.WriteMarkdown(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func measure(ctx context.Context, path string) ([]table.Cell, error) {
	m, err := osmimport.Read(ctx, []string{path}, osmimport.Options{})
	if err != nil {
		return nil, err
	}
	g, err := m.Graph(nil)
	if err != nil {
		return nil, err
	}
	n := len(g.Nodes)
	arms := make([]int, n)
	var inner [][2]int
	var roads, oneWay int
	for i, e := range g.Edges {
		if e.Reverse == osmimport.NoEdge {
			oneWay++
		} else if e.Reverse < i {
			continue
		}
		roads++
		for _, end := range []int{e.From, e.To} {
			if end != osmimport.Outside {
				arms[end]++
			}
		}
		if e.From != osmimport.Outside && e.To != osmimport.Outside {
			inner = append(inner, [2]int{e.From, e.To})
		}
	}
	var withArms [5]int
	for _, count := range arms {
		withArms[min(count, 4)]++
	}
	_, fill, err := ordering.Choose(ctx, sparse.NewGraph(n, len(inner), func(k int) (int, int) { return inner[k][0], inner[k][1] }), 0)
	percent := func(part, whole int) table.Cell { return table.Float(100*float64(part)/float64(whole), 0) }
	return []table.Cell{
		table.Text(strings.TrimSuffix(filepath.Base(path), ".osm.pbf")), table.Int(n),
		percent(withArms[1], n), percent(withArms[3], n), percent(withArms[4], n), percent(oneWay, roads),
		table.Int(fill.Omega), table.Float(float64(fill.Nonzeros)/float64(n), 1),
	}, err
}
