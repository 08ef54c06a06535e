package signal

import (
	"fmt"
	"math"
)

// Deviation tells how far derived plans put the middles of greens from the
// green splits that the model assumes.
type Deviation struct {
	// Signals counts the derived plans.
	Signals int `json:"signals"`
	// Mean, which is weighted by flow, and Max are over their approaches, in seconds.
	Mean float64 `json:"mean_s"`
	Max  float64 `json:"max_s"`
}

// Deviation measures the plans that were derived.
func (l *Layout) Deviation() Deviation {
	var d Deviation
	var total float64
	for i := range l.Controllers {
		c := &l.Controllers[i]
		if !c.Derived {
			continue
		}
		d.Signals++
		for _, approach := range l.approaches[c.Intersection] {
			link := &l.Network.Links[approach]
			movement, _ := l.MovementsOf(approach)
			green := c.Greens(movement)[0]
			apart := math.Abs(math.Remainder(c.Start+(green.Start+green.End)/2-link.GreenSplit*c.Cycle, c.Cycle))
			d.Max = max(d.Max, apart)
			d.Mean += weight(link) * apart
			total += weight(link)
		}
	}
	if total > 0 {
		d.Mean /= total
	}
	return d
}

// String gives the deviation as a notice for the user, or nothing if no plan was derived.
func (d Deviation) String() string {
	if d.Signals == 0 {
		return ""
	}
	subject := fmt.Sprintf("%d signals have no phases and get two-phase plans", d.Signals)
	if d.Signals == 1 {
		subject = "1 signal has no phases and gets a two-phase plan"
	}
	return fmt.Sprintf("%s; the middles of the greens lie %.1f s from the model's splits on average (by flow), and %.1f s at most",
		subject, d.Mean, d.Max)
}
