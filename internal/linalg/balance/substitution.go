package balance

import (
	"context"
	"slices"
)

// A substitution holds, for each link, flow = demand + Σ ratio·(flow of a feeder).
//
// Most links of a city have two feeders and feed two links. Substituting such a
// link into the others is exact, and adds no terms.
type substitution struct {
	demand  []float64
	feeders [][]feeder
	// fed lists the links that each link feeds, itself included.
	fed [][]int32
}

type feeder struct {
	link  int32
	ratio float64
}

// substitutionPays reports whether a tenth of the links have at most two feeders,
// which those of a mesh do not.
func (a *matrix) substitutionPays() bool {
	cheap := 0
	for i := range a.size() {
		if a.start[i+1]-a.start[i] <= 2 {
			cheap++
		}
	}
	return cheap >= a.size()/10
}

// newSubstitution takes a matrix with a diagonal of ones.
func newSubstitution(a *matrix, demand []float64) *substitution {
	size := a.size()
	s := &substitution{demand: slices.Clone(demand), feeders: make([][]feeder, size), fed: make([][]int32, size)}
	const room = 3 // enough for most links
	feeders, fed := make([]feeder, room*size), make([]int32, room*size)
	for i := range size {
		s.feeders[i], s.fed[i] = feeders[room*i:room*i:room*(i+1)], fed[room*i:room*i:room*(i+1)]
	}
	for to := range size {
		links, ratios := a.row(to)
		for k, from := range links {
			s.add(from, int32(to), ratios[k])
		}
	}
	return s
}

func (s *substitution) find(from, to int32) int {
	return slices.IndexFunc(s.feeders[to], func(f feeder) bool { return f.link == from })
}

func (s *substitution) add(from, to int32, ratio float64) {
	if i := s.find(from, to); i >= 0 {
		s.feeders[to][i].ratio += ratio
		return
	}
	s.feeders[to], s.fed[from] = append(s.feeders[to], feeder{from, ratio}), append(s.fed[from], to)
}

// solve returns the flows. It uses the system up.
func (s *substitution) solve(ctx context.Context) ([]float64, error) {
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
	if err := s.solveRest(ctx, left, flows); err != nil {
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
func (s *substitution) substitute(link int32, growth int) bool {
	// A smaller pivot has lost digits, which only iterating restores.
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
func (s *substitution) remove(from, to int32) float64 {
	i := s.find(from, to)
	ratio := s.feeders[to][i].ratio
	s.feeders[to] = removeAt(s.feeders[to], i)
	return ratio
}

func removeAt[T any](list []T, i int) []T {
	list[i] = list[len(list)-1]
	return list[:len(list)-1]
}

// solveRest solves for the links that are left, and stores their flows.
func (s *substitution) solveRest(ctx context.Context, left []int32, flows []float64) error {
	place, demand, count := make([]int32, len(flows)), make([]float64, len(left)), 0
	for i, link := range left {
		place[link], demand[i] = int32(i), s.demand[link]
		count += len(s.feeders[link])
	}
	a := &matrix{
		diagonal: slices.Repeat([]float64{1}, len(left)),
		start:    make([]int32, len(left)+1),
		index:    make([]int32, 0, count),
		value:    make([]float64, 0, count),
	}
	for i, link := range left {
		for _, f := range s.feeders[link] {
			a.index, a.value = append(a.index, place[f.link]), append(a.value, f.ratio)
		}
		a.start[i+1], s.feeders[link] = int32(len(a.index)), nil
	}
	solution, err := a.solve(ctx, demand)
	if err != nil {
		return err
	}
	for i, link := range left {
		flows[link] = solution[i]
	}
	return nil
}
