package delay

import (
	"slices"

	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
)

// addLanes makes the lanes of every group that has traffic and a signal.
func (b *builder) addLanes() {
	heads := make([]int, len(b.Movements))
	b.signals, b.lanes = make([]signalLanes, 0, len(b.Controllers)), make([]lane, 0, b.mostLanes())
	for _, c := range b.Controllers {
		s := signalLanes{first: len(b.lanes)}
		for k, movement := range c.Movements {
			if group := b.Movements[movement].Group; b.Groups[group].Flow > 0 && (k == 0 || group != b.Movements[c.Movements[k-1]].Group) {
				b.addLanesOf(group, len(b.signals))
				for m := b.Groups[group].First; m < b.Groups[group].End; m++ {
					heads[m] = s.headOf(view{m, b.patternOf(&c, m)})
				}
			}
		}
		s.end = len(b.lanes)
		b.signals = append(b.signals, s)
	}
	for movement, lanes := range b.lanesOf {
		for _, on := range lanes {
			b.addUse(on.lane, b.useOf(movement, on, heads[movement]))
		}
	}
}

// mostLanes counts the lanes of the groups that signals control.
func (b *builder) mostLanes() (count int) {
	for _, g := range b.Groups {
		if slices.ContainsFunc(b.Movements[g.First:g.End], func(m signal.Movement) bool { return m.Controller != signal.None }) {
			count += len(g.Lanes)
		}
	}
	return count
}

// headOf returns the head that a movement sees, adding it if it is new.
func (s *signalLanes) headOf(own view) int {
	head := slices.IndexFunc(s.heads, func(v view) bool { return v.pattern == own.pattern })
	if head < 0 {
		head, s.heads = len(s.heads), append(s.heads, own)
	}
	return head
}

// addLanesOf divides a group into queues. Lanes that the same movements use are one.
func (b *builder) addLanesOf(group, controller int) {
	g := &b.Groups[group]
	flows := b.spreadOverLanes(g)
	for k := range g.Lanes {
		if k == 0 || !slices.EqualFunc(flows[k-1], flows[k], func(x, y float64) bool { return (x > 0) == (y > 0) }) {
			if slices.Max(flows[k]) == 0 {
				continue
			}
			b.lanes = append(b.lanes, lane{signal: controller, group: group, saturation: g.SaturationFlow / float64(len(g.Lanes)) / secondsPerHour})
		} else if slices.Max(flows[k]) == 0 {
			continue
		}
		at := len(b.lanes) - 1
		l, before := &b.lanes[at], b.lanes[at].flow
		l.count++
		var total float64
		for _, flow := range flows[k] {
			total += flow
		}
		l.flow += total
		for m, flow := range flows[k] {
			if flow > 0 && before == 0 {
				b.lanesOf[g.First+m] = append(b.lanesOf[g.First+m], source{at, flow / total})
			}
		}
	}
}

// spreadOverLanes returns the flow of each movement in each lane of a group,
// as drivers would choose them: each takes the least loaded lane that it may.
func (b *builder) spreadOverLanes(g *signal.Group) [][]float64 {
	const rounds = 8
	movements := b.Movements[g.First:g.End]
	flows, loads := make([][]float64, len(g.Lanes)), make([]float64, len(g.Lanes))
	for k := range flows {
		flows[k] = make([]float64, len(movements))
	}
	efforts := slices.Repeat([]float64{1}, len(movements))
	for i := range efforts {
		if len(g.Lanes) > 1 && len(movements) > 1 {
			efforts[i] = b.effortOf(g.First + i)
		}
	}
	for range min(rounds, len(g.Lanes)*len(movements)) {
		for i := range movements {
			m := &movements[i]
			effort := efforts[i]
			var open []int
			for k, lane := range g.Lanes {
				if slices.Contains(m.Lanes, lane) {
					open, loads[k] = append(open, k), loads[k]-effort*flows[k][i]
				}
			}
			level := waterLevel(loads, open, effort*m.Flow/secondsPerHour)
			for _, k := range open {
				if flows[k][i] = (level - loads[k]) / effort; flows[k][i] <= 1e-9*m.Flow/secondsPerHour || m.Flow == 0 {
					flows[k][i] = 0
				}
				loads[k] += effort * flows[k][i]
			}
		}
	}
	return flows
}

