package netimport

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/osmnet/osmnet/model"
)

// sameCycleSlack is the difference, in seconds, under which cycles are equal.
const sameCycleSlack = 1e-3

// Cycles tells which signals offsets can coordinate. Two signals are neighbours
// if traffic passes from one to the other with no third between. Signals go by
// their ids in the imported file.
type Cycles struct {
	// Groups has the largest first.
	Groups []CycleGroup `json:"groups,omitempty"`
	Alone  []LoneSignal `json:"alone,omitempty"`
}

// A CycleGroup is neighbours that keep in step: Signals run at Cycle, in
// seconds, and those in Half run twice in that time.
type CycleGroup struct {
	Cycle   float64  `json:"cycle_s"`
	Signals []string `json:"signals"`
	Half    []string `json:"half,omitempty"`
}

// A LoneSignal keeps in step with no other, so its offset does not matter.
type LoneSignal struct {
	Signal string  `json:"signal"`
	Cycle  float64 `json:"cycle_s"`
	Reason string  `json:"reason"`
}

// findCycles groups the signals of a valid network by their cycles.
func findCycles(n *model.Network) Cycles {
	cycleOf := func(i int) float64 { return n.PlanOf(&n.Intersections[i]).Cycle }
	name := func(i int) string {
		x := &n.Intersections[i]
		return cmp.Or(x.SignalRef, x.Ref, strconv.FormatInt(int64(x.ID), 10))
	}
	var signals []int
	for i := range n.Intersections {
		if n.Intersections[i].Signal {
			signals = append(signals, i)
		}
	}
	// A group starts from a longest cycle, so that halves join it.
	slices.SortStableFunc(signals, func(a, b int) int { return cmp.Compare(cycleOf(b), cycleOf(a)) })
	var found Cycles
	neighbours, placed := neighbouringSignals(n), make([]bool, len(n.Intersections))
	for _, first := range signals {
		if placed[first] {
			continue
		}
		group := CycleGroup{Cycle: cycleOf(first)}
		fits := func(i int, times float64) bool { return math.Abs(times*cycleOf(i)-group.Cycle) <= sameCycleSlack }
		members := []int{first}
		placed[first] = true
		for k := 0; k < len(members); k++ {
			for _, i := range neighbours[members[k]] {
				if !placed[i] && (fits(i, 1) || fits(i, 2)) {
					placed[i], members = true, append(members, i)
				}
			}
		}
		if len(members) == 1 {
			reason := "no neighbour has a compatible cycle"
			if len(neighbours[first]) == 0 {
				reason = "no traffic passes between it and another signal"
			}
			found.Alone = append(found.Alone, LoneSignal{name(first), group.Cycle, reason})
			continue
		}
		slices.Sort(members)
		for _, i := range members {
			if fits(i, 1) {
				group.Signals = append(group.Signals, name(i))
			} else {
				group.Half = append(group.Half, name(i))
			}
		}
		found.Groups = append(found.Groups, group)
	}
	slices.SortStableFunc(found.Groups, func(a, b CycleGroup) int {
		return cmp.Compare(len(b.Signals)+len(b.Half), len(a.Signals)+len(a.Half))
	})
	return found
}

// neighbouringSignals lists the neighbours of each signal. All are positions in n.Intersections.
func neighbouringSignals(n *model.Network) [][]int {
	index := model.NewIndex(n)
	controller := controllers(n, index)
	next, stopLines := make([][]int, len(n.Links)), make([][]int, len(n.Intersections))
	for _, t := range n.Turns {
		if from := index.Link(t.From); t.Ratio*n.Links[from].Flow > 0 {
			next[from] = append(next[from], index.Link(t.To))
		}
	}
	for link, signal := range controller {
		if signal >= 0 {
			stopLines[signal] = append(stopLines[signal], link)
		}
	}
	neighbours := make([][]int, len(n.Intersections))
	visitor := slices.Repeat([]int{-1}, len(n.Links))
	for signal, open := range stopLines {
		for k := 0; k < len(open); k++ {
			for _, link := range next[open[k]] {
				switch other := controller[link]; {
				case visitor[link] == signal || other == signal:
				case other < 0:
					open = append(open, link)
				default:
					neighbours[signal], neighbours[other] = append(neighbours[signal], other), append(neighbours[other], signal)
				}
				visitor[link] = signal
			}
		}
	}
	return neighbours
}

// controllers returns the signal at the end of each link, or −1.
func controllers(n *model.Network, index *model.Index) []int {
	controller := make([]int, len(n.Links))
	for i := range n.Links {
		if controller[i] = index.Intersection(n.Links[i].To); !n.Intersections[controller[i]].Signal {
			controller[i] = -1
		}
	}
	linkOf := make(map[model.MovementID]int)
	for _, g := range n.LaneGroups {
		for _, m := range g.Movements {
			linkOf[m.ID] = index.Link(g.Link)
		}
	}
	for i := range n.Intersections {
		for _, phase := range n.Intersections[i].Phases {
			for _, m := range slices.Concat(phase.Protected, phase.Permitted) {
				controller[linkOf[m]] = i
			}
		}
	}
	return controller
}
