package model

// An Index finds intersections and links by id. It describes the network as it
// was at [NewIndex], and is safe for concurrent use.
type Index struct {
	intersections, links, movements positions
	// places holds the lane group of each movement, and its position there.
	places [][2]int
}

// NewIndex returns the index of n. Where an id is repeated, the last one counts.
func NewIndex(n *Network) *Index {
	x := &Index{intersections: n.intersectionPositions(), links: n.linkPositions()}
	for g := range n.LaneGroups {
		for k := range n.LaneGroups[g].Movements {
			x.places = append(x.places, [2]int{g, k})
		}
	}
	x.movements = newPositions(len(x.places), func(i int) int64 {
		return int64(n.LaneGroups[x.places[i][0]].Movements[x.places[i][1]].ID)
	})
	return x
}

func (n *Network) intersectionPositions() positions {
	return newPositions(len(n.Intersections), func(i int) int64 { return int64(n.Intersections[i].ID) })
}

func (n *Network) linkPositions() positions {
	return newPositions(len(n.Links), func(i int) int64 { return int64(n.Links[i].ID) })
}

// Intersection returns a position in [Network.Intersections], or -1.
func (x *Index) Intersection(id IntersectionID) int { return x.intersections.of(int64(id)) }

// Link returns a position in [Network.Links], or -1.
func (x *Index) Link(id LinkID) int { return x.links.of(int64(id)) }

// group returns the position of a movement's lane group, or -1.
func (x *Index) group(id MovementID) int {
	if i := x.movements.of(int64(id)); i >= 0 {
		return x.places[i][0]
	}
	return -1
}

// positions maps ids to places in a list. The ids 0, 1, 2 and so on need no table.
type positions struct {
	count int
	table map[int64]int32
}

func newPositions(count int, id func(i int) int64) positions {
	consecutive := 0
	for consecutive < count && id(consecutive) == int64(consecutive) {
		consecutive++
	}
	if consecutive == count {
		return positions{count: count}
	}
	table := make(map[int64]int32, count)
	for i := range count {
		table[id(i)] = int32(i)
	}
	return positions{table: table}
}

func (p positions) of(id int64) int {
	if 0 <= id && id < int64(p.count) {
		return int(id)
	}
	if i, ok := p.table[id]; ok {
		return int(i)
	}
	return -1
}
