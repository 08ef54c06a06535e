package sumo

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/model"
)

// A movement is the connections of one turn that are treated alike.
type movement struct {
	treatment
	id          model.MovementID
	connections []*connection
	// lanes are those that it leaves from, counted among the open ones.
	lanes []int
	// carried holds the vehicles that make it, and load those in each lane of its edge.
	carried mix
	load    []laneLoad
}

type treatment struct {
	turn    *turn
	allowed classes
	control model.Control
	// signal shows it lights, a letter for each phase.
	signal, lights string
}

// A laneLoad counts vehicles, and the seconds of green that they take.
type laneLoad struct{ count, seconds float64 }

func (b *builder) treatment(t *turn, c *connection) treatment {
	of := treatment{turn: t, allowed: c.allowed & b.classes, control: model.Free}
	switch p := b.inForce[c.signal]; {
	case p != nil && len(p.phases) > 0:
		of.control, of.signal, of.lights = model.Signal, c.signal, p.column(c.signalIndex)
	case c.state == "s" || c.state == "w":
		of.control = model.Stop
	case c.state == "m" || c.state == "=" || c.state == "o" && (p != nil || c.signal == ""):
		of.control = model.GiveWay
	}
	return of
}

func (b *builder) findMovements(e *edge) {
	first, open := len(b.movements), b.openLanes(e)
	for _, t := range e.turns {
		for _, c := range t.connections {
			of := b.treatment(t, c)
			if of.allowed == 0 {
				continue
			}
			i := slices.IndexFunc(b.movements[first:], func(m *movement) bool { return m.treatment == of })
			if i < 0 {
				i = len(b.movements) - first
				b.movements = append(b.movements, &movement{treatment: of, id: model.MovementID(len(b.movements)), load: make([]laneLoad, len(open))})
			}
			m := b.movements[first+i]
			m.connections, m.lanes, b.movementOf[c] = append(m.connections, c), append(m.lanes, slices.Index(open, c.from)), m
		}
	}
	for _, m := range b.movements[first:] {
		slices.Sort(m.lanes)
		m.lanes = slices.Compact(m.lanes)
	}
	b.chooseLanes(e, open)
}

// chooseLanes spreads an edge's traffic over its connections. Those with the
// least choice go first, and all take the emptiest lane that serves them, so
// that a bus lane carries the buses.
func (b *builder) chooseLanes(e *edge, open []*lane) {
	const portions = 60
	type choice struct {
		classFleet
		options []*connection
	}
	var choices []choice
	for _, t := range e.turns {
		for _, f := range b.on(t) {
			options := slices.DeleteFunc(slices.Clone(t.connections), func(c *connection) bool { return c.allowed&f.class == 0 })
			choices = append(choices, choice{f, options})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(len(a.options), len(b.options)) })
	busy := make(map[*lane]float64)
	for _, choice := range choices {
		count := choice.count / portions
		for range portions {
			c := slices.MinFunc(choice.options, func(a, b *connection) int { return cmp.Compare(busy[a.from], busy[b.from]) })
			m, seconds := b.movementOf[c], count*choice.headway(c.speed, b.config.Step)
			load := &m.load[slices.Index(open, c.from)]
			load.count, load.seconds = load.count+count, load.seconds+seconds
			busy[c.from] += seconds
			m.carried.add(choice.class, choice.vehicle, count)
		}
	}
}

func (b *builder) addLaneGroups() {
	for rest := b.movements; len(rest) > 0; {
		from, count := rest[0].turn.from, 1
		for count < len(rest) && rest[count].turn.from == from {
			count++
		}
		for _, sharing := range groupByLanes(rest[:count]) {
			group := model.LaneGroup{Link: model.LinkID(b.links[from]), SaturationFlow: roundTo(b.saturationFlow(sharing), 1)}
			for _, m := range sharing {
				group.Movements = append(group.Movements, b.describe(m))
			}
			b.n.LaneGroups = append(b.n.LaneGroups, group)
		}
		rest = rest[count:]
	}
}

// groupByLanes returns the movements that share lanes, from the kerb.
func groupByLanes(movements []*movement) (groups [][]*movement) {
	label := make([]int, len(movements[0].load)) // the lowest lane of each lane's group
	for i := range label {
		label[i] = i
	}
	for _, m := range movements {
		for _, lane := range m.lanes {
			a, b := label[m.lanes[0]], label[lane]
			for i := range label {
				if label[i] == max(a, b) {
					label[i] = min(a, b)
				}
			}
		}
	}
	groups = make([][]*movement, len(label))
	for _, m := range movements {
		groups[label[m.lanes[0]]] = append(groups[label[m.lanes[0]]], m)
	}
	return slices.DeleteFunc(groups, func(group []*movement) bool { return group == nil })
}

// saturationFlow sums what each lane of a group discharges, with the vehicles
// that use it. An unused lane has the mean vehicle, on its fastest way.
func (b *builder) saturationFlow(group []*movement) (flow float64) {
	for lane := range group[0].load {
		var load laneLoad
		fastest := 0.0
		for _, m := range group {
			if slices.Contains(m.lanes, lane) {
				load.count, load.seconds = load.count+m.load[lane].count, load.seconds+m.load[lane].seconds
				fastest = max(fastest, m.connections[0].speed)
			}
		}
		if load.seconds > 0 {
			flow += 3600 * load.count / load.seconds
		} else if fastest > 0 {
			flow += 3600 / b.all.headway(fastest, b.config.Step)
		}
	}
	return flow
}

var kinds = map[string]model.Kind{
	"s": model.Through, "l": model.Left, "L": model.Left, "r": model.Right, "R": model.Right, "t": model.UTurn, "T": model.UTurn,
}

func (b *builder) describe(m *movement) model.Movement {
	described := model.Movement{ID: m.id, Kind: kinds[m.connections[0].direction], Lanes: m.lanes, Control: m.control}
	if exit, ok := b.exits[m.turn.to]; ok {
		described.Exit = &exit
	} else {
		described.To = new(model.LinkID(b.links[m.turn.to]))
	}
	var indices []string
	for _, c := range m.connections {
		if m.signal != "" {
			indices = append(indices, strconv.Itoa(c.signalIndex))
		}
		for _, foe := range c.yieldsTo {
			if other := b.movementOf[foe]; other != nil && other != m && m.control != model.Free {
				described.YieldsTo = append(described.YieldsTo, other.id)
			}
		}
	}
	slices.Sort(described.YieldsTo)
	described.YieldsTo, described.Ref = slices.Compact(described.YieldsTo), strings.Join(indices, " ")
	if len(b.movementsOf(m.turn)) > 1 {
		described.Weight = roundTo(m.carried.count()*b.perHour, 1e6)
	}
	return described
}

func (b *builder) movementsOf(t *turn) (movements []*movement) {
	for _, c := range t.connections {
		if m := b.movementOf[c]; m != nil && !slices.Contains(movements, m) {
			movements = append(movements, m)
		}
	}
	return movements
}
