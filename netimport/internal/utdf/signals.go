package utdf

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/osmnet/osmnet/internal/format/utdffile"
	"github.com/osmnet/osmnet/model"
)

// A signal is a controller that is in force. Its phases gather their movements.
type signal = utdffile.Controller

// assignSignals gives each signalized node its controller, and returns those by their ids.
func (b *builder) assignSignals() (map[int]*signal, error) {
	signals := map[int]*signal{}
	for i := range b.file.Controllers {
		s := &b.file.Controllers[i]
		name := strconv.Itoa(int(s.ID))
		if b.nodes[int(s.ID)].Type != utdffile.Signalized {
			b.notices.Add("timing plans left out, since their nodes are not signalized", name)
			continue
		}
		signals[int(s.ID)] = s
		for _, id := range s.Nodes {
			if n := b.nodes[id]; n.signal != nil {
				return nil, fmt.Errorf("node %d is in the timing plans of both %d and %d; leave it in one", id, n.signal.ID, s.ID)
			} else if n.Type == utdffile.Signalized {
				n.signal = s
			}
		}
		b.noteController(s, name)
	}
	if len(signals) == 0 {
		return nil, errors.New("no node with a timing plan is signalized; give those that are the TYPE 0")
	}
	return signals, nil
}

func (b *builder) noteController(s *signal, name string) {
	if s.Type == utdffile.ActuatedCoordinated {
		b.notices.Add("actuated controllers, read at their stated splits", name)
	}
	if !s.Type.IsCoordinated() {
		b.notices.Add("uncoordinated controllers, read as if they kept to their stated cycle, splits and offset", name)
	}
	if s.Padded {
		b.notices.Add("controllers whose splits fall short of the cycle, where the reference phase takes the rest", name)
	}
	if s.StartsDisagree {
		b.notices.Add("controllers whose Start records do not follow from their Offset and splits", name)
	}
}

// control enters a movement in the phases that serve it, or else says what lets it go.
func (b *builder) control(a *approach, t *turn, m *model.Movement) {
	s := a.at.signal
	if t.Channel == utdffile.FreeChannel || t.Free && s != nil {
		m.Control = model.Free
		return
	}
	if s != nil {
		protected, permitted := phasesOf(t)
		for _, number := range slices.Concat(protected, permitted) {
			i := slices.IndexFunc(s.Phases, func(p model.Phase) bool { return p.Ref == strconv.Itoa(number) })
			if i < 0 {
				b.notices.Add("movements that name a phase which is not timed", fmt.Sprintf("%s: phase %d", a.nameOf(t), number))
				continue
			}
			p := &s.Phases[i]
			switch m.Control = model.Signal; {
			case slices.Contains(p.Protected, m.ID) || slices.Contains(p.Permitted, m.ID):
			case slices.Contains(protected, number):
				p.Protected = append(p.Protected, m.ID)
			default:
				p.Permitted = append(p.Permitted, m.ID)
			}
		}
	}
	hasSign := t.Channel == utdffile.YieldChannel || t.Channel == utdffile.StopChannel
	switch {
	case m.Control == model.Signal:
		m.OnRed = t.kind == model.Right && (t.OnRed || hasSign)
	case t.Channel == utdffile.StopChannel:
		m.Control = model.Stop
	case hasSign:
		m.Control = model.GiveWay
	case s != nil:
		if m.Control = model.GiveWay; t.Volume > 0 {
			b.notices.Add("counted movements at a signal that no phase serves, read as giving way", a.nameOf(t))
		}
	}
}

// phasesOf returns a turn's own phases, or else those of the lane that it shares.
// From another turn's lane, one across the oncoming traffic is only permitted.
func phasesOf(t *turn) (protected, permitted []int) {
	switch {
	case t.host == nil || len(t.Protected)+len(t.Permitted) > 0:
		return t.Protected, t.Permitted
	case (t.kind == model.Left || t.kind == model.UTurn) && t.host.kind != model.Left:
		return nil, slices.Concat(t.host.Protected, t.host.Permitted)
	}
	return t.host.Protected, t.host.Permitted
}

func (b *builder) addIntersections(signals map[int]*signal) {
	n := b.network
	n.Cycle = commonCycle(signals)
	for _, record := range b.file.Nodes {
		at, name := b.nodes[record.ID], strconv.Itoa(record.ID)
		if !at.isJunction() {
			continue
		}
		point := b.degrees(at.Point)
		x := model.Intersection{ID: model.IntersectionID(at.ID), Lon: point.Lon(), Lat: point.Lat(), Ref: name}
		if s := signals[at.ID]; s != nil {
			b.guardUncounted(s)
			x.Signal, x.SignalRef, x.Phases, x.Offset = true, name, s.Phases, &s.Offset
			if s.Cycle != n.Cycle {
				x.Cycle = s.Cycle
			}
		}
		if at.Type == utdffile.Signalized && at.signal == nil {
			b.notices.Add("signalized nodes without a timing plan, read as having no signal", name)
		}
		if at.Type == utdffile.Roundabout {
			b.notices.Add("roundabouts, read as junctions where all give way", name)
		}
		n.Intersections = append(n.Intersections, x)
	}
}

// guardUncounted keeps retiming from starving the side streets and turns of a
// signal without counts, which seem to have no traffic.
func (b *builder) guardUncounted(s *signal) {
	if slices.ContainsFunc(s.Nodes, func(id int) bool { return b.nodes[id].isCounted }) {
		return
	}
	b.notices.Add("signals without counts, which get only their neighbours' traffic, and whose side phases are never shortened", strconv.Itoa(int(s.ID)))
	for i := range s.Phases {
		if !slices.Contains(s.References, i) {
			s.Phases[i].MinGreen = s.Phases[i].Green
		}
	}
}

// commonCycle returns the cycle that most signals have, and the longest of several such.
func commonCycle(signals map[int]*signal) (common float64) {
	counts := map[float64]int{}
	for _, s := range signals {
		counts[s.Cycle]++
	}
	for cycle, count := range counts {
		if count > counts[common] || count == counts[common] && cycle > common {
			common = cycle
		}
	}
	return common
}
