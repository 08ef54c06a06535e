package utdffile

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// A referencePoint is the moment of the reference phases that an offset gives.
type referencePoint int

const (
	lastGreen referencePoint = iota
	firstYellow
	// firstRed is the end of the all-red, as Synchro's own local times show.
	firstRed
	firstGreen
	firstDontWalk
)

// readOffset lets the Start records override the offset, unless that comes
// after them in the file. So does Synchro.
func (c *Controller) readOffset(t table, offset cell) {
	c.Offset = wrap(offset.number(0, -longest, 2*longest)-c.reference(c.Plan), c.Cycle)
	starts, _ := c.Starts()
	first := t.phase("Start", &c.Phases[0])
	if first.isBlank() || first.row.Line < offset.row.Line && offset.row.earlier != nil {
		return
	}
	differ := func(a, b float64) bool { return math.Abs(math.Remainder(a-b, c.Cycle)) > 3*slack }
	for i := range c.Phases {
		if differ(t.phase("Start", &c.Phases[i]).time(), first.time()+starts[i]) {
			c.StartsDisagree = true
			return
		}
	}
	if differ(first.time(), c.Offset) {
		c.Offset, c.StartsDisagree = wrap(first.time(), c.Cycle), true
	}
}

// reference returns the time from the start of a plan to the controller's reference point.
func (c *Controller) reference(plan model.Plan) float64 {
	starts, _ := plan.Starts()
	var times []float64
	for _, i := range c.References {
		p := &plan.Phases[i]
		times = append(times, starts[i]+[...]float64{
			lastGreen: 0, firstGreen: 0, firstYellow: p.Green, firstRed: p.Duration(), firstDontWalk: p.Green - c.dontWalks[i],
		}[c.point])
	}
	if c.point == lastGreen {
		return slices.Max(times)
	}
	return slices.Min(times)
}

// exact removes the rounding error from a sum of times.
func exact(seconds float64) float64 { return math.Round(seconds*1e6) / 1e6 }

// wrap returns a time in [0, cycle).
func wrap(seconds, cycle float64) float64 {
	if t := exact(seconds - cycle*math.Floor(seconds/cycle)); t != cycle {
		return math.Abs(t)
	}
	return 0
}
