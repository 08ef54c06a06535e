package synth

import (
	"math"
	"slices"
)

// The town is drawn on a plan in which streets have whole coordinates: x from
// 0 in the west to 8, and y from 0 in the south to 6. These are their places
// in metres, with one more at each end for the edge of the map.
var (
	townColumns = []float64{-900, -690, -540, -350, -200, 0, 170, 380, 520, 700, 900}
	townRows    = []float64{-690, -490, -330, -190, 0, 150, 330, 470, 670}
)

// A planPoint is a point of the plan.
type planPoint struct{ x, y float64 }

// townRoundabout stands where Mill Road meets Orchard Street.
var townRoundabout = planPoint{7, 1}

// A townStreet runs straight on the plan from each point to the next. One that
// starts or ends outside the grid of streets leaves the map there.
type townStreet struct {
	street
	path []planPoint
}

func townStreets() []townStreet {
	primary := func(name string) street { return street{class: "primary", name: name, lanes: 4, speed: 50} }
	secondary := func(name string) street { return street{class: "secondary", name: name, lanes: 2, speed: 50} }
	tertiary := func(name string) street { return street{class: "tertiary", name: name, lanes: 2, speed: 40} }
	oneWay := func(name string) street {
		return street{class: "tertiary", name: name, oneWay: true, lanes: 2, speed: 40}
	}
	local := func(name string) street { return street{class: "residential", name: name, speed: 30} }
	return []townStreet{
		{primary("Main Street"), []planPoint{{-1, 3}, {9, 3}}},
		{primary("Harbour Avenue"), []planPoint{{4, -1}, {4, 7}}},
		{secondary("Mill Road"), []planPoint{{-1, 1}, {9, 1}}},
		{secondary("College Road"), []planPoint{{-1, 5}, {9, 5}}},
		{secondary("Old Coach Road"), []planPoint{{5, 3}, {9, 7}}},
		{tertiary("Station Street"), []planPoint{{1, -1}, {1, 7}}},
		{tertiary("Orchard Street"), []planPoint{{7, -1}, {7, 4}}},
		{oneWay("Market Street"), []planPoint{{3, 5}, {3, 1}}},
		{oneWay("Chapel Street"), []planPoint{{5, 1}, {5, 4}}},
		{oneWay("Bank Street"), []planPoint{{1, 2}, {7, 2}}},
		{oneWay("Foundry Street"), []planPoint{{5, 4}, {1, 4}}},
		{local("Library Lane"), []planPoint{{5, 4}, {5, 6}}},
		{local("Willow Lane"), []planPoint{{0, 1}, {0, 5}}},
		{local("Cooper Street"), []planPoint{{2, 0}, {2, 4}}},
		{local("Heron Street"), []planPoint{{6, 0}, {6, 3}}},
		{local("Beacon Street"), []planPoint{{6, 4}, {6, 6}}},
		{local("Quarry Lane"), []planPoint{{8, 1}, {8, 5}}},
		{local("Shore Road"), []planPoint{{1, 0}, {7, 0}}},
		{local("Ridge Road"), []planPoint{{1, 6}, {8, 6}}},
		{local("Tanner's Row"), []planPoint{{0, 2}, {1, 2}}},
		{local("Meadow Way"), []planPoint{{6, 4}, {8, 4}}},
		{local("Rope Walk"), []planPoint{{3, 0}, {3, 1}}},
		{local("School Lane"), []planPoint{{2, 5}, {2, 6}}},
		{local("Birch Close"), []planPoint{{3, 6}, {3, 5.5}}},
		{local("Well Court"), []planPoint{{0, 4}, {0.5, 4}}},
		{local("Pond Close"), []planPoint{{8, 2}, {7.5, 2}}},
		{street{class: "footway", name: "Park Walk"}, []planPoint{{1.5, 4}, {2.5, 5}}},
	}
}

// Town returns the sample town: an irregular grid with one-way streets, a
// diagonal, a roundabout, and signal tags where main roads cross.
func Town() *Map {
	t := townBuilder{nodeAt: make(map[planPoint]nodeRef), mainRoads: make(map[nodeRef][]string)}
	t.addRoundabout()
	for _, s := range townStreets() {
		t.addStreet(s)
	}
	for ref, names := range t.mainRoads {
		t.nodes[ref].signal = len(names) > 1
	}
	return &t.Map
}

type townBuilder struct {
	Map
	nodeAt map[planPoint]nodeRef
	// mainRoads lists, by name, the roads above residential through each node.
	mainRoads map[nodeRef][]string
	// ring holds the roundabout's nodes, anticlockwise from the east.
	ring []nodeRef
}

// stepsPerBlock is the number of segments from one street to the next, which
// lets streets curve.
const stepsPerBlock = 4

func (t *townBuilder) addRoundabout() {
	const radius, corners = 24, 16
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		t.ring = append(t.ring, t.addNode(townRoundabout.place().plus(place{radius * cos, radius * sin})))
	}
	t.addWay(street{class: "secondary", name: "Mill Circle", roundabout: true}, append(slices.Clone(t.ring), t.ring[0])...)
}

func (t *townBuilder) addStreet(s townStreet) {
	var nodes []nodeRef
	points := subdivide(s.path)
	if points[0].onEdge() {
		nodes = append(nodes, t.addAbsentNode())
	}
	for i, p := range points {
		if p == townRoundabout {
			t.addWay(s.street, append(nodes, t.ringToward(points[i-1]))...)
			nodes = []nodeRef{t.ringToward(points[i+1])}
			continue
		}
		ref := t.node(p)
		if s.lanes > 0 && !slices.Contains(t.mainRoads[ref], s.name) {
			t.mainRoads[ref] = append(t.mainRoads[ref], s.name)
		}
		nodes = append(nodes, ref)
	}
	if points[len(points)-1].onEdge() {
		nodes = append(nodes, t.addAbsentNode())
	}
	t.addWay(s.street, nodes...)
}

func (t *townBuilder) node(p planPoint) nodeRef {
	ref, ok := t.nodeAt[p]
	if !ok {
		ref = t.addNode(p.place())
		t.nodeAt[p] = ref
	}
	return ref
}

// ringToward returns the node of the roundabout that faces p.
func (t *townBuilder) ringToward(p planPoint) nodeRef {
	turns := math.Atan2(p.y-townRoundabout.y, p.x-townRoundabout.x) / (2 * math.Pi)
	return t.ring[int(math.Round((1+turns)*float64(len(t.ring))))%len(t.ring)]
}

func subdivide(path []planPoint) []planPoint {
	points := []planPoint{path[0]}
	for i, to := range path[1:] {
		from := path[i]
		steps := stepsPerBlock * max(math.Abs(to.x-from.x), math.Abs(to.y-from.y))
		for step := 1.0; step <= steps; step++ {
			points = append(points, planPoint{from.x + (to.x-from.x)*step/steps, from.y + (to.y-from.y)*step/steps})
		}
	}
	return points
}

func (p planPoint) onEdge() bool {
	return p.x == -1 || p.y == -1 || p.x == float64(len(townColumns)-2) || p.y == float64(len(townRows)-2)
}

// place bends the plan gently, so that no two blocks are alike.
func (p planPoint) place() place {
	x, y := interpolate(townColumns, p.x+1), interpolate(townRows, p.y+1)
	return place{x + 0.07*y + 30*math.Sin(y/260+x/900), y + 38*math.Sin(x/340+0.6) + x*y/9000}
}

func interpolate(values []float64, at float64) float64 {
	i := min(int(at), len(values)-2)
	return values[i] + (at-float64(i))*(values[i+1]-values[i])
}
