// Package movement finds the ways through each junction that the turn
// restrictions allow.
//
// Turn ratios know only the link that traffic is on. Where a restriction with
// via ways spans several junctions, the traffic that it binds therefore gets
// links of its own, which are copies of the via edges.
package movement

import (
	"slices"

	"github.com/osmnet/osmnet/internal/geom"
	"github.com/osmnet/osmnet/internal/signal"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/junction"
)

// Exit stands for the link of a move that leaves the map.
const Exit = -1

// hairpinLength is what a hairpin adds to a way through a junction, so that any other is shorter.
const hairpinLength = 1e6

// A Move is one way on from the end of a link.
type Move struct {
	// Edge is the edge on which it leaves the junction.
	Edge int
	// Link indexes [Finder.Links], or is [Exit].
	Link int
	// Angle is the change of bearing, in degrees to the right.
	Angle float64
	// Inner lists the edges that it takes within a merged junction.
	Inner []int
	// Lanes are those whose arrows allow it, counted from the driver's left.
	// They are nil where the road has no arrows for this junction.
	Lanes []int

	state  state
	length float64
	uTurn  bool
}

// A Finder lists links and their moves. It is for one goroutine.
type Finder struct {
	// Links gives the edge of each link. It starts with every edge that leads
	// to a junction, in order; [Finder.Moves] appends copies as it needs them.
	Links []int

	layout *junction.Layout
	rules  *rules
	// obeys tells whether restrictions, arrows and hairpins bind traffic.
	obeys  bool
	states []state
	linkOf []int
	copies map[state]int

	moves []Move
	// path holds the edge of arrival and the inner edges taken since.
	path []int
	// shortest holds the least length at which each inner state was reached.
	shortest map[state]float64
}

// NewFinder returns a finder. One that obeys the map follows its restrictions
// and arrows, and takes hairpins for U-turns.
func NewFinder(l *junction.Layout, obeys bool) *Finder {
	var restrictions []osmimport.Restriction
	if obeys {
		restrictions = l.Restrictions
	}
	f := &Finder{
		Links:    make([]int, 0, len(l.Edges)),
		layout:   l,
		obeys:    obeys,
		rules:    newRules(len(l.Edges), restrictions),
		states:   make([]state, 0, len(l.Edges)),
		linkOf:   make([]int, len(l.Edges)),
		copies:   map[state]int{},
		shortest: map[state]float64{},
	}
	for e := range l.Edges {
		f.linkOf[e] = Exit
		if l.Edges[e].To != osmimport.Outside && !l.Inner[e] && !l.Barred[e] {
			f.linkOf[e] = f.addLink(state(e))
		}
	}
	return f
}

func (f *Finder) addLink(s state) int {
	f.Links, f.states = append(f.Links, f.rules.edge(s)), append(f.states, s)
	return len(f.Links) - 1
}

// Estimate returns about how many moves there are in all, and no fewer where
// no junction is merged.
func (f *Finder) Estimate() int {
	count := 0
	for _, edge := range f.Links {
		ways := len(f.layout.Out(f.layout.Edges[edge].To))
		if ways > 1 && !f.layout.IsOneWay(edge) {
			ways-- // the U-turn
		}
		count += ways
	}
	return count
}

// Moves returns the ways on from a link, U-turns only where there is no other.
// They are valid until the next call.
func (f *Finder) Moves(link int) []Move {
	f.moves, f.path = f.moves[:0], append(f.path[:0], f.Links[link])
	clear(f.shortest)
	f.walk(f.states[link], 0)
	if slices.ContainsFunc(f.moves, func(m Move) bool { return !m.uTurn }) {
		f.moves = slices.DeleteFunc(f.moves, func(m Move) bool { return m.uTurn })
	}
	if f.obeys {
		f.followArrows(f.Links[link])
	}
	for i := range f.moves {
		f.moves[i].Link = f.link(f.moves[i].state)
	}
	return f.moves
}

func (f *Finder) link(s state) int {
	plain := f.linkOf[f.rules.edge(s)]
	if int(s) < len(f.linkOf) || plain == Exit {
		return plain
	}
	link, ok := f.copies[s]
	if !ok {
		link = f.addLink(s)
		f.copies[s] = link
	}
	return link
}

// walk tries every way on from the end of the path. It visits no node twice,
// lest traffic get around a restriction by circling within the junction.
func (f *Finder) walk(s state, length float64) {
	edges := f.layout.Edges
	from := f.rules.edge(s)
	for _, e := range f.layout.Out(edges[from].To) {
		next, allowed := f.rules.step(s, e)
		if !allowed || f.layout.Barred[e] {
			continue
		}
		onward := length
		if f.obeys && f.layout.IsHairpin(from, e) {
			onward += hairpinLength
		}
		if !f.layout.Inner[e] {
			f.record(e, next, onward)
			continue
		}
		onward += edges[e].Length
		if known, ok := f.shortest[next]; ok && known <= onward || f.hasVisited(edges[e].To) {
			continue
		}
		f.shortest[next] = onward
		f.path = append(f.path, e)
		f.walk(next, onward)
		f.path = f.path[:len(f.path)-1]
	}
}

func (f *Finder) hasVisited(node int) bool {
	return slices.ContainsFunc(f.path, func(e int) bool { return f.layout.Edges[e].To == node })
}

// record keeps the path as the move to an edge, unless a shorter one is known.
func (f *Finder) record(edge int, s state, length float64) {
	arrival := f.path[0]
	m := Move{Edge: edge, Angle: geom.Turn(f.layout.End[arrival], f.layout.Start[edge]), state: s, length: length}
	m.uTurn = edge == f.layout.Edges[arrival].Reverse || length >= hairpinLength
	if len(f.path) > 1 {
		m.Inner = slices.Clone(f.path[1:])
		m.uTurn = m.uTurn || signal.KindOf(m.Angle) == model.UTurn
	}
	switch i := slices.IndexFunc(f.moves, func(known Move) bool { return known.Edge == edge }); {
	case i < 0:
		f.moves = append(f.moves, m)
	case length < f.moves[i].length:
		f.moves[i] = m
	}
}
