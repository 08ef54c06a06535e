package sweep_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/osmnet/osmnet/experiments/sweep"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func Example() {
	dir, err := os.MkdirTemp("", "sweep")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()
	town := filepath.Join(dir, "town.osm.pbf") // Any extract will do.
	check(atomicfile.Write(town, synth.Town().WritePBF))

	for _, cycles := range [][]float64{{60}, {60, 90}} {
		spec := sweep.Spec{Regions: []sweep.Region{{File: town}}, Cycle: cycles}
		cases, err := spec.Cases()
		check(err)
		rows, err := sweep.Run(context.Background(), cases, sweep.Options{Dir: dir})
		check(err)
		for _, row := range rows {
			fmt.Println(row.Name, row.Status, "reused:", row.Reused)
		}
	}
	// Output:
	// town-c60 ok reused: false
	// town-c60 ok reused: true
	// town-c90 ok reused: false
}
