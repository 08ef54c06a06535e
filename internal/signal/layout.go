package signal

import (
	"cmp"
	"context"
	"slices"

	"github.com/osmnet/osmnet/model"
)

// None stands where there is no position to refer to.
const None = -1

// negligible is a share of traffic that is only the rounding of turn ratios.
const negligible = 1e-4

// A Layout lists every lane group, movement and controller of a network. Its
// parts refer to each other, and to the network's, by position.
type Layout struct {
	Network *model.Network
	Index   *model.Index
	// Groups and Movements are in the order of their links. Every link has a
	// group, and every group a movement.
	Groups    []Group
	Movements []Movement
	// Controllers are in the order of the network's signals.
	Controllers []Controller

	// firstGroup holds the first group of each link, and then their number.
	firstGroup []int
	// approaches lists the links that end at each intersection.
	approaches [][]int
	// starts holds the arms by which the links leave, and then the exits; ends
	// those by which the links arrive.
	starts, ends []arm
	// priorities holds the [Priority] of each link.
	priorities []int
	// stated finds the movements that the network lists.
	stated map[model.MovementID]int
}

// A Group is a lane group.
type Group struct {
	Link int
	// Its movements are Movements[First:End].
	First, End int
	// Lanes are counted from 0 at the kerb, in order.
	Lanes []int
	// These have the units of [model.LaneGroup], and no defaults left to apply.
	Flow, SaturationFlow, Storage float64
}

// A Movement is a way across a junction, with nothing left to defaults.
type Movement struct {
	// From and To are links. To and Exit are both None for the traffic that
	// leaves the network on no named road.
	From, To, Exit int
	Group          int
	// Ratio is its share of the link's traffic, and Flow is in vehicles an hour.
	Ratio, Flow float64
	Kind        model.Kind
	// Lanes are counted from 0 at the kerb. There is at least one.
	Lanes   []int
	Control model.Control
	// Controller is None unless Control is [model.Signal].
	Controller int
	// YieldsTo lists the movements in whose gaps it goes, unless it has a protected green.
	YieldsTo []int
	// Rank orders the movements of a junction by right of way: the lower goes first.
	Rank int
	// Path is its way across the junction, between bearings from the centre.
	// It is the zero Path, which meets nothing, where the geometry is unknown.
	Path Path
	// Stated is the network's record of it, or nil.
	Stated *model.Movement
}

// NewLayout spells out a valid network, which must not change afterwards.
func NewLayout(n *model.Network) (*Layout, error) { return NewLayoutContext(context.Background(), n) }

// NewLayoutContext is [NewLayout], and stops when the context ends.
func NewLayoutContext(ctx context.Context, n *model.Network) (*Layout, error) {
	l := &Layout{Network: n, Index: model.NewIndex(n), approaches: make([][]int, len(n.Intersections)), stated: map[model.MovementID]int{}}
	l.addGroups()
	for i := range n.Links {
		at := l.Junction(i)
		l.approaches[at] = append(l.approaches[at], i)
	}
	l.addControllers()
	l.readRoads()
	for at := range n.Intersections {
		if err := cmp.Or(ctx.Err(), l.settleJunction(at)); err != nil {
			return nil, err
		}
	}
	for i := range l.Controllers {
		l.Controllers[i].Plan = l.spellOut(l.Controllers[i].Plan)
	}
	return l, nil
}

// Junction returns the intersection at which a link ends.
func (l *Layout) Junction(link int) int { return l.Index.Intersection(l.Network.Links[link].To) }

// Approaches returns the links that end at an intersection.
func (l *Layout) Approaches(intersection int) []int { return l.approaches[intersection] }

// GroupsOf returns the bounds of a link's groups in Groups.
func (l *Layout) GroupsOf(link int) (first, end int) { return l.firstGroup[link], l.firstGroup[link+1] }

// MovementsOf returns the bounds of a link's movements in Movements.
func (l *Layout) MovementsOf(link int) (first, end int) {
	return l.Groups[l.firstGroup[link]].First, l.Groups[l.firstGroup[link+1]-1].End
}

// Stated returns the position of a movement that the network lists.
func (l *Layout) Stated(id model.MovementID) int { return l.stated[id] }

