package timing

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/testing/testenv"
)

func TestGreensByHand(t *testing.T) {
	// The third phase would get 4 s. The others share the 70 s that its 10 leave.
	got := Greens([]Demand{{0.57, 10}, {0.38, 10}, {0.05, 10}}, 80)
	if want := []float64{42, 28, 10}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGreensFillTheCycle(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		demands := make([]Demand, rapid.IntRange(1, 6).Draw(t, "phases"))
		total := float64(rapid.IntRange(0, 400).Draw(t, "spare")) / 4
		for i := range demands {
			demands[i] = Demand{float64(rapid.IntRange(0, 100).Draw(t, "load")) / 50, float64(rapid.IntRange(2, 30).Draw(t, "least")) / 2}
			total += demands[i].Least
		}
		rest := total
		for i, green := range Greens(demands, total) {
			if rest -= green; green < demands[i].Least {
				t.Fatalf("phase %d has %v s", i, green)
			}
		}
		if rest != 0 {
			t.Fatalf("%v s are left", rest)
		}
	})
}

func TestPhasesHoldEachApproachOnceAndNoConflict(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		loads := rapid.SliceOfN(rapid.Float64Range(0, 1), 1, 12).Draw(t, "loads")
		table := make([][]bool, len(loads))
		for a := range table {
			table[a] = make([]bool, len(loads))
			for b := range a {
				table[a][b] = rapid.Bool().Draw(t, "conflict")
				table[b][a] = table[a][b]
			}
		}
		phases := group(table, loads)
		for _, phase := range phases {
			for _, a := range phase {
				if slices.ContainsFunc(phase, func(b int) bool { return table[a][b] }) {
					t.Fatalf("approach %d has a conflict in %v", a, phase)
				}
			}
		}
		if all := slices.Sorted(slices.Values(slices.Concat(phases...))); len(all) != len(loads) || len(slices.Compact(all)) != len(loads) {
			t.Fatalf("the phases %v do not hold each approach once", phases)
		}
	})
}
