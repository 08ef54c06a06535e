package signal

import (
	"fmt"
	"math"

	"github.com/osmnet/osmnet/model"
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

// Deviate measures the derived ones among a network's plans.
func Deviate(n *model.Network, plans []Plan) Deviation {
	derived := make(map[model.IntersectionID]*Plan)
	for i := range plans {
		if plans[i].Derived {
			derived[plans[i].ID] = &plans[i]
		}
	}
	d := Deviation{Signals: len(derived)}
	var total float64
	for i := range n.Links {
		link := &n.Links[i]
		plan, ok := derived[link.To]
		if !ok {
			continue
		}
		green := plan.Greens(link.ID)[0]
		apart := math.Abs(math.Remainder(green.Start+green.Length/2-link.GreenSplit*n.Cycle, n.Cycle))
		d.Max = max(d.Max, apart)
		d.Mean += weight(link) * apart
		total += weight(link)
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
