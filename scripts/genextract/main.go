// Genextract writes a generated PBF extract of any size, in little memory. It is
// a chequerboard of towns, each a grid of streets among many buildings, so most
// of the file is no road, as in a real extract. The first town, at 140° W 35° N,
// is the same whatever the size.
//
//	go run ./scripts/genextract -mb 1000 -o state.osm.pbf
package main

import (
	"flag"
	"io"
	"log"
	"math/rand/v2"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/internal/synth"
)

const (
	// A town has side × side junctions, a block apart, and buildings of four corners.
	side, buildings = 50, 20_000
	block           = 0.001
	townsPerRow     = 64
	junctions       = side * side
	nodesPerTown    = junctions + 4*buildings
	// townMB is the measured size of a town in the file.
	townMB = 0.39
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("genextract: ")
	size := flag.Float64("mb", 100, "about how many megabytes")
	waysFirst := flag.Bool("ways-first", false, "write the ways before the nodes")
	output := flag.String("o", "extract.osm.pbf", "file to write")
	flag.Parse()
	if flag.NArg() > 0 || !(*size >= 1 && *size <= 15_000) {
		log.Fatal("give only flags, and an -mb from 1 to 15000; see -help")
	}
	steps := []func(*synth.PBFWriter, int){writeNodes, writeWays}
	if *waysFirst {
		steps[0], steps[1] = steps[1], steps[0]
	}
	err := atomicfile.Write(*output, func(w io.Writer) error {
		p := synth.NewPBFWriter(w, orb.Bound{})
		for _, step := range steps {
			for town := range int(*size / townMB) {
				step(p, town)
			}
		}
		return p.Close()
	})
	if err != nil {
		log.Fatal(err)
	}
}

func writeNodes(p *synth.PBFWriter, town int) {
	random := rand.New(rand.NewPCG(uint64(town), 0))
	west := synth.CenterLon + float64(town%townsPerRow)*side*block
	south := synth.CenterLat + float64(town/townsPerRow)*side*block
	node := &osm.Node{ID: osm.NodeID(town * nodesPerTown)}
	add := func(x, y, jitter float64) {
		node.ID++
		node.Lon, node.Lat = west+(x+jitter*random.Float64())*block, south+(y+jitter*random.Float64())*block
		p.Node(node)
	}
	for i := range junctions {
		add(float64(i%side), float64(i/side), 0.2)
	}
	for range buildings {
		x, y := (side-1)*random.Float64(), (side-1)*random.Float64()
		for _, corner := range [4][2]float64{{0, 0}, {0.1, 0}, {0.1, 0.1}, {0, 0.1}} {
			add(x+corner[0], y+corner[1], 0.05)
		}
	}
}

func writeWays(p *synth.PBFWriter, town int) {
	way := &osm.Way{ID: osm.WayID(town * nodesPerTown)}
	add := func(nodes ...int) {
		way.ID++
		way.Nodes = way.Nodes[:0]
		for _, n := range nodes {
			way.Nodes = append(way.Nodes, osm.WayNode{ID: osm.NodeID(town*nodesPerTown + n + 1)})
		}
		p.Way(way)
	}
	way.Tags = osm.Tags{{Key: "highway", Value: "residential"}}
	for i := range junctions {
		if i%side < side-1 {
			add(i, i+1)
		}
		if i+side < junctions {
			add(i, i+side)
		}
	}
	way.Tags = osm.Tags{{Key: "building", Value: "yes"}}
	for first := junctions; first < nodesPerTown; first += 4 {
		add(first, first+1, first+2, first+3, first)
	}
}
