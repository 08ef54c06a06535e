package timing

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
)

// A Green is a stretch of the cycle in which a link may go, in seconds.
type Green struct {
	Link          int
	Start, Length float64
}

// A Stage is a phase that still names its links by position.
type Stage struct {
	Links                 []int
	Green, Yellow, AllRed float64
}

// Stages returns the sequence that shows the greens of one signal, and the time
// at which it starts, with the earliest of them. A green that ends is followed
// by as much of the yellow and the all-red as passes before the next change.
func (p Planner) Stages(greens []Green) (stages []Stage, start float64) {
	intervals, start := cutAtChanges(greens, p.Network.Cycle)
	walk := p.Network.Traffic.OrDefaults().Walk
	for i, s := range intervals {
		if i == 0 || !isSubset(s.Links, intervals[i-1].Links) {
			stages = append(stages, s)
			continue
		}
		last, next := &stages[len(stages)-1], intervals[(i+1)%len(intervals)].Links
		// A green lasts through a change just if the next phase has it too. Where
		// that would be wrong, the interval must keep some time as a phase.
		var kept float64
		if slices.ContainsFunc(last.Links, func(link int) bool { return slices.Contains(s.Links, link) != slices.Contains(next, link) }) {
			kept = min(1, s.Green/2)
		}
		last.Yellow = min(p.Yellow, s.Green-kept)
		last.AllRed = min(p.AllRed, s.Green-kept-last.Yellow)
		s.Green -= last.Yellow + last.AllRed
		if kept > 0 || s.Green >= walk || s.Green > 0 && s.Links != nil {
			stages = append(stages, s)
		} else {
			last.AllRed += s.Green
		}
	}
	return stages, start
}

// cutAtChanges divides the cycle wherever the set of green links changes.
func cutAtChanges(greens []Green, cycle float64) (intervals []Stage, start float64) {
	start = cycle
	for _, g := range greens {
		start = min(start, signal.Wrap(g.Start, cycle))
	}
	times := []float64{cycle}
	for _, g := range greens {
		for _, t := range [...]float64{g.Start, g.Start + g.Length} {
			const perSecond = 1e6 // so that times which were typed alike are equal
			times = append(times, signal.Wrap(math.Round(signal.Wrap(t-start, cycle)*perSecond)/perSecond, cycle))
		}
	}
	slices.Sort(times)
	times = slices.Compact(times)
	for i, end := range times[1:] {
		s := Stage{Green: end - times[i]}
		for _, g := range greens {
			if signal.Wrap(start+end-s.Green/2-g.Start, cycle) < g.Length {
				s.Links = append(s.Links, g.Link)
			}
		}
		slices.Sort(s.Links)
		s.Links = slices.Compact(s.Links)
		if last := len(intervals) - 1; last >= 0 && slices.Equal(intervals[last].Links, s.Links) {
			intervals[last].Green += s.Green
		} else {
			intervals = append(intervals, s)
		}
	}
	return intervals, start
}

func isSubset(some, all []int) bool {
	return !slices.ContainsFunc(some, func(link int) bool { return !slices.Contains(all, link) })
}

// Lasting returns the links whose green runs on from one stage into the next.
func Lasting(stages []Stage) (links []int) {
	for i := 0; i < len(stages) && len(stages) > 1; i++ {
		for _, link := range stages[i].Links {
			if slices.Contains(stages[(i+1)%len(stages)].Links, link) && !slices.Contains(links, link) {
				links = append(links, link)
			}
		}
	}
	return links
}
