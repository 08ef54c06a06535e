package scene

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/mat"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/model"
)

const (
	// sketchBlock is the distance between neighbours in a sketch, in metres.
	sketchBlock = 150
	// sketchPivots is enough to show the shape of a street network.
	sketchPivots = 30
)

// lacksPositions reports whether a network has several intersections, all in one place.
func lacksPositions(n *model.Network) bool {
	return len(n.Intersections) > 1 && !slices.ContainsFunc(n.Intersections, func(x model.Intersection) bool {
		return x.Lon != n.Intersections[0].Lon || x.Lat != n.Intersections[0].Lat
	})
}

// sketch places the intersections by their connections alone, with pivot
// multidimensional scaling.
func (sc *Scene) sketch() {
	products := sc.pivotDistances()
	doubleCentre(products)
	var svd mat.SVD
	if !svd.Factorize(products, mat.SVDThinU) {
		return
	}
	var axes mat.Dense
	svd.UTo(&axes)
	spread := svd.Values(nil)
	at := make([]orb.Point, len(sc.Nodes))
	for i := range at {
		at[i] = orb.Point{axes.At(i, 0) * math.Sqrt(spread[0]), axes.At(i, 1) * math.Sqrt(spread[1])}
	}

	longest := 0.0
	for _, e := range sc.Edges {
		if e.Kind == Link {
			longest = max(longest, math.Hypot(at[e.From].X()-at[e.To].X(), at[e.From].Y()-at[e.To].Y()))
		}
	}
	if longest == 0 {
		longest = 1
	}
	// Intersections with the same neighbours fall on one spot, so they take
	// the free places of a coarse grid, northwards.
	const cells = 4
	plane := geom.PlaneAt(orb.Point{})
	taken := make(map[orb.Point]bool)
	for i, p := range at {
		cell := orb.Point{math.Round(cells * p.X() / longest), math.Round(cells * p.Y() / longest)}
		for taken[cell] {
			cell[1]++
		}
		taken[cell] = true
		place := plane.Unproject(orb.Point{cell.X() * sketchBlock / cells, cell.Y() * sketchBlock / cells})
		sc.Nodes[i].Lon, sc.Nodes[i].Lat = place.Lon(), place.Lat()
	}
}

// pivotDistances returns the squared numbers of links from every node to a few
// pivots, each of which is the node farthest from those before it.
func (sc *Scene) pivotDistances() *mat.Dense {
	pivots := min(sketchPivots, len(sc.Nodes))
	squares := mat.NewDense(len(sc.Nodes), pivots, nil)
	nearest := slices.Repeat([]int{math.MaxInt}, len(sc.Nodes))
	for k := range pivots {
		for i, hops := range sc.hopsFrom(slices.Index(nearest, slices.Max(nearest))) {
			squares.Set(i, k, float64(hops*hops))
			nearest[i] = min(nearest[i], hops)
		}
	}
	return squares
}

// hopsFrom counts the links to every node, in either direction. Other parts of
// the network count as a little farther than the farthest node of this one.
func (sc *Scene) hopsFrom(start int) []int {
	hops := slices.Repeat([]int{None}, len(sc.Nodes))
	hops[start] = 0
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		node := &sc.Nodes[queue[0]]
		for _, i := range slices.Concat(node.In, node.Out) {
			for _, end := range [...]int{sc.Edges[i].From, sc.Edges[i].To} {
				if end != None && hops[end] == None {
					hops[end] = hops[queue[0]] + 1
					queue = append(queue, end)
				}
			}
		}
	}
	beyond := slices.Max(hops) + 2
	for i := range hops {
		if hops[i] == None {
			hops[i] = beyond
		}
	}
	return hops
}

// doubleCentre shifts every row and every column of m to a mean of zero.
func doubleCentre(m *mat.Dense) {
	rows, columns := m.Dims()
	centre := func(view mat.Vector) {
		v := view.(*mat.VecDense)
		mean := mat.Sum(v) / float64(v.Len())
		for i := range v.Len() {
			v.SetVec(i, v.AtVec(i)-mean)
		}
	}
	for i := range rows {
		centre(m.RowView(i))
	}
	for j := range columns {
		centre(m.ColView(j))
	}
}
