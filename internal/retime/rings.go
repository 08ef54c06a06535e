package retime

import (
	"cmp"
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// rounding is the error of adding up times, in seconds.
const rounding = 1e-6

// A diagram is the rings and barriers of a signal, with what retiming may do to them.
type diagram struct {
	phases []model.Phase
	// least holds the shortest green of each phase.
	least []float64
	// barriers lists the phases of each barrier by ring.
	barriers  [][]ring
	transfers []transfer
}

// A ring lists the phases of one ring within one barrier.
type ring struct{ all, flexible []int }

// A transfer moves time from one place in the cycle to another: within a ring,
// or between two barriers and then in all their rings.
type transfer struct{ earlier, later []place }

// A place is a phase, and the others of its ring that may give time in its stead.
type place struct {
	phase  int
	others []int
}

func newDiagram(c *signal.Controller, constants model.Traffic) *diagram {
	d := &diagram{phases: c.Phases}
	for i := range c.Phases {
		p := &c.Phases[i]
		d.least = append(d.least, leastGreen(p, constants))
		if i == 0 || p.Barrier != c.Phases[i-1].Barrier {
			d.barriers = append(d.barriers, nil)
		}
		rings := &d.barriers[len(d.barriers)-1]
		k := slices.IndexFunc(*rings, func(r ring) bool { return c.Phases[r.all[0]].Ring == p.Ring })
		if k < 0 {
			k, *rings = len(*rings), append(*rings, ring{})
		}
		r := &(*rings)[k]
		if r.all = append(r.all, i); !p.Fixed {
			r.flexible = append(r.flexible, i)
		}
	}
	d.listTransfers()
	return d
}

// leastGreen never asks for more than a phase has now, but for rounding its
// length up to whole seconds.
func leastGreen(p *model.Phase, constants model.Traffic) float64 {
	if p.Fixed {
		return p.Green
	}
	usual := constants.MinGreen
	if len(p.Protected)+len(p.Permitted) == 0 {
		usual = constants.Walk
	}
	clearance := p.Yellow + p.AllRed
	return tidy(math.Ceil(min(p.Green, cmp.Or(p.MinGreen, usual))+clearance-rounding) - clearance)
}

// tidy removes the rounding error from a sum of times.
func tidy(seconds float64) float64 { return max(0, math.Round(seconds/rounding)/(1/rounding)) }

func (d *diagram) listTransfers() {
	var knobs [][][]place // by barrier: its first phases, and its last
	for _, rings := range d.barriers {
		var first, last []place
		for _, r := range rings {
			for i, a := range r.flexible {
				for _, b := range r.flexible[i+1:] {
					d.transfers = append(d.transfers, transfer{[]place{{phase: a}}, []place{{phase: b}}})
				}
			}
			if len(r.flexible) > 0 {
				first, last = append(first, place{r.flexible[0], r.flexible}), append(last, place{r.flexible[len(r.flexible)-1], r.flexible})
			}
		}
		if len(first) < len(rings) {
			continue // A ring that cannot follow holds the barrier's length.
		}
		own := slices.CompactFunc([][]place{first, last}, func(a, b []place) bool {
			return slices.EqualFunc(a, b, func(p, q place) bool { return p.phase == q.phase })
		})
		for _, earlier := range slices.Concat(knobs...) {
			for _, later := range own {
				d.transfers = append(d.transfers, transfer{earlier, later})
			}
		}
		knobs = append(knobs, own)
	}
}

// apply returns the greens with so many seconds more at the earlier place and
// less at the later, or the other way round for a negative number. It returns
// nil if that would cut a green under its least.
func (d *diagram) apply(t transfer, greens []float64, seconds float64) []float64 {
	taking, giving := t.earlier, t.later
	if seconds < 0 {
		taking, giving, seconds = giving, taking, -seconds
	}
	canGive := func(phase int) bool { return greens[phase]-seconds >= d.least[phase]-rounding }
	var moved []float64
	for _, p := range giving {
		phase := p.phase
		if !canGive(phase) {
			k := slices.IndexFunc(p.others, canGive)
			if k < 0 {
				return nil
			}
			phase = p.others[k]
		}
		if moved == nil {
			moved = slices.Clone(greens)
		}
		moved[phase] = tidy(moved[phase] - seconds)
	}
	for _, p := range taking {
		moved[p.phase] = tidy(moved[p.phase] + seconds)
	}
	return moved
}

// A part is a stretch of time among others that must fill a total.
type part struct {
	now, least float64
	fixed      bool
}

func (d *diagram) phaseParts(r ring, greens []float64) []part {
	parts := make([]part, len(r.all))
	for k, i := range r.all {
		clearance := d.phases[i].Yellow + d.phases[i].AllRed
		parts[k] = part{greens[i] + clearance, d.least[i] + clearance, d.phases[i].Fixed}
	}
	return parts
}

func (d *diagram) barrierParts(greens []float64) []part {
	parts := make([]part, len(d.barriers))
	for b, rings := range d.barriers {
		p := &parts[b]
		for _, r := range rings {
			var now, least float64
			for _, phase := range d.phaseParts(r, greens) {
				now, least = now+phase.now, least+phase.least
			}
			p.now, p.least, p.fixed = max(p.now, now), max(p.least, least), p.fixed || len(r.flexible) == 0
		}
		if p.fixed {
			p.least = max(p.least, p.now)
		}
	}
	return parts
}

// leastCycle returns the shortest cycle that holds the phases.
func (d *diagram) leastCycle() (seconds float64) {
	for _, p := range d.barrierParts(d.least) {
		seconds += p.least
	}
	return tidy(seconds)
}

// fit returns greens for a cycle, as near to the proportions of the given ones
// as whole seconds allow, or nil if the cycle cannot hold the phases.
func (d *diagram) fit(greens []float64, cycle float64) []float64 {
	lengths := apportion(cycle, d.barrierParts(greens))
	if lengths == nil {
		return nil
	}
	fitted := slices.Clone(greens)
	for b, rings := range d.barriers {
		for _, r := range rings {
			for k, seconds := range apportion(lengths[b], d.phaseParts(r, greens)) {
				if p := &d.phases[r.all[k]]; !p.Fixed {
					fitted[r.all[k]] = tidy(seconds - p.Yellow - p.AllRed)
				}
			}
		}
	}
	return fitted
}

// apportion gives each part its least, and shares the rest of a total by what
// the parts have over that now. It returns nil if they cannot fill the total.
func apportion(total float64, parts []part) []float64 {
	const trickle = 1e-3 // lets parts that are all at their least share alike
	lengths, weights, rest := make([]float64, len(parts)), make([]float64, len(parts)), total
	var sum float64
	for i, p := range parts {
		if lengths[i], rest = p.least, rest-p.least; !p.fixed {
			weights[i] = max(p.now-p.least, 0) + trickle
			sum += weights[i]
		}
	}
	if rest < -rounding || sum == 0 && rest > rounding {
		return nil
	}
	// Rounding the running sum keeps each within a second, and leaves any fraction to the last.
	var running, given float64
	for i, weight := range weights {
		if running += weight; weight > 0 {
			upTo := rest
			if running < sum {
				upTo = min(math.Round(rest*running/sum), math.Floor(rest+rounding))
			}
			lengths[i], given = lengths[i]+upTo-given, upTo
		}
	}
	return lengths
}
