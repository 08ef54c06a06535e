package utdffile

import (
	"slices"
	"strconv"
)

// NodeType tells what stands at a node.
type NodeType int

// The types of nodes.
const (
	Signalized NodeType = iota
	External
	Bend
	Unsignalized
	Roundabout
)

// A Point is east and north of the file's own origin.
type Point struct{ X, Y float64 }

// A Node is a junction, a bend or the end of a road.
type Node struct {
	ID   int
	Type NodeType
	Point
	// Downtown marks a central business district.
	Downtown   bool
	Approaches []Approach
}

// Sign is what an approach to a node without a signal must obey.
type Sign int

// The signs.
const (
	NoSign Sign = iota
	StopSign
	YieldSign
)

// An Approach is the road from a neighbouring node.
type Approach struct {
	// Direction is that of travel, such as "NB" or "SW".
	Direction string
	From      int
	Name      string
	// Lanes is zero against a one-way street.
	Lanes int
	// Distance, Speed and Time are zero where the file has none.
	Distance, Speed, Time float64
	// TimeIsTyped tells that the user overrode the time.
	TimeIsTyped bool
	// Grade is in per cent, and Midblock is the share of the traffic that starts along the road.
	Grade, Midblock float64
	// Curve is the Bézier control point at this end, or nil.
	Curve *Point
	Sign  Sign
	// Movements run from left to right.
	Movements []Movement
}

// Channel tells how a right turn behind an island is controlled.
type Channel int

// The channels.
const (
	NoChannel Channel = iota
	YieldChannel
	FreeChannel
	StopChannel
	SignalChannel
)

// A Movement is a column of the lane records.
type Movement struct {
	// Turn is "U", "L2", "L", "T", "R" or "R2".
	Turn string
	// To is the next node, or zero.
	To int
	// Lanes counts its own. Its outermost ones may be shared with its neighbours.
	Lanes                   int
	SharesLeft, SharesRight bool
	// KeepsToOwnLanes tells that none of its traffic uses a neighbour's shared lane.
	KeepsToOwnLanes bool
	// Storage is the length of a pocket of StorageLanes lanes.
	Storage      float64
	StorageLanes int
	// Volume is in vehicles an hour, with growth.
	Volume float64
	// SaturationFlow is that of all its lanes, or zero. IdealFlow is that of one
	// lane before Width, the share of HeavyVehicles and the BusStops in an hour.
	SaturationFlow, IdealFlow, Width, HeavyVehicles, BusStops float64
	// Protected and Permitted hold the numbers of phases. No signal stops a Free movement.
	Protected, Permitted []int
	Free, OnRed          bool
	Channel              Channel
}

const (
	mostLanes = 16
	mostFlow  = 1e6
	// uncontrolled stands in place of a phase.
	uncontrolled = -1
)

var (
	directions = []string{"NB", "SB", "EB", "WB", "NE", "NW", "SE", "SW"}
	turns      = []string{"U", "L2", "L", "T", "R", "R2"}
)

