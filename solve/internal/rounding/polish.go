package rounding

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve/internal/lanes"
	"github.com/osmnet/osmnet/solve/internal/problem"
	"github.com/osmnet/osmnet/solve/internal/schedule"
)

// The polish takes as many of the best roundings as have polishBudget entries
// in all, within limits.
const (
	polishBudget                 = 1 << 20
	fewestEntrants, mostEntrants = 2 * lanes.Count, 8 * lanes.Count
)

// A cooling is a run of over-relaxed sweeps whose friction, which is 1 less the
// momentum, rises geometrically. Little friction carries a vector over low
// barriers and along slow modes; the higher friction at the end settles it.
type cooling struct {
	sweeps        int
	firstFriction float64
}

const lastFriction = 0.2

var (
	fromRounding = cooling{sweeps: 40, firstFriction: 0.05}
	afterGraft   = cooling{sweeps: 24, firstFriction: 0.1}
)

// toFinish is long enough for the slowest modes, which span the width of a network.
func toFinish(size int) cooling {
	return cooling{sweeps: min(40+int(math.Sqrt(float64(size))), 200), firstFriction: 0.02}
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
	// pull is −A with rows of absolute sum 1: a row times x points to the best
	// x[i], however light the row.
	pull *lanes.Matrix
	// A lone batch is swept by all threads through passes. Otherwise each thread
	// takes a batch, and sweeps the same spans by itself.
	passes *schedule.Schedule
	spans  []lanes.Span
	// benches holds each worker's scratch space.
	benches []bench
}

type bench struct {
	batch   []lanes.Block
	grafter *grafter
}

// polish takes the best roundings to local minima, and then halves their number
// again and again by recombining them in pairs.
func polish(ctx context.Context, r rounder, draws []draw) candidate {
	passes := schedule.New(r.Symbolic, r.Settings.Threads)
	defer passes.Close()
	p := polisher{
		passes:  passes,
		spans:   passes.Spans(),
		Problem: r.Problem,
		pull:    lanes.NewMatrix(r.Core, func(i int) float64 { return -1 / r.RowSums[i] }),
		benches: make([]bench, parallel.Threads(r.Settings.Threads)),
	}
	batches := min(max(polishBudget/r.Size(), fewestEntrants), mostEntrants) / lanes.Count
	if ctx.Err() != nil {
		batches = 1
	}
	field := make([]candidate, min(batches*lanes.Count, len(draws)))
	// This much is done even when time is up: it is most of the gain.
	p.cool(context.WithoutCancel(ctx), field, fromRounding, func(_ *bench, k int) {
		field[k].x = make([]complex128, r.Size())
		r.draw(draws[k].index, field[k].x)
	})
	for len(field) > 1 && ctx.Err() == nil {
		field = p.recombine(ctx, field)
	}
	best := slices.MinFunc(field, byValue)
	last := []candidate{{x: slices.Clone(best.x)}}
	p.cool(ctx, last, toFinish(r.Size()), func(*bench, int) {})
	return slices.MinFunc(append(last, best), byValue)
}

// recombine returns, for each pair of the field, the best of the two and their child.
func (p *polisher) recombine(ctx context.Context, field []candidate) []candidate {
	kept, children := field[:(len(field)+1)/2], field[(len(field)+1)/2:]
	p.cool(ctx, children, afterGraft, func(b *bench, k int) {
		if children[k].value < kept[k].value {
			kept[k], children[k] = children[k], kept[k]
		}
		child := slices.Clone(kept[k].x)
		b.grafter.graft(child, children[k].x)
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
func (p *polisher) cool(ctx context.Context, field []candidate, c cooling, prepare func(b *bench, k int)) {
	parallel.For(len(p.benches), lanes.BlocksFor(len(field)), func(worker, task int) {
		b := &p.benches[worker]
		if b.batch == nil {
			b.batch, b.grafter = make([]lanes.Block, p.Size()), newGrafter(p.Core)
		}
		first := task * lanes.Count
		group := field[first:min(first+lanes.Count, len(field))]
		for lane := range group {
			prepare(b, first+lane)
		}
		for i := range b.batch {
			for lane := range group {
				b.batch[i].Set(lane, group[lane].x[i])
			}
		}
		p.sweep(ctx, b.batch, c, len(group) == len(field))
		for i := range b.batch {
			for lane := range group {
				group[lane].x[i] = problem.Unit(b.batch[i].At(lane))
			}
		}
		for lane := range group {
			group[lane].value = p.Value(group[lane].x)
		}
	})
}

// sweep runs a cooling on a batch.
func (p *polisher) sweep(ctx context.Context, batch []lanes.Block, c cooling, lone bool) {
	var momentum float32
	relax := func(rows lanes.Span) schedule.Sums {
		p.pull.Relax(batch, momentum, rows)
		return schedule.Sums{}
	}
	for k := 0; k < c.sweeps && ctx.Err() == nil; k++ {
		momentum = float32(1 - c.firstFriction*math.Pow(lastFriction/c.firstFriction, float64(k)/float64(c.sweeps)))
		if lone {
			p.passes.Up(relax)
			continue
		}
		for _, rows := range p.spans {
			relax(rows)
		}
	}
}
