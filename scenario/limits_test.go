package scenario_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/scenario"
)

// star returns the sketch of a signal at which so many roads meet.
func star(arms int) string {
	var text strings.Builder
	fmt.Fprintln(&text, "node 1 0 0 signal")
	for i := range arms {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(arms))
		fmt.Fprintf(&text, "node %d %.0f %.0f\nway %d 1,%[1]d\n", i+2, 5000*sin, 5000*cos, i+1)
	}
	return text.String()
}

// tangle returns the sketch of signals a few metres apart, each joined to all the others.
func tangle(nodes int) string {
	var text strings.Builder
	fmt.Fprintln(&text, "node 1000 400 0\nway 1 1000,1")
	for a := 1; a <= nodes; a++ {
		fmt.Fprintln(&text, "node", a, a%5*2, a/5*2, "signal")
		for b := 1; b < a; b++ {
			fmt.Fprintf(&text, "way %d %d,%d\n", a*nodes+b, a, b)
		}
	}
	return text.String()
}

func TestManyArmsAreRefused(t *testing.T) {
	for arms, want := range map[int]string{
		400: "has 159600 movements, and at most", 20000: "20000 roads meet at node 1",
	} {
		o := scenario.CityOptions()
		_, _, err := scenario.Build(t.Context(), draw(t, star(arms), &o), o)
		wantError(t, err, want)
	}
}

func TestATangleIsOneJunction(t *testing.T) {
	_, s := buildSketch(t, tangle(25), scenario.CityOptions())
	wantNear(t, "signals", s.Signals, 1)
}

// A countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestBuildStopsWhereverItsContextEnds(t *testing.T) {
	g, o := townGraph(t), scenario.CityOptions()
	whole := &countdown{t.Context(), math.MaxInt}
	n, _, err := scenario.Build(whole, g, o)
	if err != nil {
		t.Fatal(err)
	}
	asked := math.MaxInt - whole.left
	if asked < len(n.Links)+len(n.Intersections) {
		t.Errorf("the context was asked only %d times", asked)
	}
	for left := 0; left < asked; left += 1 + asked/40 {
		if _, _, err := scenario.Build(&countdown{t.Context(), left}, g, o); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d of %d checks: got %v", left, asked, err)
		}
	}
}