func (f *File) node(id int) Node {
	t, roads, groups := f.table(nodes, id), f.table(links, id), f.table(lanes, id)
	n := Node{
		ID: id, Type: NodeType(t.cell("", "TYPE").required().code(0, float64(Roundabout))),
		Point: f.point(t.cell("", "X").required(), t.cell("", "Y").required()), Downtown: t.cell("", "CBD").flag(),
	}
	if n.Type == Signalized {
		roads.need("Up ID")
		groups.need("Dest Node", "Lanes", "Volume")
	}
	for _, direction := range directions {
		up := roads.cell("Up ID", direction)
		a := f.approach(roads, direction)
		if a.From == id || a.From != 0 && slices.ContainsFunc(n.Approaches, func(b Approach) bool { return b.From == a.From }) {
			up.fail("but each approach must come from another node; correct the number")
		}
		for _, turn := range turns {
			column := direction + turn
			if groups.cell("Lanes", column).isBlank() && groups.cell("Volume", column).isBlank() {
				continue
			}
			m := f.movement(groups, column, turn)
			if stated := groups.cell("Up Node", column); f.nodeID(stated) != a.From && !stated.isBlank() {
				stated.fail("but [Links] has another Up ID for that direction; make them agree")
			} else if a.From == 0 && m.Volume > 0 {
				groups.cell("Volume", column).fail("but [Links] has no road in that direction; add it, or remove the volume")
			}
			a.Movements = append(a.Movements, m)
			a.Sign = max(a.Sign, Sign(groups.cell("SignControl", column).code(0, largest)))
			a.Midblock = max(a.Midblock, groups.cell("Midblock", column).number(0, 0, 100)/100)
			n.Downtown = n.Downtown || groups.cell("CBD", column).flag()
		}
		if a.From != 0 {
			n.Approaches = append(n.Approaches, a)
		}
	}
	return n
}

func (f *File) point(x, y cell) Point {
	return Point{x.number(0, -largest, largest) * f.metre, y.number(0, -largest, largest) * f.metre}
}

func (f *File) approach(t table, direction string) Approach {
	at := func(record string) cell { return t.cell(record, direction) }
	a := Approach{Direction: direction, From: f.nodeID(at("Up ID"))}
	if a.From == 0 {
		return a
	}
	t.need("Lanes")
	a.Name, a.Lanes = at("Name").text, at("Lanes").code(0, mostLanes)
	a.Distance, a.Speed = at("Distance").number(0, 0, largest)*f.metre, at("Speed").number(0, 0, 1000)*f.metrePerSecond
	a.Time, a.TimeIsTyped = at("Time").number(0, 0, largest), at("Time").isOverridden()
	a.Grade = at("Grade").number(0, -100, 100)
	if x, y := at("Curve Pt X"), at("Curve Pt Y"); !x.isBlank() && !y.isBlank() {
		a.Curve = new(f.point(x, y))
	}
	return a
}

func (f *File) movement(t table, column, turn string) Movement {
	at := func(record string) cell { return t.cell(record, column) }
	shared := at("Shared").code(0, 3)
	m := Movement{
		Turn: turn, To: f.nodeID(at("Dest Node")), Lanes: at("Lanes").code(0, mostLanes),
		SharesLeft: shared&1 != 0, SharesRight: shared&2 != 0,
		KeepsToOwnLanes: at("Traffic in shared lane").isOverridden() && at("Traffic in shared lane").number(0, 0, 100) == 0,
		Storage:         at("Storage").number(0, 0, largest) * f.metre, StorageLanes: at("StLanes").code(0, mostLanes),
		Volume:         at("Volume").number(0, 0, mostFlow) * (at("Growth").number(100*f.setting("growth").number(1, 0, 100), 0, 1e4) / 100),
		SaturationFlow: at("SatFlow").number(0, 0, mostFlow),
		IdealFlow:      at("IdealFlow").number(f.setting("DefFlow").number(1900, 0, mostFlow), 0, mostFlow),
		Width:          at("Width").number(0, 0, 100) * f.metre,
		HeavyVehicles:  at("HeavyVehicles").number(100*f.setting("HV").number(0.02, 0, 1), 0, 100) / 100,
		BusStops:       at("BusStops").number(0, 0, mostFlow),
		OnRed:          at("Allow RTOR").flag(), Channel: Channel(at("Right Channeled").code(0, float64(SignalChannel))),
	}
	served := func(record string) (numbers []int) {
		for k := 1; k <= 4; k++ {
			number := at(record+strconv.Itoa(k)).code(uncontrolled, mostPhases)
			if m.Free = m.Free || number == uncontrolled; number > 0 {
				numbers = append(numbers, number)
			}
		}
		return numbers
	}
	m.Protected, m.Permitted = served("Phase"), served("PermPhase")
	return m
}
