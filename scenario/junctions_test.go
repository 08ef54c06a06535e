package scenario_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/scenario"
)

// Each file in testdata/junctions is the sketch of one kind of junction. Its
// lines that start with "want" give what the city preset must make of it:
//
//	want signal NODES: PHASE | PHASE   a phase lists the ways of its approaches
//	want merged NODES                  a merged junction without a signal
//	want skipped NODE: REASON
//	want left                          traffic drives on the left
//
// and, where a line asks about the links on a way:
//
//	want route WAY: WAYS    those on which traffic that enters on it can leave
//	want turns WAY: WAYS    those that its traffic turns into
//	want signs WAY: SIGNS   "none" for a link that has none
//	want lanes WAY: COUNT   and those of each group, with the ways that they lead to
//
// A way that a phase serves by movements stands as FROM>TO, or FROM~TO if it must give way.
func TestJunctions(t *testing.T) {
	paths, _ := filepath.Glob("testdata/junctions/*.txt")
	if len(paths) == 0 {
		t.Fatal("no sketches")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			o := scenario.CityOptions()
			text := readSketch(t, filepath.Base(path))
			n, summary := build(t, draw(t, text, &o), o)
			checkNetwork(t, n, o)
			var want []string
			for line := range strings.Lines(text) {
				if fact, ok := strings.CutPrefix(strings.TrimSpace(line), "want "); ok {
					want = append(want, fact)
				}
			}
			wantFacts(t, n, summary, want)
		})
	}
}

func wantFacts(t *testing.T, n *model.Network, summary *scenario.Summary, want []string) {
	t.Helper()
	got := describeSignals(t, n, summary)
	for _, fact := range want {
		var topic string
		var way int64
		if _, err := fmt.Sscanf(fact, "%s %d:", &topic, &way); err == nil && questions[topic] != nil {
			got = append(got, strings.TrimSpace(fmt.Sprintf("%s %d: %s", topic, way, questions[topic](layoutOf(t, n), way))))
		}
	}
	slices.Sort(got)
	if diff := cmp.Diff(slices.Sorted(slices.Values(want)), got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func readSketch(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", "junctions", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func join(ids []int64) string {
	return strings.Trim(fmt.Sprint(slices.Compact(slices.Sorted(slices.Values(ids)))), "[]")
}

func describeSignals(t *testing.T, n *model.Network, s *scenario.Summary) (facts []string) {
	l := layoutOf(t, n)
	for _, x := range n.Intersections {
		nodes := join(append([]int64{int64(x.ID)}, x.Nodes...))
		var phases []string
		for _, phase := range x.Phases {
			phases = append(phases, describePhase(l, phase))
		}
		slices.Sort(phases)
		if x.Signal {
			facts = append(facts, fmt.Sprintf("signal %s: %s", nodes, strings.Join(phases, " | ")))
		} else if len(x.Nodes) > 0 {
			facts = append(facts, "merged "+nodes)
		}
	}
	for _, skipped := range s.SkippedSignals {
		facts = append(facts, fmt.Sprintf("skipped %d: %s", skipped.Node, skipped.Reason))
	}
	if n.DriveOnLeft {
		facts = append(facts, "left")
	}
	return facts
}

// checkNetwork checks what holds for every network that was built.
func checkNetwork(t *testing.T, n *model.Network, o scenario.Options) {
	t.Helper()
	if err := n.Validate(); err != nil {
		t.Fatal(err)
	}
	if o.Timing != scenario.TimingWebster {
		return
	}
	l := layoutOf(t, n)
	for _, c := range l.Controllers {
		x := n.Intersections[c.Intersection]
		var clock float64
		for i, phase := range x.Phases {
			if phase.Green < o.MinGreen || phase.Yellow != o.Yellow || phase.AllRed != o.AllRed {
				t.Errorf("intersection %d has the phase %+v", x.ID, phase)
			}
			for _, id := range phase.Links {
				if got, want := n.Links[l.Index.Link(id)].GreenSplit*n.Cycle, clock+phase.Green/2; math.Abs(got-want) > 1e-9 {
					t.Errorf("link %d has its split at %v s, and the middle of its green at %v s", id, got, want)
				}
			}
			for _, a := range c.Phases[i].Protected {
				if slices.ContainsFunc(c.Phases[i].Protected, func(b model.MovementID) bool { return l.Conflict(int(a), int(b)) }) {
					t.Errorf("intersection %d protects movements that conflict in phase %d", x.ID, i)
				}
			}
			clock += phase.Duration()
		}
		if clock != n.Cycle {
			t.Errorf("the phases of intersection %d last %v s", x.ID, clock)
		}
		if all := l.AllMovements(l.Approaches(c.Intersection)...); !slices.Equal(all, c.Movements) {
			t.Errorf("intersection %d serves the movements %v of %v", x.ID, c.Movements, all)
		}
	}
}
