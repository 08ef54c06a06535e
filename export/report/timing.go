package report

import (
	"slices"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/internal/signal"
)

// A timing is the part of the payload that retiming changes. Times are in seconds.
type timing struct {
	Cycle float64 `json:"cycle"`
	// Cycles has that of each intersection.
	Cycles []float64 `json:"cycles"`
	// Signal is the node of each link's controller, counted from the link's end, or nil.
	Signal []*int `json:"signal"`
	// Lights holds a list for each set of a link's movements that have the same
	// greens, those that stay on its street first. A list holds the word for the
	// movements, and then the start, from the offset, and the length of each green.
	Lights [][][]float64 `json:"lights"`
}

// layOut returns the layout before, and then that of the solution if it differs.
func layOut(sc *scene.Scene) ([]*signal.Layout, error) {
	before, err := signal.NewLayout(sc.Before.Network)
	if err != nil || sc.Before.Network == sc.Network {
		return []*signal.Layout{before}, err
	}
	after, err := signal.NewLayout(sc.Network)
	return []*signal.Layout{before, after}, err
}

func (p *payload) addTiming(sc *scene.Scene, layout *signal.Layout, next []int) {
	n := layout.Network
	t := timing{Cycle: n.Cycle, Signal: make([]*int, len(n.Links)), Lights: make([][][]float64, len(n.Links))}
	for i := range n.Intersections {
		t.Cycles = append(t.Cycles, n.PlanOf(&n.Intersections[i]).Cycle)
	}
	for link := range n.Links {
		first, end := layout.MovementsOf(link)
		movements := layout.Movements[first:end]
		controlled := slices.IndexFunc(movements, func(m signal.Movement) bool { return m.Controller != signal.None })
		if controlled < 0 {
			continue
		}
		c := &layout.Controllers[movements[controlled].Controller]
		t.Signal[link] = new(c.Intersection - sc.Edges[link].To)
		t.Lights[link] = p.lights(layout, c, link, first+alongStreet(sc, movements, next[link]))
	}
	p.Timings = append(p.Timings, t)
}

// alongStreet returns the busiest of the movements that lead to an edge, or of all if none does.
func alongStreet(sc *scene.Scene, movements []signal.Movement, next int) int {
	best := 0
	for k := range movements {
		stays, bestStays := sc.Onto(&movements[k]) == next, sc.Onto(&movements[best]) == next
		if stays && !bestStays || stays == bestStays && movements[k].Ratio > movements[best].Ratio {
			best = k
		}
	}
	return best
}

// lights returns a link's entry in [timing.Lights], which begins with the leading movement.
func (p *payload) lights(layout *signal.Layout, c *signal.Controller, link, leading int) [][]float64 {
	first, end := layout.MovementsOf(link)
	greens := make([][]float64, end-first)
	for k := range greens {
		if layout.Movements[first+k].Controller == signal.None {
			greens[k] = []float64{0, c.Cycle}
		}
		for _, green := range c.Greens(first + k) {
			greens[k] = append(greens[k], p.seconds(signal.Wrap(c.Start+green.Start, c.Cycle)), p.seconds(green.End-green.Start))
		}
	}
	distinct := [][]float64{greens[leading-first]}
	for _, times := range greens {
		if !slices.ContainsFunc(distinct, func(known []float64) bool { return slices.Equal(known, times) }) {
			distinct = append(distinct, times)
		}
	}
	for i, times := range distinct {
		turns := layout.Turns(link, func(m int) bool { return slices.Equal(greens[m-first], times) })
		distinct[i] = append([]float64{float64(p.word(text.If(len(distinct) > 1, turns)))}, times...)
	}
	return distinct
}
