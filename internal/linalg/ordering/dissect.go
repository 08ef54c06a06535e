package ordering

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/osmnet/osmnet/internal/linalg/sparse"
	"github.com/osmnet/osmnet/internal/machine/parallel"
)

// A piece is a set of vertices that separators have cut off from the rest.
type piece struct {
	vertices []int32
	// graph is the subgraph on vertices, numbered as they are listed.
	graph sparse.Graph
}

// dissect cuts g, without its hubs, into pieces of at most leafSize vertices where
// it can. It returns the pieces and separators, each after those that it separates.
// Once the context ends, it cuts no further.
func dissect(ctx context.Context, g sparse.Graph, hubs []int32, leafSize int, seed uint64, threads int) [][]int32 {
	sides := make([]side, g.Size())
	for _, v := range hubs {
		sides[v] = separator
	}
	whole := piece{identity(g.Size()), g}
	var stages [][]int32
	for level := []piece{whole.split(sides)[left]}; len(level) > 0; {
		halves := make([][]piece, len(level))
		parallel.For(threads, len(level), func(_, k int) {
			if len(level[k].vertices) > leafSize && ctx.Err() == nil {
				halves[k] = level[k].cut(seed)
			}
		})
		for _, p := range level {
			stages = append(stages, p.vertices)
		}
		level = slices.Concat(halves...)
	}
	slices.Reverse(stages)
	return stages
}

// cut shrinks p to a separator and returns what it separates, unless there is no
// separator worth having.
func (p *piece) cut(seed uint64) []piece {
	// Each piece has its own random numbers, so that threads cannot affect them.
	b := bisect(unweighted(p.graph), rand.New(rand.NewPCG(seed, uint64(len(p.vertices)))))
	if !b.balanced() || min(b.weight[left], b.weight[right]) <= b.weight[separator] {
		return nil
	}
	parts := p.split(b.side)
	*p = parts[separator]
	return []piece{parts[left], parts[right]}
}

// split returns the piece on each side.
func (p *piece) split(sides []side) [3]piece {
	var vertices, edges [3]int32
	place := make([]int32, len(sides))
	for v, s := range sides {
		place[v] = vertices[s]
		vertices[s]++
		edges[s] += p.graph.Start[v+1] - p.graph.Start[v]
	}
	var pieces [3]piece
	for s := range pieces {
		pieces[s].vertices = make([]int32, vertices[s])
		pieces[s].graph = sparse.Graph{Start: make([]int32, vertices[s]+1), Index: make([]int32, 0, edges[s])}
	}
	for v, s := range sides {
		g := &pieces[s].graph
		for _, u := range p.graph.Neighbors(v) {
			if sides[u] == s {
				g.Index = append(g.Index, place[u])
			}
		}
		g.Start[place[v]+1] = int32(len(g.Index))
		pieces[s].vertices[place[v]] = p.vertices[v]
	}
	return pieces
}

func identity(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}
