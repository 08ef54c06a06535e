package synth

import (
	"math"
	"math/rand/v2"
)

const (
	// meanTownSize is in intersections. The largest towns have four times as many.
	meanTownSize = 3000
	// roadSpacing is the number of blocks of a town's side for each road to the next town.
	roadSpacing = 9
	// countryWidth is the least distance between towns, in metres.
	countryWidth = 900
)

// Region returns a road-like map with about so many intersections: towns of
// many sizes, each an irregular grid with T-junctions, dead ends and one-way
// streets, and country roads between neighbouring towns. Traffic can get from
// any street to any other.
func Region(intersections int, seed uint64) *Map {
	rng := rand.New(rand.NewPCG(seed, 1))
	side := max(1, int(math.Round(math.Sqrt(float64(intersections)/meanTownSize))))
	widths, heights := shares(rng, side), shares(rng, side)
	// The towns stand in rows and columns, which leave room for the largest.
	extent := 1.35 * blockLength * math.Sqrt(float64(intersections)/intersectionsPerCell)
	xs, ys := centres(widths, extent), centres(heights, extent)

	m := new(Map)
	towns := make([]gates, 0, side*side)
	wanted, made := 0.0, 0
	for row := range side {
		for column := range side {
			// Each town makes up for the error of those before it.
			size := widths[column] * heights[row] * float64(intersections)
			wanted += size
			cells := max(wanted-float64(made), size/2) / intersectionsPerCell
			t := newLattice(m, rng, place{xs[column], ys[row]}, cells, widths[column]/heights[row])
			made += t.build()
			towns = append(towns, t.gates())
		}
	}
	for i, t := range towns {
		if i%side > 0 {
			m.connect(rng, towns[i-1].east, t.west)
		}
		if i >= side {
			m.connect(rng, towns[i-side].north, t.south)
		}
	}
	for i := range side {
		m.extendOffMap(towns[i*side].west, place{-countryWidth, 0})
		m.extendOffMap(towns[i*side+side-1].east, place{countryWidth, 0})
		m.extendOffMap(towns[i].south, place{0, -countryWidth})
		m.extendOffMap(towns[(side-1)*side+i].north, place{0, countryWidth})
	}
	return m
}

// shares returns random fractions that sum to 1.
func shares(rng *rand.Rand, count int) []float64 {
	parts := make([]float64, count)
	var sum float64
	for i := range parts {
		parts[i] = math.Pow(5, rng.Float64())
		sum += parts[i]
	}
	for i := range parts {
		parts[i] /= sum
	}
	return parts
}

// centres returns the middles of strips that take their shares of an extent,
// with open country between them.
func centres(shares []float64, extent float64) []float64 {
	middles := make([]float64, len(shares))
	edge := -(extent + countryWidth*float64(len(shares)-1)) / 2
	for i, share := range shares {
		middles[i] = edge + share*extent/2
		edge += share*extent + countryWidth
	}
	return middles
}

// A gate is the end of one of a town's main streets.
type gate struct {
	node nodeRef
	at   place
}

// gates lists each side from west to east, or from south to north.
type gates struct{ west, east, south, north []gate }

// connect joins the facing sides of two towns by winding roads, in an order in
// which they need not cross.
func (m *Map) connect(rng *rand.Rand, a, b []gate) {
	const bends, sway = 4, 60
	roads := max(1, min(len(a), len(b))*mainSpacing/roadSpacing)
	for i := range roads {
		from, to := a[(2*i+1)*len(a)/(2*roads)], b[(2*i+1)*len(b)/(2*roads)]
		nodes := []nodeRef{from.node}
		for bend := range bends {
			at := from.at.toward(to.at, float64(bend+1)/(bends+1))
			nodes = append(nodes, m.addNode(at.plus(jitter(rng, sway))))
		}
		m.addWay(street{class: "primary", speed: 80}, append(nodes, to.node)...)
	}
}

// extendOffMap carries main streets on over the edge of the map.
func (m *Map) extendOffMap(side []gate, outward place) {
	for _, g := range side {
		m.addWay(street{class: "secondary"}, g.node, m.addNode(g.at.plus(outward)), m.addAbsentNode())
	}
}

// jitter returns a displacement of up to reach metres along each axis.
func jitter(rng *rand.Rand, reach float64) place {
	return place{reach * (2*rng.Float64() - 1), reach * (2*rng.Float64() - 1)}
}
