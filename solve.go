package osmnet

import (
	"context"
	"math"
	"math/cmplx"
	"time"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/internal/version"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

// Solve returns offsets for the signals of n that make the queue cost ΣQ²
// small, and a proven lower bound on the cost of any offsets.
//
// If ctx ends or the time limit passes first, it still returns its best
// offsets and a valid bound, and no error; the solution's status says so. It
// does not change n.
func Solve(ctx context.Context, n *model.Network, s Settings) (*model.Solution, error) {
	start := time.Now()
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if err := n.Validate(); err != nil {
		return nil, err
	}
	ctx, cancel := s.limited(ctx)
	defer cancel()
	solveNetwork := solveOnce
	if len(s.Cycles) > 0 {
		solveNetwork = solveBestCycle
	}
	result, err := solveNetwork(ctx, n, s)
	if err == nil && s.Refine {
		err = result.refine(ctx, s)
	}
	if err != nil {
		return nil, err
	}
	return result.finish(n, s.options(), start)
}

// finish completes the solution of a network with what it is compared to, and how it came about.
func (r *solved) finish(n *model.Network, options map[string]string, start time.Time) (*model.Solution, error) {
	if err := r.compareWithExisting(n); err != nil {
		return nil, err
	}
	r.Provenance = n.Provenance
	r.Provenance.Version, r.Provenance.Options = version.Number, options
	r.Seconds = time.Since(start).Round(time.Microsecond).Seconds()
	return r.Solution, nil
}

// Minimize applies the method and the time limit of s to a matrix of any
// origin: it finds an x with entries of modulus 1 that makes xᴴMx small.
func Minimize(ctx context.Context, m solve.Matrix, s Settings) (*solve.Result, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	ctx, cancel := s.limited(ctx)
	defer cancel()
	return methods[s.method()](ctx, m, solve.Settings{
		Tol: s.Tol, Rounds: s.Rounds, NoPolish: s.NoPolish, Seed: s.Seed,
		Threads: s.Threads, MemoryLimit: s.MemoryLimit, Progress: s.Progress,
	})
}

// A problem is a network as the solvers see it.
type problem struct {
	network *model.Network
	b       *model.QueueMatrix
	// m is BᴴB. Its trace, the mean cost of random offsets, is the scale
	// against which a cost counts as rounding error.
	m        solve.Matrix
	diagonal []float64
	trace    float64
}

func newProblem(n *model.Network, b *model.QueueMatrix) *problem {
	p := &problem{network: n, b: b, diagonal: make([]float64, b.Size())}
	p.m = solve.Matrix{Size: b.Size(), Entries: make([]solve.Entry, 0, b.Size()+len(n.Links))}
	for e := range b.Gram() {
		p.m.Entries = append(p.m.Entries, solve.Entry(e))
		if e.Row == e.Col {
			p.diagonal[e.Row] = real(e.Value)
			p.trace += real(e.Value)
		}
	}
	return p
}

// solved is a problem with its solution.
type solved struct {
	*problem
	*model.Solution
}

func solveOnce(ctx context.Context, n *model.Network, s Settings) (*solved, error) {
	b, err := model.NewQueueMatrix(n)
	if err != nil {
		return nil, err
	}
	p := newProblem(n, b)
	result, err := Minimize(ctx, p.m, s)
	if err != nil {
		return nil, err
	}
	signals := p.b.Signals()
	solution := &model.Solution{
		Method: string(s.method()), Status: string(result.Status), Gap: result.Gap, Omega: result.Omega,
		UpperZero: p.b.Cost(make([]float64, len(signals))),
		Offsets:   make([]model.Offset, len(signals)),
	}
	// Zero duals prove the bound 0, since M = BᴴB. A method that was stopped
	// early may have no better.
	if result.Bound > 0 {
		solution.Lower, solution.SourceDual = result.Bound, result.Dual[len(signals)]
		for i := range signals {
			solution.Offsets[i].Dual = result.Dual[i]
		}
	}
	r := &solved{p, solution}
	offsets := p.offsets(result.X)
	if existing, ok := n.ExistingOffsets(); ok {
		if err := p.anchor(offsets, existing); err != nil {
			return nil, err
		}
	}
	r.setOffsets(offsets)
	solution.UpperRounded = max(result.BestRounding, solution.Upper)
	if s.NoPolish {
		solution.UpperRounded = solution.Upper
	}
	return r, nil
}

// offsets turns x = exp(−2πi·offset) into offsets from the source, which comes
// last: equation (9) of the paper. A signal that no traffic meets gets zero.
func (p *problem) offsets(x []complex128) []float64 {
	source := len(x) - 1
	offsets := make([]float64, source)
	for i := range offsets {
		if p.diagonal[i] > 0 {
			offsets[i] = math.Mod(1+cmplx.Phase(x[source]*cmplx.Conj(x[i]))/(2*math.Pi), 1)
		}
	}
	return offsets
}

// setOffsets stores offsets, with the cost that B gives them.
func (r *solved) setOffsets(offsets []float64) {
	i := 0
	for k := range r.network.Intersections {
		if x := &r.network.Intersections[k]; x.Signal {
			o := &r.Offsets[i]
			o.ID, o.Fraction, o.Seconds = x.ID, offsets[i], signal.Seconds(offsets[i], r.network.PlanOf(x).Cycle)
			i++
		}
	}
	r.Upper = r.b.Cost(offsets)
	// Rounding can lift a tight bound over the cost. A lower dual proves as well.
	if r.Lower > r.Upper {
		r.Lower, r.SourceDual = r.Upper, r.SourceDual-(r.Lower-r.Upper)
	}
	r.Ratio = r.ratio(r.Lower, r.Upper)
}

// ratio is lower/upper, or 1 where the cost is as good as zero.
func (p *problem) ratio(lower, upper float64) float64 {
	const negligible = 1e-9
	if upper <= negligible*p.trace {
		return 1
	}
	return lower / upper
}
