package demand

import (
	"context"
	"math"
	"slices"

	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// The estimate is a Gaussian model of the logarithm of the factor by which each
// road's flow departs from the default. That is the sum of some effects, which
// all roads share, and the road's own deviation, which its street shares.

// The effects, which follow the roads' deviations among the unknowns.
const (
	// levelEffect is common to all roads.
	levelEffect = iota
	// blendEffect moves a flow from its default, at 0, to its importance, at 1.
	blendEffect
	// lanesEffect is an exponent of the number of lanes.
	lanesEffect
	// accessEffect is an exponent of the share of traffic that may use the road.
	accessEffect
	slipEffect
	// classEffect is the first of one for each rank of road.
	classEffect
	effects = classEffect + int(streets.Motorway) + 1
)

// Standard deviations of logarithms, before any count is seen.
const (
	levelSpread, classSpread, exponentSpread = 10, 0.4, 0.25
	streetSpread                             = 0.45
	// directionSpread is between the two directions of a street.
	directionSpread = 0.3
	// countSpread is of one day's count about the usual flow.
	countSpread = 0.2
)

const (
	// usualBlend gives default and importance an equal say.
	usualBlend = 0.5
	// streetReach is the metres along a street over which a deviation fades to 1/e.
	streetReach = 1000
	// shortest, in metres, keeps the equations of tiny links from being stiff.
	shortest = 30
	// fewest vehicles an hour stand for a count of none, which has no logarithm.
	fewest = 1
)

// An estimator holds what does not depend on the counts.
type estimator struct {
	*Roads
	// defaults are the flows of the network before the fit, and totals those with their copies'.
	defaults, totals []float64
	// terms give each road's logarithm from the unknowns.
	terms [][]term
	// smooth holds the equations that tie deviations to zero and to each other.
	smooth []equation
}

func newEstimator(r *Roads) *estimator {
	e := &estimator{Roads: r, defaults: r.flows(), terms: make([][]term, len(r.list))}
	e.totals = r.totals(e.defaults)
	level, first := r.level(), len(r.list)
	for i, road := range r.list {
		const farthest = 4 // A flow beyond e⁴ of its importance is so for a reason.
		gap := math.Log(level * road.importance / max(e.totals[road.original], trickle))
		e.terms[i] = []term{
			{road.original, 1}, {first + levelEffect, 1}, {first + classEffect + int(streets.RankOf(road.Class)), 1},
			{first + blendEffect, min(max(gap, -farthest), farthest)}, {first + lanesEffect, math.Log(float64(max(road.Lanes, 1)))},
		}
		if road.access != 1 {
			e.terms[i] = append(e.terms[i], term{first + accessEffect, math.Log(road.access)})
		}
		if road.isSlip() {
			e.terms[i] = append(e.terms[i], term{first + slipEffect, 1})
		}
	}
	e.tieDeviations()
	return e
}

// tieDeviations makes them an Ornstein–Uhlenbeck process along each street. A
// street goes where most of its traffic goes, whatever its name.
func (e *estimator) tieDeviations() {
	length := func(road int) float64 { return max(e.list[road].length, shortest) / streetReach }
	tie := func(a, b int, weight float64) {
		if a, b = e.list[a].original, e.list[b].original; a != b {
			e.smooth = append(e.smooth, equation{terms: []term{{a, 1}, {b, -1}}, weight: weight})
		}
	}
	for i := range e.list {
		e.smooth = append(e.smooth, equation{terms: []term{{i, 1}}, weight: length(i) * precision(streetSpread) / 2})
		if other, ok := e.reverse(i); ok && i < other {
			tie(i, other, length(i)*precision(directionSpread))
		}
	}
	mostOut, mostIn := make([]float64, len(e.list)), make([]float64, len(e.list))
	for _, t := range e.turns {
		flow := *t.ratio * e.defaults[t.from]
		mostOut[t.from], mostIn[t.to] = max(mostOut[t.from], flow), max(mostIn[t.to], flow)
	}
	for _, t := range e.turns {
		if flow := *t.ratio * e.defaults[t.from]; flow > trickle {
			share := flow / mostOut[t.from] * flow / mostIn[t.to]
			tie(t.from, t.to, share*share*precision(streetSpread)/(length(t.from)+length(t.to)))
		}
	}
}

func precision(spread float64) float64 { return 1 / (spread * spread) }

// expectations returns an equation for each effect.
func (e *estimator) expectations() []equation {
	equations := make([]equation, effects)
	for i := range equations {
		equations[i] = equation{terms: []term{{len(e.list) + i, 1}}, weight: precision(classSpread)}
	}
	equations[levelEffect].weight = precision(levelSpread)
	equations[lanesEffect].weight = precision(exponentSpread)
	equations[blendEffect].weight, equations[blendEffect].value = precision(exponentSpread), usualBlend
	return equations
}

// observe returns the equation of a count. That of two directions is linearised at the defaults.
func (e *estimator) observe(c Count) equation {
	total := sum(e.totals, c.Roads)
	observation := equation{value: math.Log(max(c.Flow, fewest) / total), weight: precision(countSpread)}
	for _, road := range c.Roads {
		for _, t := range e.terms[road] {
			observation.terms = append(observation.terms, term{t.unknown, t.factor * e.totals[road] / total})
		}
	}
	return observation
}

// estimate returns the likeliest factor on each road's default flow. Between
// passes it learns from the counts how wide the deviations really are, and
// trusts a count less the more it stands out, as Student's t does.
func (e *estimator) estimate(ctx context.Context, counts []Count) ([]float64, error) {
	const passes, freedom = 3, 4
	expected := e.expectations()
	equations := slices.Concat(expected, e.smooth)
	for _, c := range counts {
		equations = append(equations, e.observe(c))
	}
	x := make([]float64, len(e.list)+effects)
	for range passes {
		if err := leastSquares(ctx, equations, x); err != nil {
			return nil, err
		}
		variance := float64(freedom)
		for i := effects; i < len(equations); i++ {
			variance += equations[i].weight * math.Pow(equations[i].miss(x), 2)
		}
		variance /= float64(freedom + len(counts))
		for i := range effects {
			equations[i].weight = expected[i].weight * variance
		}
		for i := len(equations) - len(counts); i < len(equations); i++ {
			surprise := math.Pow(equations[i].miss(x), 2) * precision(countSpread) / variance
			equations[i].weight = precision(countSpread) * (freedom + 1) / (freedom + surprise)
		}
	}
	factors := make([]float64, len(e.list))
	for i := range factors {
		factors[i] = math.Exp(dot(e.terms[i], x))
	}
	return factors, nil
}
