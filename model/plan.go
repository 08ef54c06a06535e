package model

import (
	"cmp"
	"math"
	"slices"
)

// A Plan gives the phases of one signal.
type Plan struct {
	ID     IntersectionID `json:"id"`
	Phases []Phase        `json:"phases"`
	// Cycle is in seconds. In a [Timing], zero means the common one.
	Cycle float64 `json:"cycle_s,omitzero"`
}

// PlanOf returns the plan of an intersection of n, with its cycle. It has no
// phases where the signal has only green splits.
func (n *Network) PlanOf(x *Intersection) Plan {
	return Plan{ID: x.ID, Phases: x.Phases, Cycle: cmp.Or(x.Cycle, n.Cycle)}
}

// A Phase gives green to some movements, then yellow, then red. One that
// serves nothing is for pedestrians. Times are in seconds.
type Phase struct {
	// Links are served with all their movements, which give way to each other
	// by the usual right of way.
	Links  []LinkID `json:"links" file:"optional"`
	Green  float64  `json:"green_s"`
	Yellow float64  `json:"yellow_s"`
	AllRed float64  `json:"all_red_s"`
	// Protected movements have the junction to themselves, and Permitted ones
	// go in gaps. One that the following phase serves too keeps its green in
	// between, as the lesser of the two kinds.
	Protected []MovementID `json:"protected,omitempty"`
	Permitted []MovementID `json:"permitted,omitempty"`
	// Clearing movements see yellow for the time of Green, as in the steps of a
	// program that clears its movements one by one.
	Clearing []MovementID `json:"clearing,omitempty"`
	// MinGreen bounds retiming; zero means that of [Network.Traffic]. A Fixed
	// phase keeps its length.
	MinGreen float64 `json:"min_green_s,omitzero"`
	Fixed    bool    `json:"fixed,omitzero"`
	// Phases are listed by Barrier. Within one, the phases of each Ring run in
	// their order, beside those of the other rings. All rings start a barrier
	// together, when the last has ended the one before.
	Ring    int `json:"ring,omitzero"`
	Barrier int `json:"barrier,omitzero"`
	// Ref is the phase's name in the file that the network was imported from.
	Ref string `json:"ref,omitempty"`
}

// Duration returns the time from the start of the green to the end of the red.
func (p *Phase) Duration() float64 { return p.Green + p.Yellow + p.AllRed }

// Starts returns the time from the offset to the green of each phase, and the
// time at which the last ends.
func (p Plan) Starts() (starts []float64, end float64) {
	starts = make([]float64, len(p.Phases))
	first, opening := 0, 0.0 // of the present barrier
	for i := range p.Phases {
		phase := &p.Phases[i]
		if phase.Barrier != p.Phases[first].Barrier {
			first, opening = i, end
		}
		starts[i] = opening
		for k := i - 1; k >= first; k-- {
			if p.Phases[k].Ring == phase.Ring {
				starts[i] = starts[k] + p.Phases[k].Duration()
				break
			}
		}
		end = max(end, starts[i]+phase.Duration())
	}
	return starts, end
}

// A Light is what a movement is shown. A greater one allows more.
type Light int

// The lights.
const (
	Red Light = iota
	Yellow
	PermittedGreen
	ProtectedGreen
)

// IsGreen reports whether the light is a green of either kind.
func (l Light) IsGreen() bool { return l >= PermittedGreen }

// A Span is a stretch of the cycle with one light, in seconds from the offset.
type Span struct {
	Start, End float64
	Light      Light
}

// Lights returns the spans in which a movement of a link is shown anything but
// red, in order. It is the one reading of a plan. A phase that serves the link
// as a whole counts as protected, since a plan knows no right of way.
func (p Plan) Lights(link LinkID, movement MovementID) []Span {
	return p.lights(link, func(listed []MovementID) bool { return slices.Contains(listed, movement) })
}

func (p Plan) lights(link LinkID, isListed func([]MovementID) bool) []Span {
	starts, end := p.Starts()
	greens := make([]Light, len(p.Phases))
	for i := range p.Phases {
		if isListed(p.Phases[i].Protected) {
			greens[i] = ProtectedGreen
		} else if isListed(p.Phases[i].Permitted) {
			greens[i] = PermittedGreen
		}
	}
	var spans []Span
	for i := range p.Phases {
		phase := &p.Phases[i]
		light, yellowAt, next := greens[i], starts[i]+phase.Green, starts[i]+phase.Duration()
		if slices.Contains(phase.Links, link) {
			light = ProtectedGreen
		}
		if light == Red {
			if isListed(phase.Clearing) {
				spans = overlay(spans, Span{starts[i], yellowAt, Yellow})
			}
			continue
		}
		spans = overlay(spans, Span{starts[i], yellowAt, light})
		spans = overlay(spans, Span{yellowAt, yellowAt + phase.Yellow, Yellow})
		for k, following := range greens {
			if following != Red && k != i && math.Abs(math.Remainder(starts[k]-next, end)) <= planSlack {
				spans = overlay(spans, Span{yellowAt, next, min(greens[i], following)})
			}
		}
	}
	return spans
}

// overlay adds a span to ordered ones. Where they overlap, the greater light shows.
func overlay(spans []Span, top Span) []Span {
	const instant = 1e-9
	if top.Light == Red || top.End-top.Start <= instant {
		return spans
	}
	merged := make([]Span, 0, len(spans)+2)
	add := func(start, end float64, light Light) {
		switch last := len(merged) - 1; {
		case end-start <= instant:
		case last >= 0 && merged[last].Light == light && start-merged[last].End <= instant:
			merged[last].End = end
		default:
			merged = append(merged, Span{start, end, light})
		}
	}
	for _, s := range spans {
		add(top.Start, min(top.End, s.Start), top.Light)
		add(s.Start, min(s.End, top.Start), s.Light)
		add(max(s.Start, top.Start), min(s.End, top.End), max(s.Light, top.Light))
		add(max(s.Start, top.End), s.End, s.Light)
		top.Start = min(max(top.Start, s.End), top.End)
	}
	add(top.Start, top.End, top.Light)
	return merged
}

// greensOf joins the spans of green that touch, also across the end of the
// cycle, which the last may then outlast.
func greensOf(spans []Span, cycle float64) []Span {
	var greens []Span
	for _, s := range spans {
		switch last := len(greens) - 1; {
		case !s.Light.IsGreen():
		case last >= 0 && s.Start-greens[last].End <= planSlack:
			greens[last].End = s.End
		default:
			greens = append(greens, s)
		}
	}
	if last := len(greens) - 1; last > 0 && greens[0].Start+cycle-greens[last].End <= planSlack {
		greens[last].End = greens[0].End + cycle
		return greens[1:]
	}
	return greens
}

// wrap returns t modulo the period, in [0, period).
func wrap(t, period float64) float64 { return math.Mod(math.Mod(t, period)+period, period) }
