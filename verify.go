package osmnet

import (
	"cmp"
	"fmt"
	"math"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/solve"
)

// A claimed cost may differ from the recomputed one by these shares of itself
// and of the problem's scale, for another order of summation.
const (
	costSlack  = 1e-9
	scaleSlack = 1e-13
)

const solveAgain = "the solution was changed or is for another network, so solve the network again"

// Verify checks a solution from the network alone. It returns nil if the
// offsets are those of the network's signals and cost s.Upper, the duals prove
// s.Lower, and s.Ratio is their quotient. If s has a timing, all of that holds
// for the network under that timing.
//
// It does not check the figures that describe the way to the solution, such as
// its status and gap.
func Verify(n *model.Network, s *model.Solution) error {
	t, err := signal.Join(n, s)
	if err != nil {
		return err
	}
	p := newProblem(t.Network, t.Queues)
	if err := cmp.Or(p.checkCosts(s, t.Offsets), p.checkExisting(n, s)); err != nil {
		return fmt.Errorf("%w; %s", err, solveAgain)
	}
	return nil
}

func (p *problem) checkCosts(s *model.Solution, offsets []float64) error {
	if cost := p.b.Cost(offsets); !p.agrees(s.Upper, cost) {
		return fmt.Errorf("the offsets cost %.12g, but upper is %.12g", cost, s.Upper)
	}
	if cost := p.b.Cost(make([]float64, len(offsets))); s.UpperZero != 0 && !p.agrees(s.UpperZero, cost) {
		return fmt.Errorf("zero offsets cost %.12g, but upper_zero is %.12g", cost, s.UpperZero)
	}
	if err := p.checkBound(s); err != nil {
		return err
	}
	if ratio := p.ratio(s.Lower, s.Upper); !(math.Abs(s.Ratio-ratio) <= costSlack) {
		return fmt.Errorf("lower over upper is %.12g, but ratio is %.12g", ratio, s.Ratio)
	}
	return nil
}

func (p *problem) checkExisting(n *model.Network, s *model.Solution) error {
	if s.UpperExisting == 0 {
		return nil
	}
	cost, err := p.existingCost(n, s.Timing)
	if err == nil && !p.agrees(s.UpperExisting, cost) {
		return fmt.Errorf("the existing plan costs %.12g, but upper_existing is %.12g", cost, s.UpperExisting)
	}
	return err
}

func (p *problem) checkBound(s *model.Solution) error {
	duals, sum := p.duals(s)
	if !p.agrees(s.Lower, sum) {
		return fmt.Errorf("the duals sum to a bound of %.12g, but lower is %.12g", sum, s.Lower)
	}
	return solve.CheckBound(p.m, duals)
}

// agrees takes its tolerance from the claim, which is known to be finite.
func (p *problem) agrees(claimed, computed float64) bool {
	return math.Abs(claimed-computed) <= costSlack*math.Abs(claimed)+scaleSlack*p.trace
}

// duals returns those of s in the order of the columns, and their sum.
func (p *problem) duals(s *model.Solution) (duals []float64, sum float64) {
	byID := make(map[model.IntersectionID]float64, len(s.Offsets))
	for _, o := range s.Offsets {
		byID[o.ID] = o.Dual
	}
	for _, id := range p.b.Signals() {
		duals = append(duals, byID[id])
		sum += byID[id]
	}
	return append(duals, s.SourceDual), sum + s.SourceDual
}
