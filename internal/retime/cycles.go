package retime

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/delay"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/internal/signal"
)

// So many cycles are coordinated, and so many of those refined, in a network of a few signals.
const contenders, finalists = 14, 5

// afford lowers a number of tries for a large network, where one cycle's luck averages out.
func (s *Search) afford(tries int) int {
	const few, steepness = 10, 0.4
	return max(1, int(math.Round(float64(tries)*min(1, math.Pow(few/float64(max(len(s.diagrams), 1)), steepness)))))
}

// aloneAtEach returns, for each cycle and each half of one, the best greens of
// every signal on its own. A signal that the cycle cannot hold holds up +Inf.
func (s *Search) aloneAtEach(ctx context.Context, existing delay.Plan, o Options) map[float64]rated {
	cycles := slices.Clone(o.Cycles)
	for _, cycle := range o.Cycles {
		if half := cycle / 2; half == math.Round(half) && half >= shortestHalf {
			cycles = append(cycles, half)
		}
	}
	slices.Sort(cycles)
	cycles = slices.Compact(cycles)
	results := make([]rated, len(cycles))
	if c := o.begin("setting greens"); s.rounds != nil {
		results = s.aloneInDistricts(ctx, existing, cycles, o.Cycles, c)
	} else {
		parallel.For(c.threads, len(cycles), func(_, i int) {
			if ctx.Err() == nil {
				results[i] = s.aloneAt(ctx, existing, cycles[i], coldSteps)
			}
		})
	}
	alone := make(map[float64]rated, len(cycles))
	for i, cycle := range cycles {
		if results[i].Plan != nil {
			alone[cycle] = results[i]
		}
	}
	return alone
}

// shortestHalf is the shortest cycle, in seconds, that a signal gets by halving another.
const shortestHalf = 25

// Greens move by these steps, in seconds, from the existing ones and from the best at a nearby cycle.
var coldSteps, warmSteps = []float64{4, 1}, []float64{2}

func (s *Search) aloneAt(ctx context.Context, existing delay.Plan, cycle float64, steps []float64) rated {
	plan, fits := slices.Clone(existing), make([]bool, len(existing))
	for i, d := range s.diagrams {
		if d != nil {
			if greens := d.fit(plan[i].Greens, cycle); greens != nil {
				plan[i], fits[i] = delay.Timing{Cycle: cycle, Greens: greens}, true
			}
		}
	}
	t := s.model.RunAlone(plan)
	for i := range plan {
		if !fits[i] || ctx.Err() != nil {
			continue
		}
		const mostRounds = 10
		for _, step := range steps {
			for range mostRounds {
				// A lone transfer has gone as far as it pays in one round.
				if moved := s.transfer(t, i, pass{transfers: []float64{step}}, false); !moved || len(s.diagrams[i].transfers) == 1 {
					break
				}
			}
		}
	}
	r := rate(t)
	for i, fit := range fits {
		if !fit {
			r.held[i] = math.Inf(1)
		}
	}
	return r
}

// Greens returns the best greens of every signal on its own at a cycle. If that
// cannot hold the phases of some, the error is a [*signal.ShortCycleError].
func (s *Search) Greens(ctx context.Context, existing delay.Plan, cycle float64) (delay.Plan, error) {
	plan := s.aloneAt(ctx, existing, cycle, coldSteps).Plan
	short := &signal.ShortCycleError{Cycle: cycle, Least: cycle}
	for i, d := range s.diagrams {
		if d != nil && d.leastCycle() > short.Least {
			short.Least, short.Intersection, short.Phases = d.leastCycle(), s.model.Controllers[i].ID, len(d.phases)
		}
	}
	if short.Least > cycle {
		return nil, short
	}
	return plan, nil
}

// A start is a plan from which to descend.
type start struct {
	// cycle is the common one, or zero where the signals keep theirs.
	cycle        float64
	plan         delay.Plan
	keepsOffsets bool
	// held is what its signals would hold up, each on its own.
	held float64
}

// Coordination saves at most about a third of a signal's delay, and half of that at half the cycle.
const halfHandicap, ownHandicap = 1.2, 1.5

// starts returns the most promising common cycles, and the existing plan where its cycles are allowed.
func (s *Search) starts(existing rated, alone map[float64]rated, o Options) []start {
	apart := unrated(existing.Plan)
	for _, cycle := range o.Cycles {
		apart.takeLesser(alone[cycle], ownHandicap)
	}
	var starts []start
	for _, cycle := range o.Cycles {
		// A signal starts on the common cycle, on half of it, or on its own best
		// where the common one would cost it more than coordination could repay.
		r := unrated(existing.Plan)
		r.takeLesser(alone[cycle], 1)
		r.takeLesser(alone[cycle/2], halfHandicap)
		r.takeLesser(apart, 1)
		starts = append(starts, start{cycle: cycle, plan: r.Plan, held: r.heldWhereRated(r)})
	}
	slices.SortStableFunc(starts, func(a, b start) int { return cmp.Compare(a.held, b.held) })
	starts = slices.Clone(starts[:min(len(starts), s.afford(contenders))])
	if s.rounds == nil { // A district marks its own.
		for _, st := range starts {
			s.model.MarkHalfCycles(st.plan)
		}
	} else if len(starts) > 0 && existing.heldWhereRated(apart) > halfHandicap*starts[0].held {
		return starts // The existing plan is too far behind to repay a descent this long.
	}

	own := slices.Clone(existing.Plan)
	for i, d := range s.diagrams {
		if d == nil {
			continue
		}
		if _, allowed := alone[own[i].Cycle]; !allowed && !o.OwnCycles {
			return starts
		}
		if greens := d.fit(own[i].Greens, own[i].Cycle); greens != nil {
			own[i].Greens = greens
		}
	}
	for _, group := range s.groups {
		own[group[0]].Offset = math.Round(own[group[0]].Offset)
	}
	if len(o.Cycles) == 0 {
		starts = append(starts, start{plan: own})
	}
	return append(starts, start{plan: own, keepsOffsets: true})
}

// takeLesser gives each signal its timing in another plan if it holds up less there, despite a handicap.
func (r rated) takeLesser(other rated, handicap float64) {
	for i, held := range other.held {
		if handicap*held < r.held[i] {
			r.Plan[i], r.held[i] = other.Plan[i], handicap*held
		}
	}
}

// heldWhereRated sums what the signals hold up, but for those that hold up +Inf in some plan.
func (r rated) heldWhereRated(in rated) (held float64) {
	for i := range r.held {
		if !math.IsInf(in.held[i], 1) {
			held += r.held[i]
		}
	}
	return held
}

// relaxed gives the free signals of a plan the offsets of the relaxation, to the second.
func (s *Search) relaxed(plan delay.Plan, o Options) (delay.Plan, error) {
	offsets, err := o.Relax(plan, s.threadsWithin(o))
	if err != nil {
		return nil, err
	}
	plan = slices.Clone(plan)
	for _, group := range s.groups {
		t := &plan[group[0]]
		t.Offset = signal.Wrap(math.Round(offsets[group[0]]), t.Cycle)
	}
	return plan, nil
}
