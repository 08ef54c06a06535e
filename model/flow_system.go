package model

import (
	"context"
	"slices"

	"github.com/osmnet/osmnet/internal/linalg/ordering"
	"github.com/osmnet/osmnet/internal/linalg/sparse"
)

// A flowSystem holds, for each link, flow = demand + Σ ratio·(flow of a feeder).
//
// Most links have two feeders and feed two links, and substituting such a link
// into the others adds no terms. A sparse LU, whose pattern is symmetric, cannot
// see that, so it gets only the links that substitution leaves.
type flowSystem struct {
	demand  []float64
	feeders [][]feeder
	// fed lists the links that each link feeds, itself included.
	fed [][]int32
}

type feeder struct {
	link  int32
	ratio float64
}

// newFlowSystem leaves out the turns from links that are not reached, which
// keeps the flows of those links at exactly zero.
func newFlowSystem(n *Network, index *Index, reached []bool) *flowSystem {
	size := len(n.Links)
	s := &flowSystem{demand: make([]float64, size), feeders: make([][]feeder, size), fed: make([][]int32, size)}
	const room = 3 // enough for most links
	feeders, fed := make([]feeder, room*size), make([]int32, room*size)
	for i := range n.Links {
		s.feeders[i], s.fed[i] = feeders[room*i:room*i:room*(i+1)], fed[room*i:room*i:room*(i+1)]
		s.demand[i] = n.Links[i].entering()
	}
	for _, t := range n.Turns {
		if from := index.Link(t.From); reached[from] && t.Ratio > 0 {
			to := index.Link(t.To)
			s.add(int32(from), int32(to), t.Ratio*(1-n.Links[to].SinkRatio))
		}
	}
	return s
}

func (s *flowSystem) find(from, to int32) int {
	return slices.IndexFunc(s.feeders[to], func(f feeder) bool { return f.link == from })
}

func (s *flowSystem) add(from, to int32, ratio float64) {
	if i := s.find(from, to); i >= 0 {
		s.feeders[to][i].ratio += ratio
		return
	}
	s.feeders[to], s.fed[from] = append(s.feeders[to], feeder{from, ratio}), append(s.fed[from], to)
}

// solve returns the flows. It uses the system up.
func (s *flowSystem) solve(ctx context.Context) ([]float64, error) {
	left := make([]int32, len(s.demand))
	for i := range left {
		left[i] = int32(i)
	}
	substituted := make([]int32, 0, len(left))
	// The cheapest go first, and each may make its neighbours cheap.
	for _, growth := range []int{-1, 0, 1, 3, 7} {
		left = slices.DeleteFunc(left, func(link int32) bool {
			ok := s.substitute(link, growth)
			if ok {
				substituted = append(substituted, link)
			}
			return ok
		})
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	s.fed = nil
	flows := s.demand
	if err := s.solveByLU(ctx, left, flows); err != nil {
		return nil, err
	}
	for _, link := range slices.Backward(substituted) {
		for _, f := range s.feeders[link] {
			flows[link] += f.ratio * flows[f.link]
		}
	}
	return flows, nil
}

// substitute takes a link out of the equations of all others, unless that adds
// more than growth terms. Its own equation stays, in terms of links that remain.
func (s *flowSystem) substitute(link int32, growth int) bool {
	// A smaller pivot has lost digits, which only the LU's refinement restores.
	const leastPivot = 0.01
	in, out := len(s.feeders[link]), len(s.fed[link])
	loop := s.find(link, link)
	if loop >= 0 {
		in, out = in-1, out-1
	}
	if in*out-in-out > growth || loop >= 0 && 1-s.feeders[link][loop].ratio < leastPivot {
		return false
	}
	if loop >= 0 {
		passes := 1 / (1 - s.remove(link, link))
		s.demand[link] *= passes
		for i := range s.feeders[link] {
			s.feeders[link][i].ratio *= passes
		}
	}
	for _, f := range s.feeders[link] {
		s.fed[f.link] = removeAt(s.fed[f.link], slices.Index(s.fed[f.link], link))
	}
	for _, next := range s.fed[link] {
		if next == link {
			continue
		}
		ratio := s.remove(link, next)
		s.demand[next] += ratio * s.demand[link]
		for _, f := range s.feeders[link] {
			s.add(f.link, next, ratio*f.ratio)
		}
	}
	return true
}

// remove takes a feeder out of a link's equation, and returns its ratio.
func (s *flowSystem) remove(from, to int32) float64 {
	i := s.find(from, to)
	ratio := s.feeders[to][i].ratio
	s.feeders[to] = removeAt(s.feeders[to], i)
	return ratio
}

func removeAt[T any](list []T, i int) []T {
	list[i] = list[len(list)-1]
	return list[:len(list)-1]
}

// solveByLU solves for the links that are left, and stores their flows.
func (s *flowSystem) solveByLU(ctx context.Context, left []int32, flows []float64) error {
	type triplet struct {
		row, col int32
		value    float64
	}
	place, demand, count := make([]int32, len(flows)), make([]float64, len(left)), len(left)
	for i, link := range left {
		place[link], demand[i] = int32(i), s.demand[link]
		count += len(s.feeders[link])
	}
	triplets := make([]triplet, 0, count)
	for i, link := range left {
		triplets = append(triplets, triplet{int32(i), int32(i), 1})
		for _, f := range s.feeders[link] {
			triplets = append(triplets, triplet{int32(i), place[f.link], -f.ratio})
		}
	}
	a := sparse.NewGeneral(len(left), count, func(k int) (int, int, float64) {
		return int(triplets[k].row), int(triplets[k].col), triplets[k].value
	})
	order, _, err := ordering.Choose(ctx, a.Graph, 0)
	if err != nil {
		return err
	}
	solution, err := a.Solve(ctx, order, demand, 0)
	if err != nil {
		return err
	}
	for i, link := range left {
		flows[link] = solution[i]
	}
	return nil
}
