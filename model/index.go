package model

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"
)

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
// Others are kept sorted, since a walk over a network mostly asks for ids near the
// last, which a hash table would scatter over memory.
type positions struct {
	count  int
	sorted []position
	// An id that is d above the least lies from buckets[d>>shift] up to the next bucket.
	buckets []int32
	shift   int
}

type position struct {
	id    int64
	place int32
}

func newPositions(count int, id func(i int) int64) positions {
	consecutive := 0
	for consecutive < count && id(consecutive) == int64(consecutive) {
		consecutive++
	}
	if consecutive == count {
		return positions{count: count}
	}
	p := positions{sorted: make([]position, count)}
	for i := range count {
		p.sorted[i] = position{id(i), int32(i)}
	}
	slices.SortFunc(p.sorted, func(a, b position) int { return cmp.Or(cmp.Compare(a.id, b.id), cmp.Compare(b.place, a.place)) })
	last := p.sorted[count-1].id
	p.shift = max(bits.Len64(p.bucket(last))-bits.Len(uint(count)), 0)
	p.buckets = make([]int32, p.bucket(last)+2)
	for _, x := range p.sorted {
		p.buckets[p.bucket(x.id)+1]++
	}
	for b := range p.buckets[1:] {
		p.buckets[b+1] += p.buckets[b]
	}
	return p
}

func (p *positions) bucket(id int64) uint64 { return uint64(id-p.sorted[0].id) >> p.shift }

func (p *positions) of(id int64) int {
	if 0 <= id && id < int64(p.count) {
		return int(id)
	}
	return p.search(id)
}

func (p *positions) search(id int64) int {
	if len(p.sorted) == 0 || id < p.sorted[0].id || id > p.sorted[len(p.sorted)-1].id {
		return -1
	}
	b := p.bucket(id)
	near := p.sorted[p.buckets[b]:p.buckets[b+1]]
	if k := sort.Search(len(near), func(k int) bool { return near[k].id >= id }); k < len(near) && near[k].id == id {
		return int(near[k].place)
	}
	return -1
}