// waterLevel returns the load to which an amount fills the open ones among some loads.
func waterLevel(loads []float64, open []int, amount float64) float64 {
	sorted := make([]float64, len(open))
	for i, k := range open {
		sorted[i] = loads[k]
	}
	slices.Sort(sorted)
	for i, load := range sorted {
		amount += load
		if level := amount / float64(i+1); i+1 == len(sorted) || level <= sorted[i+1] {
			return level
		}
	}
	return 0
}

// effortOf returns the time that a vehicle of a movement takes up in its lane,
// in units of that of one which is never held. Drivers choose their lanes by
// that, and are taken to have learnt it under the network's own plan.
func (b *builder) effortOf(movement int) float64 {
	const most = 20
	m := &b.Movements[movement]
	if m.Controller == signal.None {
		return min(1/b.steadyGaps(m, m.YieldsTo), most)
	}
	c := &b.Controllers[m.Controller]
	var open float64
	for _, span := range c.Lights(movement) {
		switch span.Light {
		case model.ProtectedGreen:
			open += span.End - span.Start
		case model.PermittedGreen:
			middle := (span.Start + span.End) / 2
			isHeld := func(foe int) bool {
				return b.Movements[foe].Controller == m.Controller &&
					!slices.ContainsFunc(c.Lights(foe), func(s model.Span) bool { return s.Light.IsGreen() && s.Start <= middle && middle < s.End })
			}
			open += (span.End - span.Start) * b.steadyGaps(m, slices.DeleteFunc(slices.Clone(m.YieldsTo), isHeld))
		}
	}
	return min(c.Cycle/open, most)
}

// waryShare is the part of its saturation flow that a permitted movement keeps
// with no foe in sight, since its drivers slow down to look.
const waryShare = 0.9

// useOf returns how a movement uses a lane.
func (b *builder) useOf(movement int, on source, head int) use {
	m := &b.Movements[movement]
	u := use{share: on.share, head: head, onRed: m.Stated != nil && m.Stated.OnRed}
	if !u.onRed && m.Controller != signal.None && !slices.ContainsFunc(b.Controllers[m.Controller].Phases, func(p model.Phase) bool {
		return slices.Contains(p.Permitted, model.MovementID(movement))
	}) {
		return u
	}
	var steady []int
	for _, foe := range m.YieldsTo {
		if lanes := b.lanesOf[foe]; len(lanes) == 0 || b.lanes[lanes[0].lane].signal != b.lanes[on.lane].signal {
			steady = append(steady, foe)
			continue
		}
		for _, from := range b.lanesOf[foe] {
			if from.lane != on.lane {
				u.foes = addSource(u.foes, source{from.lane, from.share * metShare(m, &b.Movements[foe])})
			}
		}
	}
	u.gaps = waryShare * b.steadyGaps(m, steady)
	return u
}

// addUse adds a use to a lane, as part of one that differs only in its share if there is such.
func (b *builder) addUse(at int, u use) {
	l := &b.lanes[at]
	for k := range l.uses {
		if o := &l.uses[k]; o.head == u.head && o.gaps == u.gaps && o.onRed == u.onRed && slices.Equal(o.foes, u.foes) {
			o.share += u.share
			return
		}
	}
	l.uses = append(l.uses, u)
	for _, foe := range u.foes {
		if opposed := &b.lanes[foe.lane].opposed; !slices.Contains(*opposed, at) {
			*opposed = append(*opposed, at)
		}
	}
}

func addSource(sources []source, s source) []source {
	if k := slices.IndexFunc(sources, func(o source) bool { return o.lane == s.lane }); k >= 0 {
		sources[k].share += s.share
		return sources
	}
	return append(sources, s)
}
