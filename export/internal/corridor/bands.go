package corridor

import (
	"cmp"
	"math"
	"slices"

	"github.com/osmnet/osmnet/export/internal/study"
)

const (
	// leastBand is the narrowest that counts, in seconds: about what one car needs.
	leastBand = 3
	// mostCycles bounds the cycles that are listed of a signal far quicker than its neighbours.
	mostCycles = 200
	// instant is a time, in seconds, that is only rounding error.
	instant = 1e-6
)

// A Band is the longest stretch of time in which a car can pass some stops, at
// the travel times of the network, and meet green at each. Yellow is no green.
type Band struct {
	Stops []Stop
	// The span is at the first stop, and comes again after each Period.
	study.Span
	Period float64
}

// Repeat returns the occurrences of a cycle's spans that touch a stretch of
// time, in order. Those that touch each other are one.
func Repeat(spans []study.Span, cycle, from, until float64) []study.Span {
	var all, joined []study.Span
	first := math.Floor(from/cycle) - 1
	for k := range int(min(math.Ceil(until/cycle)-first, mostCycles)) {
		for _, s := range spans {
			if s.Start += (first + float64(k)) * cycle; s.End() > from && s.Start < until {
				all = append(all, s)
			}
		}
	}
	slices.SortFunc(all, func(a, b study.Span) int { return cmp.Compare(a.Start, b.Start) })
	for _, s := range all {
		if last := len(joined) - 1; last >= 0 && s.Start <= joined[last].End()+instant {
			joined[last].Length = s.End() - joined[last].Start
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// Through returns the band through some stops. It has no length where their
// cycles drift against each other, as they do unless each divides the longest.
func Through(p *study.Plan, stops []Stop) Band {
	b := Band{Stops: stops}
	lights := make([]study.Light, len(stops))
	for i, stop := range stops {
		lights[i] = p.Shown(stop.Movement)
		b.Period = max(b.Period, lights[i].Cycle)
	}
	// Two periods hold every window whole.
	windows := []study.Span{{Length: 2 * b.Period}}
	for i, l := range lights {
		if repeats := b.Period / l.Cycle; math.Abs(repeats-math.Round(repeats)) > instant {
			return b
		}
		drive := stops[i].Seconds - stops[0].Seconds
		var open []study.Span
		for _, w := range windows {
			for _, green := range Repeat(l.Greens, l.Cycle, w.Start+drive, w.End()+drive) {
				start := max(w.Start, green.Start-drive)
				open = append(open, study.Span{Start: start, Length: min(w.End(), green.End()-drive) - start})
			}
		}
		windows = open
	}
	for _, w := range windows {
		if w.Length > b.Length+instant {
			b.Span = w
		}
	}
	b.Length = min(math.Round(b.Length*1e3)/1e3, b.Period)
	return b
}

// Bands returns the band through all stops if there is one. Otherwise each runs
// as far as it can, and the next starts where it ends.
func Bands(p *study.Plan, stops []Stop) []Band {
	var bands []Band
	for first, last := 0, 0; first < len(stops)-1; first = max(last, first+1) {
		var longest Band
		for last = first; last+1 < len(stops); last++ {
			b := Through(p, stops[first:last+2])
			if b.Length < leastBand {
				break
			}
			longest = b
		}
		if last > first {
			bands = append(bands, longest)
		}
	}
	return bands
}

// MeanLinkBand returns the mean width of the bands from each stop to the next, in seconds.
func MeanLinkBand(p *study.Plan, stops []Stop) float64 {
	var sum float64
	for i := range stops[1:] {
		sum += Through(p, stops[i:i+2]).Length
	}
	return sum / float64(len(stops)-1)
}
