package timing

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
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

// radial returns a junction of two-way roads that leave it at the given
// bearings. Each approach has the exits listed for it.
func radial(bearings []float64, exits [][]int, driveOnLeft bool) *Junction {
	j := &Junction{DriveOnLeft: driveOnLeft}
	for i, bearing := range bearings {
		sin, cos := math.Sincos(bearing * math.Pi / 180)
		far := orb.Point{sin / 1000, cos / 1000}
		j.Approaches = append(j.Approaches, Approach{Geometry: orb.LineString{far, {}}, Exits: exits[i]})
		j.Exits = append(j.Exits, orb.LineString{{}, far})
	}
	return j
}

func TestConflicts(t *testing.T) {
	const north, east, south, west = 0, 1, 2, 3
	for name, tt := range map[string]struct {
		fromNorth, fromSouth []int
		driveOnLeft, want    bool
	}{
		"straight on":                    {[]int{south}, []int{north}, false, false},
		"a left turn gives way":          {[]int{south, east}, []int{north}, false, false},
		"a bay for left turns":           {[]int{east}, []int{north}, false, true},
		"left turns pass each other":     {[]int{east}, []int{west}, false, false},
		"a bay for right turns":          {[]int{west}, []int{north}, false, false},
		"on the left, left turns":        {[]int{east}, []int{north}, true, false},
		"on the left, right turns":       {[]int{west}, []int{north}, true, true},
		"two turns into the same street": {[]int{east}, []int{east}, false, true},
	} {
		j := radial([]float64{0, 90, 180, 270}, [][]int{tt.fromNorth, {west}, tt.fromSouth, {east}}, tt.driveOnLeft)
		table := j.conflicts()
		if table[north][south] != tt.want || !table[north][east] {
			t.Errorf("%s: the conflicts are %v", name, table)
		}
	}
}

func TestPhasesNeverHoldAConflict(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		bearings := rapid.SliceOfN(rapid.Float64Range(0, 360), 1, 12).Draw(t, "bearings")
		exits := make([][]int, len(bearings))
		for i := range exits {
			exits[i] = rapid.SliceOfN(rapid.IntRange(0, len(bearings)-1), 0, 3).Draw(t, "exits")
		}
		j := radial(bearings, exits, false)
		table := j.conflicts()
		phases := j.Phases(rapid.SliceOfN(rapid.Float64Range(0, 1), len(bearings), len(bearings)).Draw(t, "loads"))
		for _, phase := range phases {
			for _, a := range phase {
				if slices.ContainsFunc(phase, func(b int) bool { return table[a][b] }) {
					t.Fatalf("approach %d has a conflict in %v", a, phase)
				}
			}
		}
		if all := slices.Sorted(slices.Values(slices.Concat(phases...))); len(all) != len(bearings) || len(slices.Compact(all)) != len(bearings) {
			t.Fatalf("the phases %v do not hold each approach once", phases)
		}
	})
}

// The search comes back to a list of phases that has grown and shrunk since.
func TestPhasesHoldEachApproachOnceAfterBacktracking(t *testing.T) {
	bearings := []float64{1, 1, 1, 1, 1, 1, 1, 1.5, 1.03125, 1, 1.75, 1}
	exits := [][]int{4: {0}, 5: {0}, 7: {1}, 8: {1}, 9: {1}, 10: {0}, 11: nil}
	phases := radial(bearings, exits, false).Phases([]float64{1, 1, 1, 1, 0.5, 0.25, 0.5, 0.75, 0.75, 1, 0.5, 0.25})
	if all := slices.Sorted(slices.Values(slices.Concat(phases...))); !slices.Equal(all, []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}) {
		t.Errorf("the phases are %v", phases)
	}
}
