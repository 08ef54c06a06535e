package sumo

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
)

// departures are spread evenly from the first to the last.
type departures struct{ first, last, count float64 }

func (s *scenario) departure(e *sumoxml.Element, key string, fallback float64) float64 {
	switch e.Text(key) {
	case "triggered", "containerTriggered", "split":
		s.notices.Add("vehicles that wait for a load, counted as leaving at the beginning", e.Text("id"))
		return s.begin
	case "begin", "now":
		return s.config.Begin
	}
	return e.Time(key, fallback)
}

// readFlow returns those departures of a flow that count.
func (s *scenario) readFlow(e *sumoxml.Element, begin, end float64) departures {
	const day = 86400
	begin = s.departure(e, "begin", begin)
	if math.IsInf(end, 0) {
		end = begin + day
	}
	end = e.Time("end", end)
	rate, isRandom := flowRate(e)
	switch number := e.Number("number", 0); {
	case !e.Has("number"):
	case number == 0 || end < begin:
		return departures{}
	case rate > 0:
		end = begin + number/rate
	case end == begin:
		return departures{begin, begin, number}
	default:
		rate = number / (end - begin)
	}
	from, to := max(begin, s.begin), min(end, s.end)
	if isRandom {
		return departures{from, to, rate * (to - from)}
	}
	before := func(t float64) float64 { return math.Ceil((t-begin)*rate - 1e-6) }
	return departures{from, to, before(to) - before(from)}
}

// flowRate returns vehicles a second, or 0 if the flow states only their number.
func flowRate(e *sumoxml.Element) (rate float64, isRandom bool) {
	if text, ok := strings.CutPrefix(e.Text("period"), "exp("); ok {
		if rate, ok = sumoxml.ParseNumber(strings.TrimSuffix(text, ")")); !ok || rate < 0 {
			e.Failf("period is %.40q; write it as exp(vehicles a second)", e.Text("period"))
		}
		return rate, true
	}
	switch {
	case e.Has("period"):
		const shortest = 1e-3
		period := e.Time("period", 1)
		if period < shortest {
			e.Failf("period is %g; give a positive number of seconds", period)
		}
		return 1 / max(period, shortest), false
	case e.Has("probability"):
		return e.Number("probability", 0), true
	case !e.Has("vehsPerHour") && !e.Has("perHour") && !e.Has("number"):
		e.Failf("it does not say how many vehicles leave; add number, period, vehsPerHour or probability")
	}
	return e.Number("vehsPerHour", e.Number("perHour", 0)) / 3600, false
}

const quarter = 900

func (d *demand) noteDepartures(of departures) {
	d.first, d.last = min(d.first, of.first), max(d.last, of.last)
	const week = 7 * 96
	first := int(of.first / quarter)
	if of.last <= of.first {
		d.departures[first] += of.count
		return
	}
	for q := first; q < first+week && float64(q)*quarter < of.last; q++ {
		within := min(of.last, float64(q+1)*quarter) - max(of.first, float64(q)*quarter)
		d.departures[q] += of.count * within / (of.last - of.first)
	}
}

// span returns when the demand begins and ends: the whole minutes from the
// first departure to the last, as far as they count.
func (d *demand) span() (from, to float64) {
	const minute = 60
	if d.first > d.last {
		return d.begin, min(d.end, d.begin+3600)
	}
	from = max(d.begin, math.Floor(d.first/minute)*minute)
	return from, min(d.end, max(math.Ceil(d.last/minute)*minute, from+minute))
}

// period returns the length of the span, in seconds.
func (d *demand) period() float64 {
	from, to := d.span()
	return max(to-from, 1)
}

// notePeak warns of a long demand whose mean hides its busiest hour.
func (s *scenario) notePeak() {
	const uneven = 1.25
	peak, start, total := 0.0, 0, 0.0
	for _, q := range slices.Sorted(maps.Keys(s.departures)) {
		total += s.departures[q]
		if hour := s.departures[q] + s.departures[q+1] + s.departures[q+2] + s.departures[q+3]; hour > peak {
			peak, start = hour, q*quarter
		}
	}
	if mean := total * 3600 / s.period(); peak > uneven*mean {
		s.notices.Say(fmt.Sprintf("flows are means over %g s, with %.0f departures an hour; to time the busiest hour, with %.0f, give --begin %d --end %d",
			s.period(), mean, peak, start, start+3600))
	}
}
