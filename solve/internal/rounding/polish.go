package rounding

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve/internal/lanes"
	"github.com/osmnet/osmnet/solve/internal/problem"
	"github.com/osmnet/osmnet/solve/internal/schedule"
)

// The polish takes as many of the best roundings as have polishBudget entries
// in all, within limits.
const (
	polishBudget                 = 1 << 20
	minPopulation, maxPopulation = 2 * lanes.Count, 8 * lanes.Count
)

// A cooling is a run of over-relaxed sweeps whose friction, which is 1 less the
// momentum, rises geometrically. Little friction carries a vector over low
// barriers and along slow modes; the higher friction at the end settles it.
//
// In the first softSweeps, an entry whose neighbours disagree may shrink. A
// vortex then no longer sticks between two vertices, and drifts to where it costs least.
type cooling struct {
	sweeps, softSweeps int
	firstFriction      float64
}

const (
	lastFriction = 0.2
	// firstSoftness is in units of the squared mean pull on an entry. Near 1, all
	// entries would shrink to nothing.
	firstSoftness = 0.3
)

var (
	firstCooling = cooling{sweeps: 40, softSweeps: 28, firstFriction: 0.05}
	childCooling = cooling{sweeps: 24, softSweeps: 16, firstFriction: 0.1}
)

// finalCooling is long enough for the slowest modes, which span the width of a network.
func finalCooling(size int) cooling {
	soft := min(20+int(math.Sqrt(float64(size))), 140)
	return cooling{sweeps: soft + 80, softSweeps: soft, firstFriction: 0.03}
}

// A candidate is a vector of the core, and its value.
type candidate struct {
	x     []complex128
	value float64
}

func byValue(a, b candidate) int { return cmp.Compare(a.value, b.value) }

// A polisher takes candidates to local minima, eight at a time.
type polisher struct {
	*problem.Problem
	// bestResponse is −A with rows of absolute sum 1: a row times x points to the best
	// x[i], however light the row.
	bestResponse *lanes.Matrix
	softness     float64
	// A lone batch is swept by all threads through passes. Otherwise each thread
	// takes a batch, and sweeps the same spans by itself.
	passes *schedule.Schedule
	spans  []lanes.Span
	// workspaces holds each worker's scratch space.
	workspaces []workspace
}

type workspace struct {
	batch      []lanes.Block
	recombiner *recombiner
}

// polish takes the best roundings to local minima, and then halves their number
// again and again by recombining them in pairs.
func polish(ctx context.Context, r rounder, draws []draw) candidate {
	passes := schedule.New(r.Symbolic, r.Settings.Threads)
	defer passes.Close()
	pull := draws[0].value / floats.Sum(r.RowSums)
	p := polisher{
		softness:     firstSoftness * pull * pull,
		passes:       passes,
		spans:        passes.Spans(),
		Problem:      r.Problem,
		bestResponse: lanes.NewMatrix(r.Core, func(i, _ int) float64 { return -1 / r.RowSums[i] }),
		workspaces:   make([]workspace, parallel.Threads(r.Settings.Threads)),
	}
	batches := min(max(polishBudget/r.Size(), minPopulation), maxPopulation) / lanes.Count
	if ctx.Err() != nil {
		batches = 1
	}
	population := make([]candidate, min(batches*lanes.Count, len(draws)))
	// This much is done even when time is up: it is most of the gain.
	p.cool(context.WithoutCancel(ctx), population, firstCooling, func(_ *workspace, k int) {
		population[k].x = make([]complex128, r.Size())
		r.draw(draws[k].index, population[k].x)
	})
	for len(population) > 1 && ctx.Err() == nil {
		population = p.recombine(ctx, population)
	}
	best := slices.MinFunc(population, byValue)
	last := []candidate{{x: slices.Clone(best.x)}}
	p.cool(ctx, last, finalCooling(r.Size()), func(*workspace, int) {})
	return slices.MinFunc(append(last, best), byValue)
}

// recombine returns, for each pair of the population, the best of the two and their child.
func (p *polisher) recombine(ctx context.Context, population []candidate) []candidate {
	kept, children := population[:(len(population)+1)/2], population[(len(population)+1)/2:]
	p.cool(ctx, children, childCooling, func(w *workspace, k int) {
		if children[k].value < kept[k].value {
			kept[k], children[k] = children[k], kept[k]
		}
		child := slices.Clone(kept[k].x)
		if w.recombiner == nil {
			w.recombiner = newRecombiner(p.Core)
		}
		w.recombiner.takeBetterRegions(child, children[k].x)
		children[k].x = child
	})
	for k, child := range children {
		if child.value < kept[k].value {
			kept[k] = child
		}
	}
	return kept
}

// cool has prepare set up each candidate, runs the sweeps on it, and sets its value.
func (p *polisher) cool(ctx context.Context, population []candidate, c cooling, prepare func(w *workspace, k int)) {
	threads, batches := len(p.workspaces), lanes.BlocksFor(len(population))
	parallel.For(threads, len(population), func(worker, k int) { prepare(&p.workspaces[worker], k) })
	parallel.For(threads, batches, func(worker, task int) {
		w := &p.workspaces[worker]
		if w.batch == nil {
			w.batch = make([]lanes.Block, p.Size())
		}
		p.sweep(ctx, w.batch, population[task*lanes.Count:min((task+1)*lanes.Count, len(population))], c, batches == 1)
	})
	parallel.For(threads, len(population), func(_, k int) { population[k].value = p.Value(population[k].x) })
}

// sweep runs a cooling on up to eight candidates, in the lanes of a batch.
func (p *polisher) sweep(ctx context.Context, batch []lanes.Block, group []candidate, c cooling, onlyBatch bool) {
	eachSpan := func(visit func(rows lanes.Span)) {
		if !onlyBatch {
			for _, rows := range p.spans {
				visit(rows)
			}
			return
		}
		p.passes.Up(func(rows lanes.Span) (none schedule.Sums) {
			visit(rows)
			return none
		})
	}
	eachSpan(func(rows lanes.Span) {
		for lane := range group {
			for i := rows.Lo; i < rows.Hi; i++ {
				batch[i].Set(lane, group[lane].x[i])
			}
		}
	})
	for k := 0; k < c.sweeps && ctx.Err() == nil; k++ {
		momentum := float32(1 - c.firstFriction*math.Pow(lastFriction/c.firstFriction, float64(k)/float64(c.sweeps)))
		softness := float32(p.softness * max(0, 1-float64(k)/float64(c.softSweeps)))
		eachSpan(func(rows lanes.Span) { p.bestResponse.Relax(batch, momentum, softness, rows) })
	}
	eachSpan(func(rows lanes.Span) {
		for lane := range group {
			for i := rows.Lo; i < rows.Hi; i++ {
				group[lane].x[i] = problem.Unit(batch[i].At(lane))
			}
		}
	})
}
