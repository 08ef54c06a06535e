package scene

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"github.com/osmnet/osmnet/export/internal/fixture"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

func mustDraw(t *testing.T, n *model.Network, s *model.Solution) *Scene {
	t.Helper()
	sc, err := NewDrawable(n, s)
	if err != nil {
		t.Fatal(err)
	}
	return sc
}

func TestGraphIsClosed(t *testing.T) {
	for _, c := range fixture.Cases(t) {
		sc := mustDraw(t, c.Network, c.Solution)
		nodes, edges := make(map[model.IntersectionID]bool), make(map[model.LinkID]bool)
		for _, n := range sc.Nodes {
			nodes[n.ID] = true
		}
		for _, e := range sc.Edges {
			edges[e.ID] = true
			if e.Geometry[0] != sc.Nodes[e.From].Point() || e.Geometry[len(e.Geometry)-1] != sc.Nodes[e.To].Point() {
				t.Errorf("%s: edge %d does not run from node to node", c.Name, e.ID)
			}
			if sc.Nodes[e.From].Boundary != (e.Kind == Entry) || sc.Nodes[e.To].Boundary != (e.Kind == Exit) {
				t.Errorf("%s: %s %d has the wrong ends on the boundary", c.Name, e.Kind, e.ID)
			}
		}
		if len(nodes) != len(sc.Nodes) || len(edges) != len(c.Network.Links)+len(c.Network.Exits) {
			t.Errorf("%s: ids repeat", c.Name)
		}
		var cost float64
		for _, e := range sc.Edges {
			cost += e.Queue * e.Queue
		}
		if c.Solution != nil && !signal.SameCost(cost, c.Solution.Upper) {
			t.Errorf("%s: the queues cost %g, and the solution says %g", c.Name, cost, c.Solution.Upper)
		}
	}
}

func TestNewIDsAvoidThoseInUse(t *testing.T) {
	n := &model.Network{
		Cycle:         60,
		Intersections: []model.Intersection{{ID: -1}},
		Links:         []model.Link{{ID: 1, From: model.Source, To: -1}},
		Exits:         []model.Exit{{From: -1}},
	}
	sc := mustDraw(t, n, nil)
	if sc.Nodes[1].ID != -2 || sc.Edges[1].ID != 2 {
		t.Errorf("nodes %+v and edges %+v", sc.Nodes, sc.Edges)
	}
}

func TestBothDirectionsShareABoundaryNode(t *testing.T) {
	n := fixture.Avenue(0)
	n.Exits[0].Geometry = orb.LineString{{0, 0}, {-0.002, 0}}
	sc := mustDraw(t, n, nil)
	entry, exit := sc.Edges[0], sc.Edges[6]
	if entry.From != exit.To || entry.Twin != 6 || exit.Twin != 0 || sc.Edges[1].Twin != None {
		t.Errorf("entry %+v and exit %+v are not twins alone", entry, exit)
	}
}

func TestStubsAtADeadEnd(t *testing.T) {
	n := fixture.Avenue(0)
	n.Links[0].Geometry, n.Exits[0].Geometry, n.Exits[3].Geometry = nil, nil, nil
	for want, build := range map[float64]func(*model.Network, *model.Solution) (*Scene, error){1: New, 222.64 / 3: NewDrawable} {
		sc, err := build(n, nil)
		if err != nil {
			t.Fatal(err)
		}
		if entry := sc.Edges[0]; entry.Twin != 6 || math.Abs(geo.Length(entry.Geometry)-want) > 0.01 {
			t.Errorf("entry %+v, want a stub of %g m that the exit shares", entry, want)
		}
		if exit := sc.Edges[9]; math.Abs(geo.Length(exit.Geometry)-want) > 0.01 {
			t.Errorf("exit %+v, want a stub of %g m", exit, want)
		}
	}
}

func TestMergedJunctionKeepsTheRoadsBearing(t *testing.T) {
	n := fixture.Avenue(0)
	n.Intersections[1].Lat = 0.0002
	sc := mustDraw(t, n, nil)
	if e := sc.Edges[1]; len(e.Geometry) != 3 || e.Heading() != "eastbound" {
		t.Errorf("link 1 is %s along %v", e.Heading(), e.Geometry)
	}
	if bend := Bend(&sc.Edges[1], &sc.Edges[7]); math.Abs(bend+90) > 1e-6 {
		t.Errorf("from east to north bends %g°, want -90°", bend)
	}
}

func TestSolutionOfAnotherNetwork(t *testing.T) {
	for want, change := range map[string]func(*model.Network){
		"no offset for the signal": func(n *model.Network) {
			n.Intersections = append(n.Intersections, model.Intersection{ID: 40, Signal: true})
		},
		"in a cycle of 90 s": func(n *model.Network) { n.Cycle = 90 },
		"of another network": func(n *model.Network) { n.Links[3].Flow = 250 },
	} {
		n := fixture.Bare()
		change(n)
		if _, err := New(n, fixture.GreenWave()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestInputsAreLeftAlone(t *testing.T) {
	for _, network := range []func() *model.Network{fixture.Bare, fixture.Renamed} {
		n := network()
		mustDraw(t, n, fixture.GreenWave())
		if diff := cmp.Diff(network(), n); diff != "" {
			t.Error(diff)
		}
	}
}

func TestSketchKeepsNeighboursNear(t *testing.T) {
	const side = 7
	n := &model.Network{Cycle: 60}
	for i := range model.IntersectionID(side * side) {
		n.Intersections = append(n.Intersections, model.Intersection{ID: i})
		if i%side > 0 {
			n.Links = append(n.Links, model.Link{ID: model.LinkID(2 * i), From: i - 1, To: i})
		}
		if i >= side {
			n.Links = append(n.Links, model.Link{ID: model.LinkID(2*i + 1), From: i - side, To: i})
		}
	}
	sc := mustDraw(t, n, nil)
	places := make(map[orb.Point]bool)
	for _, node := range sc.Nodes {
		places[node.Point()] = true
	}
	across := geo.Distance(sc.Nodes[0].Point(), sc.Nodes[side*side-1].Point())
	if !sc.Sketched || len(places) != side*side || across < 6*sc.TypicalLength(sc.Plane()) {
		t.Errorf("%d places, with corners %g m apart and links of %g m", len(places), across, sc.TypicalLength(sc.Plane()))
	}
	if exported, err := New(n, nil); err != nil || exported.Nodes[5].Point() != (orb.Point{}) {
		t.Errorf("made-up positions reach the data exports; error %v", err)
	}
}

func TestARetimedSolutionIsComparedWithTheExistingPlan(t *testing.T) {
	n := fixture.Avenue(0)
	for i, offset := range []float64{0, 15, 30} {
		n.Intersections[i].Offset = &offset
	}
	s := &model.Solution{Timing: &model.Timing{Cycle: 120}, Offsets: []model.Offset{{ID: 10}, {ID: 20}, {ID: 30}}}
	sc := mustDraw(t, n, s)
	// The existing plan is a green wave. Without offsets, 20 vehicles a cycle arrive an eighth of it late.
	if e, want := sc.Edges[1], 20*math.Sin(math.Pi/8)/math.Pi; e.QueueBefore > 1e-9 || math.Abs(e.Queue-want) > 1e-9 {
		t.Errorf("queues of %g before and %g after, want 0 and %g", e.QueueBefore, e.Queue, want)
	}
	if node := mustDraw(t, n, nil).Nodes[1]; node.Offset != 0.25 {
		t.Errorf("without a solution, the offset is %g", node.Offset)
	}
}
