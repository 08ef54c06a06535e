package demand

import "math"

// A Way is a turn, by the positions of its roads.
type Way struct{ From, To int }

// Thin multiplies the traffic on every route by the factors of the ways that it
// takes, which are 1 where none is given. Drivers thus avoid a way from afar: turns
// that lead towards it lose traffic too, as do the entries and sources behind those.
// The flows are left to be balanced.
func (r *Roads) Thin(factors map[Way]float64) {
	weights, leaving := make([]float64, len(r.turns)), make([]float64, len(r.list))
	// Of the traffic that enters a road, or that reaches its end, these shares remain.
	entering, ending := make([]float64, len(r.list)), make([]float64, len(r.list))
	for i := range r.list {
		leaving[i], entering[i] = 1, 1
	}
	for i, t := range r.turns {
		weights[i], leaving[t.from] = *t.ratio, max(leaving[t.from]-*t.ratio, 0)
		if factor, ok := factors[Way{t.from, t.to}]; ok {
			weights[i] *= factor
		}
	}
	const mostSweeps, settled = 200, 1e-4
	for sweep := 1; ; sweep++ {
		copy(ending, leaving)
		for i, t := range r.turns {
			ending[t.from] += weights[i] * entering[t.to]
		}
		var change float64
		for i := range r.network.Links {
			change = max(change, math.Abs(r.remaining(i, ending[i])/entering[i]-1))
		}
		if change < settled || sweep == mostSweeps {
			break
		}
		for i := range r.network.Links {
			entering[i] = r.remaining(i, ending[i])
		}
	}
	for i, t := range r.turns {
		*t.ratio = weights[i] * entering[t.to] / ending[t.from]
	}
	for i := range r.network.Links {
		l := &r.network.Links[i]
		l.SinkRatio /= r.remaining(i, ending[i])
		l.Flow, l.SourceFlow, l.ArrivalAmplitude = ending[i]*l.Flow, ending[i]*l.SourceFlow, ending[i]*l.ArrivalAmplitude
	}
}

// remaining returns the share that remains of the traffic that enters a link, given that at its end.
func (r *Roads) remaining(link int, atEnd float64) float64 {
	sink := r.network.Links[link].SinkRatio
	return sink + (1-sink)*atEnd
}
