package balance

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// A walk lists, for each unknown, the shares of it that go on to others.
type walk []map[int]float64

func (w walk) turns(yield func(Turn) bool) {
	for from, shares := range w {
		for to, share := range shares {
			if !yield(Turn{from, to, share}) {
				return
			}
		}
	}
}

func (w walk) matrix() *matrix { return newMatrix(len(w), w.turns) }

// streets adds the four links into each crossing of a grid. Traffic never turns
// back, takes the other ways in proportion to weight, and leaks only at the border.
func (w walk) streets(side int, closed bool, weight func(straight bool) float64) walk {
	first := len(w)
	for link := range 4 * side * side {
		shares, total := map[int]float64{}, 0.0
		for way, d := range [][2]int{{0, 1}, {1, 0}, {0, -1}, {-1, 0}} {
			row, col := link/4/side+d[0], link/4%side+d[1]
			inside := min(row, col) >= 0 && max(row, col) < side
			if way == (link+2)%4 || closed && !inside {
				continue
			}
			share := weight(way == link%4)
			if total += share; inside {
				shares[first+4*(row*side+col)+way] = share
			}
		}
		for to := range shares {
			shares[to] /= total
		}
		w = append(w, shares)
	}
	return w
}

// divert sends a share of one unknown to another.
func (w walk) divert(from, to int, share float64) {
	for other := range w[from] {
		w[from][other] *= 1 - share
	}
	w[from][to] += share
}

func evenly(straight bool) float64 {
	if straight {
		return 2
	}
	return 1
}

// agreeWithLU compares each unknown to its own size, which no residual would.
func agreeWithLU(t *testing.T, w walk, b []float64, within float64) {
	t.Helper()
	a := w.matrix()
	factor, err := factorize(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	got, converged := a.iterate(t.Context(), b, 20)
	if !converged {
		t.Fatal("the steps do not converge")
	}
	want := factor.Solve(b)
	floor := 1e-11 * floats.Max(want)
	for i, x := range want {
		if !(math.Abs(got[i]-x) <= within*x+floor) {
			t.Fatalf("unknown %d is %v, want %v", i, got[i], x)
		}
	}
}

func entering(size, at int) []float64 {
	b := make([]float64, size)
	b[at] = 100
	return b
}

func TestStepsAgreeWithLU(t *testing.T) {
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 0))
		w := walk{}.streets(30, false, func(straight bool) float64 {
			return evenly(straight) * math.Exp(0.3*float64(seed)*rng.NormFloat64())
		})
		agreeWithLU(t, w, entering(len(w), rng.IntN(len(w))), 1e-10)
	}
}

// A closed district hangs off a grid. Whether it fills to a billion times the entering
// flow, or is fed so faintly that no residual shows it, only rounding may limit the result.
func TestLoopsThatBarelyLeak(t *testing.T) {
	const side = 24
	for _, district := range []int{3, 5, 12} {
		for _, leak := range []float64{1e-3, 1e-6, 1e-9} {
			for _, fed := range []float64{0.5, leak, leak / 1000} {
				t.Run(fmt.Sprint(district, leak, fed), func(t *testing.T) {
					w := walk{}.streets(side, false, evenly)
					middle, inside := 4*(side*side/2+side/2), len(w)+4*(district+1)
					w = w.streets(district, true, evenly)
					w.divert(middle, inside, fed)
					w.divert(inside, middle+41, leak)
					agreeWithLU(t, w, entering(len(w), middle), 1e-12/leak)
				})
			}
		}
	}
}

// On a ring that keeps the share k at each of n links, link i carries kⁱ/(1 − kⁿ).
func TestALongRingByHand(t *testing.T) {
	const size, kept = 2 * directSize, 1 - 1e-6
	w := make(walk, size)
	for i := range w {
		w[i] = map[int]float64{(i + 1) % size: kept}
	}
	got, err := w.matrix().solve(t.Context(), entering(size, 0))
	if err != nil {
		t.Fatal(err)
	}
	for i, x := range got {
		if want := 100 * math.Pow(kept, float64(i)) / (1 - math.Pow(kept, size)); !(math.Abs(x/want-1) < 1e-9) {
			t.Fatalf("link %d carries %v, want %v", i, x, want)
		}
	}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := w.matrix().solve(stopped, entering(size, 0)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestStepsDoNotGrowWithTheGrid(t *testing.T) {
	for _, side := range []int{30, 120} {
		a := walk{}.streets(side, false, evenly).matrix()
		top, err := newLevel(t.Context(), a.timesDiagonal(a.localShape()), 20, 3)
		if err != nil {
			t.Fatal(err)
		}
		x, residual := make([]float64, a.size()), entering(a.size(), a.size()/3)
		for range 25 {
			top.step(x, residual)
		}
		if left := largest(top.step(x, residual)); !(left <= tolerance*largest(x)) {
			t.Errorf("at a side of %d, 25 steps leave an error of %g", side, left)
		}
	}
}
