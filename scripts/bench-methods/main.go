// Bench-methods sets the two methods side by side on the paper's twelve cases,
// and prints a Markdown table with the growth of each one's time in n:
//
//	osmnet paper --data ../shared/osm --cases Berk,NYC,LA -o out/lowrank
//	osmnet paper --data ../shared/osm --cases Berk,NYC,LA --method chordal -o out/chordal
//	go run ./scripts/bench-methods out/lowrank/results.csv out/chordal/results.csv
package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strconv"

	"gonum.org/v1/plot/plotter"

	"github.com/osmnet/osmnet/internal/present/chart"
	"github.com/osmnet/osmnet/internal/present/table"
)

// A result is a finished case in the results.csv of "osmnet paper".
type result struct {
	name                                       string
	n, omega, lower, ratio, seconds, mebibytes float64
	paperN, paperSeconds                       float64
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: bench-methods LOWRANK.csv CHORDAL.csv")
	}
	lowRank, err1 := read(os.Args[1], "lowrank")
	chordal, err2 := read(os.Args[2], "chordal")
	if err := errors.Join(err1, err2); err != nil {
		log.Fatal(err)
	}
	if !slices.EqualFunc(lowRank, chordal, func(a, b result) bool { return a.name == b.name && a.n == b.n }) {
		log.Fatal("the two files do not hold the same cases")
	}
	if err := compare(lowRank, chordal).WriteMarkdown(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func read(path, method string) ([]result, error) {
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var results []result
	for i := 1; i < len(records); i++ {
		text := func(column string) string {
			if k := slices.Index(records[0], column); k >= 0 {
				return records[i][k]
			}
			return ""
		}
		r := result{name: text("case")}
		if text("status") != "ok" || text("method") != method {
			return nil, fmt.Errorf("%s: case %q is not one that the %s method has finished", path, r.name, method)
		}
		for column, value := range map[string]*float64{
			"n": &r.n, "omega": &r.omega, "lower": &r.lower, "ratio": &r.ratio, "seconds": &r.seconds,
			"memory_mib": &r.mebibytes, "paper_n": &r.paperN, "paper_seconds": &r.paperSeconds,
		} {
			if *value, err = strconv.ParseFloat(text(column), 64); err != nil {
				return nil, fmt.Errorf("%s: case %q, column %s: %w", path, r.name, column, err)
			}
		}
		results = append(results, r)
	}
	return results, nil
}

func compare(lowRank, chordal []result) *table.Table {
	t := table.New("case", "n", "ω", "lower", "bounds differ by", "ratio, low-rank", "ratio, chordal",
		"low-rank, s", "chordal, s", "chordal, MiB", "paper, s", "paper / chordal")
	var times [3]plotter.XYs
	for i, c := range chordal {
		l := lowRank[i]
		t.Add(table.Text(c.name), table.Float(c.n, 0), table.Float(c.omega, 0), table.Float(c.lower, 0),
			table.Figure(fmt.Sprintf("%.0e", math.Abs(l.lower/c.lower-1))), table.Float(l.ratio, 4), table.Float(c.ratio, 4),
			table.Float(l.seconds, 3), table.Float(c.seconds, 2), table.Float(c.mebibytes, 0),
			table.Float(c.paperSeconds, 0), table.Float(c.paperSeconds/c.seconds, 0))
		for k, point := range []plotter.XY{{X: l.n, Y: l.seconds}, {X: c.n, Y: c.seconds}, {X: c.paperN, Y: c.paperSeconds}} {
			times[k] = append(times[k], point)
		}
	}
	for k, whose := range []string{"The low-rank method's", "The chordal method's", "The paper's"} {
		if law, ok := chart.FitPowerLaw(times[k]); ok {
			t.Notes = append(t.Notes, fmt.Sprintf("%s time grows as n to the power %.2f.", whose, law.Exponent))
		}
	}
	return t
}