// Onto returns the road that a movement leads to, or nil.
func (l *Layout) Onto(m *Movement) *model.Road {
	switch {
	case m.To != None:
		return &l.Network.Links[m.To].Road
	case m.Exit != None:
		return &l.Network.Exits[m.Exit].Road
	}
	return nil
}

// addGroups adds the network's lane groups, and one for each link that has none.
func (l *Layout) addGroups() {
	n := l.Network
	type statedGroup struct {
		*model.LaneGroup
		ratios []float64
	}
	stated, ratios := make(map[int][]statedGroup), n.MovementRatios()
	for i := range n.LaneGroups {
		g := &n.LaneGroups[i]
		link := l.Index.Link(g.Link)
		stated[link] = append(stated[link], statedGroup{g, ratios[:len(g.Movements)]})
		ratios = ratios[len(g.Movements):]
	}
	turns := l.turnsByLink()
	count := len(n.LaneGroups)
	for _, listed := range turns {
		count += max(len(listed), 1)
	}
	// Some links have one more, for the traffic that their turns leave over.
	l.Movements, l.Groups = make([]Movement, 0, count+len(n.Links)/8), make([]Group, 0, len(n.Links)+len(n.LaneGroups))
	var implied []Movement
	for link := range n.Links {
		l.firstGroup = append(l.firstGroup, len(l.Groups))
		for _, g := range stated[link] {
			l.addGroup(link, g.LaneGroup, l.statedMovements(g.LaneGroup, g.ratios))
		}
		if stated[link] == nil {
			implied = appendImplied(implied[:0], turns[link])
			l.addGroup(link, &model.LaneGroup{}, implied)
		}
	}
	l.firstGroup = append(l.firstGroup, len(l.Groups))
}

// A turn is a share of a link's traffic, bound for a link or an exit.
type turn struct {
	to, exit int
	ratio    float64
}

func (l *Layout) turnsByLink() [][]turn {
	n := l.Network
	turns := make([][]turn, len(n.Links))
	add := func(from model.LinkID, t turn) {
		listed := &turns[l.Index.Link(from)]
		if k := slices.IndexFunc(*listed, func(u turn) bool { return u.to == t.to && u.exit == t.exit }); k >= 0 {
			(*listed)[k].ratio += t.ratio
		} else {
			*listed = append(*listed, t)
		}
	}
	for _, t := range n.Turns {
		add(t.From, turn{l.Index.Link(t.To), None, t.Ratio})
	}
	for i := range n.Exits {
		for _, t := range n.Exits[i].Turns {
			add(t.From, turn{None, i, t.Ratio})
		}
	}
	return turns
}

// appendImplied appends a movement for each turn, and one for any traffic that those leave over.
func appendImplied(movements []Movement, turns []turn) []Movement {
	rest := 1.0
	for _, t := range turns {
		movements, rest = append(movements, Movement{To: t.to, Exit: t.exit, Ratio: t.ratio}), rest-t.ratio
	}
	if rest > negligible {
		movements = append(movements, Movement{To: None, Exit: None, Ratio: rest})
	}
	return movements
}

func (l *Layout) statedMovements(g *model.LaneGroup, ratios []float64) []Movement {
	movements := make([]Movement, len(g.Movements))
	for k := range g.Movements {
		s := &g.Movements[k]
		m := Movement{To: None, Exit: None, Ratio: ratios[k], Kind: s.Kind, Lanes: s.Lanes, Control: s.Control, Stated: s}
		if s.To != nil {
			m.To = l.Index.Link(*s.To)
		} else if s.Exit != nil {
			m.Exit = *s.Exit
		}
		movements[k], l.stated[s.ID] = m, len(l.Movements)+k
	}
	return movements
}

// addGroup leaves the lanes and the saturation flow to [Layout.assignLanes].
func (l *Layout) addGroup(link int, stated *model.LaneGroup, movements []Movement) {
	road := &l.Network.Links[link]
	g := Group{
		Link: link, First: len(l.Movements), End: len(l.Movements) + len(movements),
		SaturationFlow: stated.SaturationFlow, Storage: cmp.Or(stated.Storage, road.Length),
	}
	for _, m := range movements {
		m.From, m.Group, m.Controller, m.Flow = link, len(l.Groups), None, m.Ratio*road.Flow
		m.Control = cmp.Or(m.Control, road.Control)
		g.Flow += m.Flow
		l.Movements = append(l.Movements, m)
	}
	l.Groups = append(l.Groups, g)
}
