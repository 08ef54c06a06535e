package synth

import (
	"math"
	"math/rand/v2"
	"slices"
)

// These constants were chosen so that the mix of junctions, and the growth of
// the largest clique, are like those of real cities.
const (
	// blockLength is the mean distance between parallel streets, in metres.
	blockLength = 110
	// mainSpacing is the number of blocks from one main street to the next.
	mainSpacing = 8
	// coreRadius is that of the centre, with its full grid and one-way streets,
	// as a share of the town's.
	coreRadius = 0.5
	// A street that closes a block is built with these chances: in the centre,
	// elsewhere, and elsewhere if it would make a crossroads.
	coreChance, suburbChance, crossroadsChance = 0.75, 0.35, 0.06
	// intersectionsPerCell is what results, for a cell of the whole rectangle.
	intersectionsPerCell = 0.65
)

// An axis is a direction of streets.
type axis int

const (
	eastward axis = iota
	northward
)

// A lattice is one town of a region: a rectangle of cells, of which those in a
// rounded outline have a node, and some neighbours a street between them.
type lattice struct {
	*Map
	rng   *rand.Rand
	size  [2]int
	cells []cell
}

type cell struct {
	at place
	// radius is 0 in the centre and 1 on the outline.
	radius float64
	node   nodeRef
	// built tells whether a street leads to the next cell along each axis.
	built, oneWay [2]bool
	degree        int
	// group leads to the cell that stands for all that two-way streets join.
	group int
}

func (c *cell) inside() bool { return c.radius <= 1 }

func newLattice(m *Map, rng *rand.Rand, centre place, cells, aspect float64) *lattice {
	width := max(3, int(math.Round(math.Sqrt(cells*aspect))))
	height := max(3, int(math.Round(cells/float64(width))))
	t := &lattice{Map: m, rng: rng, size: [2]int{width, height}, cells: make([]cell, width*height)}
	xs, ys := spacedLines(rng, width), spacedLines(rng, height)
	// A long, thin town must turn less to stay clear of its neighbours.
	sin, cos := math.Sincos(0.6 * (rng.Float64() - 0.5) * min(aspect, 1/aspect))
	phase := 2 * math.Pi * rng.Float64()
	for i := range t.cells {
		column, row := i%width, i/width
		u, v := math.Abs(float64(2*column+1)/float64(width)-1), math.Abs(float64(2*row+1)/float64(height)-1)
		c := cell{radius: math.Cbrt(u*u*u + v*v*v), group: i}
		if c.inside() {
			p := place{xs[column] + 120*math.Sin(ys[row]/700+phase), ys[row] + 120*math.Sin(xs[column]/900+phase)}
			p = p.plus(jitter(rng, 0.25*blockLength*c.radius))
			c.at = centre.plus(place{cos*p.x - sin*p.y, sin*p.x + cos*p.y})
			c.node = m.addNode(c.at)
		}
		t.cells[i] = c
	}
	return t
}

// spacedLines returns ascending positions that are centred on zero and about
// a block apart.
func spacedLines(rng *rand.Rand, count int) []float64 {
	lines := make([]float64, count)
	for i := range lines {
		lines[i] = blockLength * (float64(i) - float64(count-1)/2 + 0.5*(rng.Float64()-0.5))
	}
	return lines
}

// build adds the streets to the map, and returns the number of intersections.
func (t *lattice) build() int {
	type candidate struct {
		cell  int
		along axis
	}
	var ordinary, oneWay []candidate
	for i := range t.cells {
		for _, along := range []axis{eastward, northward} {
			switch line := t.line(i, along); {
			case !t.hasNext(i, along):
			case t.isMain(line, along):
				t.join(i, along)
			case t.cells[i].radius < coreRadius && line%3 != 0:
				oneWay = append(oneWay, candidate{i, along})
			default:
				ordinary = append(ordinary, candidate{i, along})
			}
		}
	}
	t.rng.Shuffle(len(ordinary), func(i, j int) { ordinary[i], ordinary[j] = ordinary[j], ordinary[i] })
	// A street that is the only way to somewhere is always built, and two-way.
	// Others are one-way, and come last in the centre so that they form long runs.
	for _, c := range append(ordinary, oneWay...) {
		needed := t.root(c.cell) != t.root(t.next(c.cell, c.along))
		if needed || t.rng.Float64() < t.streetChance(c.cell, c.along) {
			t.join(c.cell, c.along)
			t.cells[c.cell].oneWay[c.along] = !needed
		}
	}
	for _, along := range []axis{eastward, northward} {
		t.openBends(along)
		t.addWays(along)
	}
	return t.markIntersections()
}

