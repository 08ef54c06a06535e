package ordering

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/linalg/sparse/graphtest"
)

type method func(sparse.Graph) ([]int32, sparse.Fill)

func methods(tb testing.TB) map[string]method {
	all := map[string]method{
		"MinimumDegree": MinimumDegree,
		"Choose": func(g sparse.Graph) ([]int32, sparse.Fill) {
			order, fill, err := Choose(tb.Context(), g, 0)
			if err != nil {
				tb.Fatal(err)
			}
			return order, fill
		},
	}
	for seed := range uint64(4) {
		all[fmt.Sprint("Candidate ", seed)] = func(g sparse.Graph) ([]int32, sparse.Fill) { return Candidate(g, seed) }
	}
	return all
}

func TestOrdersArePermutationsWithTheFillReported(t *testing.T) {
	graphs := graphtest.Samples()
	graphs["empty"] = graphtest.FromEdges(0, nil)
	for seed := range 150 {
		graphs[fmt.Sprint("seed ", seed)] = graphtest.Random(1+2*seed, seed*(1+seed%7), uint64(seed))
	}
	for name, g := range graphs {
		for methodName, find := range methods(t) {
			order, fill := find(g)
			if !slices.Equal(slices.Sorted(slices.Values(order)), identity(g.Size())) {
				t.Fatalf("%s on %s: not a permutation", methodName, name)
			}
			if want := sparse.Analyze(g.Permute(order)).Fill; fill != want {
				t.Errorf("%s on %s: got %+v, want %+v", methodName, name, fill, want)
			}
		}
	}
}

func TestTreesAndCyclesGetTheLeastFill(t *testing.T) {
	const n = 500
	rng := rand.New(rand.NewPCG(1, 0))
	var tree, star, cycle [][2]int
	for v := 1; v < n; v++ {
		tree, star, cycle = append(tree, [2]int{v, rng.IntN(v)}), append(star, [2]int{v, 0}), append(cycle, [2]int{v, v - 1})
	}
	cycle = append(cycle, [2]int{0, n - 1})
	for _, c := range []struct {
		name  string
		edges [][2]int
		want  int
	}{{"tree", tree, 2*n - 1}, {"star", star, 2*n - 1}, {"cycle", cycle, 3*n - 3}} {
		for _, name := range []string{"MinimumDegree", "Choose"} {
			if _, fill := methods(t)[name](graphtest.FromEdges(n, c.edges)); fill.Nonzeros != c.want {
				t.Errorf("%s on a %s: got %d entries, want %d", name, c.name, fill.Nonzeros, c.want)
			}
		}
	}
}

// exactMinimumDegree returns the entries of the factor under the textbook method.
func exactMinimumDegree(g sparse.Graph) (entries int) {
	neighbors := make([][]int32, g.Size())
	for v := range neighbors {
		neighbors[v] = g.Neighbors(v)
	}
	for left := identity(g.Size()); len(left) > 0; {
		pivot := slices.MinFunc(left, func(u, v int32) int { return len(neighbors[u]) - len(neighbors[v]) })
		left = slices.DeleteFunc(left, func(v int32) bool { return v == pivot })
		entries += 1 + len(neighbors[pivot])
		for _, v := range neighbors[pivot] {
			union := slices.Concat(neighbors[v], neighbors[pivot])
			slices.Sort(union)
			neighbors[v] = slices.DeleteFunc(slices.Compact(union), func(u int32) bool { return u == v || u == pivot })
		}
	}
	return entries
}

func TestGreedyOrdersAreAsGoodAsExactMinimumDegree(t *testing.T) {
	for name, g := range graphtest.Samples() {
		exact := exactMinimumDegree(g)
		for _, method := range []string{"MinimumDegree", "Choose"} {
			if _, fill := methods(t)[method](g); fill.Nonzeros > exact+exact/20 {
				t.Errorf("%s on %s: %d entries, against %d", method, name, fill.Nonzeros, exact)
			}
		}
	}
}

