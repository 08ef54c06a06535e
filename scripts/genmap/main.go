// Genmap writes a generated map as OSM PBF, for benchmarks:
//
//	go run ./scripts/genmap -kind region -n 1000000 -o region.osm.pbf
package main

import (
	"flag"
	"log"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("genmap: ")
	kind := flag.String("kind", "region", "region (road-like), grid, or town (the sample town)")
	n := flag.Int("n", 10000, "about how many intersections")
	seed := flag.Uint64("seed", 1, "seed of the random choices")
	output := flag.String("o", "generated.osm.pbf", "file to write")
	flag.Parse()
	if flag.NArg() > 0 || *n < 1 {
		log.Fatal("give only flags, and an -n of 1 or more; see -help")
	}

	var m *synth.Map
	switch *kind {
	case "region":
		m = synth.Region(*n, *seed)
	case "grid":
		m = synth.Grid(*n, *seed)
	case "town":
		m = synth.Town()
	default:
		log.Fatalf("unknown kind %q; use region, grid or town", *kind)
	}
	if err := atomicfile.Write(*output, m.WritePBF); err != nil {
		log.Fatal(err)
	}
}