func (t *lattice) streetChance(i int, along axis) float64 {
	switch a, b := &t.cells[i], &t.cells[t.next(i, along)]; {
	case a.radius < coreRadius:
		return coreChance
	case a.degree == 3 || b.degree == 3:
		return crossroadsChance
	}
	return suburbChance
}

// line returns the number of the row or column that runs through a cell.
func (t *lattice) line(i int, along axis) int {
	if along == eastward {
		return i / t.size[eastward]
	}
	return i % t.size[eastward]
}

// isMain reports whether a line is a main street, as the middle one is.
func (t *lattice) isMain(line int, along axis) bool {
	return (line-t.size[1-along]/2)%mainSpacing == 0
}

func (t *lattice) next(i int, along axis) int {
	if along == eastward {
		return i + 1
	}
	return i + t.size[eastward]
}

func (t *lattice) hasNext(i int, along axis) bool {
	return t.line(i, 1-along) < t.size[along]-1 && t.cells[i].inside() && t.cells[t.next(i, along)].inside()
}

func (t *lattice) join(i int, along axis) {
	j := t.next(i, along)
	t.cells[i].built[along] = true
	t.cells[i].degree++
	t.cells[j].degree++
	t.cells[t.root(i)].group = t.root(j)
}

func (t *lattice) root(i int) int {
	for t.cells[i].group != i {
		t.cells[i].group = t.cells[t.cells[i].group].group
		i = t.cells[i].group
	}
	return i
}

// openBends makes the streets at a mere bend two-way, since real streets
// seldom change between one-way and two-way there.
func (t *lattice) openBends(along axis) {
	for i := range t.cells {
		if c := &t.cells[i]; c.oneWay[along] && (c.degree == 2 || t.cells[t.next(i, along)].degree == 2) {
			c.oneWay[along] = false
		}
	}
}

// addWays makes a way of each straight run of like streets.
func (t *lattice) addWays(along axis) {
	taken := make([]bool, len(t.cells))
	for first := range t.cells {
		if taken[first] || !t.cells[first].built[along] {
			continue
		}
		s := street{class: "residential", oneWay: t.cells[first].oneWay[along]}
		nodes := []nodeRef{t.cells[first].node}
		for i := first; t.cells[i].built[along] && t.cells[i].oneWay[along] == s.oneWay; i = t.next(i, along) {
			taken[i] = true
			nodes = append(nodes, t.cells[t.next(i, along)].node)
		}
		line := t.line(first, along)
		if t.isMain(line, along) {
			s.class = "secondary"
		}
		if s.oneWay && line%2 == 0 {
			slices.Reverse(nodes)
		}
		t.addWay(s, nodes...)
	}
}

// markIntersections counts the nodes that are more than a bend, and puts
// signals where main streets cross.
func (t *lattice) markIntersections() int {
	count := 0
	for i, c := range t.cells {
		if !c.inside() || c.degree == 2 {
			continue
		}
		count++
		t.nodes[c.node].signal = t.isMain(t.line(i, eastward), eastward) && t.isMain(t.line(i, northward), northward)
	}
	return count
}

func (t *lattice) gates() gates {
	var g gates
	g.west, g.east = t.ends(eastward)
	g.south, g.north = t.ends(northward)
	return g
}

// ends returns where the main streets along an axis start and end.
func (t *lattice) ends(along axis) (starts, ends []gate) {
	for line := range t.size[1-along] {
		if !t.isMain(line, along) {
			continue
		}
		var run []gate
		i := line * t.next(0, 1-along)
		for range t.size[along] {
			if c := &t.cells[i]; c.inside() {
				run = append(run, gate{c.node, c.at})
			}
			i = t.next(i, along)
		}
		if len(run) > 1 {
			starts, ends = append(starts, run[0]), append(ends, run[len(run)-1])
		}
	}
	return starts, ends
}