func TestTheSourceComesLast(t *testing.T) {
	g := graphtest.Roads(40, 1)
	for name, find := range methods(t) {
		order, _ := find(g)
		if parent := sparse.Analyze(g.Permute(order)).Parent[slices.Index(order, int32(g.Size()-1))]; parent != sparse.None {
			t.Errorf("%s: the source is no root", name)
		}
	}
}

func TestBisectionsSeparate(t *testing.T) {
	for name, g := range graphtest.Samples() {
		b := bisect(unweighted(g), rand.New(rand.NewPCG(1, 0)))
		var weight [3]int32
		for _, s := range b.side {
			weight[s]++
		}
		if weight != b.weight {
			t.Errorf("%s: the weights are %v, and reported as %v", name, weight, b.weight)
		}
		for _, arc := range graphtest.Arcs(g) {
			if b.side[arc[0]] == left && b.side[arc[1]] == right {
				t.Fatalf("%s: the edge %v crosses", name, arc)
			}
		}
	}
}

func TestDissectionDoesNotCutOffTwigs(t *testing.T) {
	// A random graph has no good separator, but for the one vertex that a twig hangs on.
	const core, twig = 600, 30
	edges := graphtest.Arcs(graphtest.Random(core, 5*core, 1))
	for v := core; v < core+twig; v++ {
		edges = append(edges, [2]int{v, v - 1})
	}
	for seed := range uint64(20) {
		p := piece{identity(core + twig), graphtest.FromEdges(core+twig, edges)}
		for _, half := range p.cut(seed) {
			if len(half.vertices) <= twig {
				t.Fatalf("seed %d cuts off %d vertices", seed, len(half.vertices))
			}
		}
	}
}

func TestAGridIsBisectedAlmostAsWellAsByALine(t *testing.T) {
	const side = 80
	line := bisection{weight: [3]int32{side * side / 2, side * (side/2 - 1), side}}
	b := bisect(unweighted(graphtest.Grid(side)), rand.New(rand.NewPCG(1, 0)))
	if b.cost() > 1.1*line.cost() {
		t.Errorf("got sides and separator %v", b.weight)
	}
}

func TestDissectionBeatsMinimumDegreeOnAMesh(t *testing.T) {
	g := graphtest.Links(graphtest.Grid(80))
	stages := dissect(t.Context(), g, nil, leafSize, 0, 1)
	if !slices.EqualFunc(stages, dissect(t.Context(), g, nil, leafSize, 0, 5), slices.Equal) {
		t.Error("the dissection depends on the number of threads")
	}
	_, dissected := orderStages(t.Context(), g, stages, nil, byFill)
	if _, greedy := MinimumDegree(g); dissected.Flops > 0.7*greedy.Flops {
		t.Errorf("got %+v, against %+v", dissected, greedy)
	}
}

func TestChooseStopsWhenCancelled(t *testing.T) {
	g := graphtest.Random(1500, 9000, 1)
	for looks := range int32(7) {
		if _, _, err := Choose(graphtest.CancelAfter(t.Context(), looks), g, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled after %d looks, got %v", looks, err)
		}
	}
}

func BenchmarkOrderings(b *testing.B) {
	for _, c := range []struct {
		name  string
		graph sparse.Graph
	}{
		{"roads-12100", graphtest.Roads(110, 1)},
		{"grid-90000", graphtest.Grid(300)},
		{"links-159200", graphtest.Links(graphtest.Grid(200))},
	} {
		for _, name := range []string{"MinimumDegree", "Choose"} {
			b.Run(c.name+"/"+name, func(b *testing.B) {
				find := methods(b)[name]
				var fill sparse.Fill
				for b.Loop() {
					_, fill = find(c.graph)
				}
				b.ReportMetric(float64(fill.Nonzeros), "entries")
				b.ReportMetric(fill.Flops/1e6, "MFlop")
			})
		}
	}
}
