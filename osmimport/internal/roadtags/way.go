// Package roadtags reads what OSM tags say about driving a car.
package roadtags

import (
	"strings"

	"github.com/paulmach/osm"
)

// A Direction is one of the two ways along an OSM way.
type Direction int

// Forward follows the order of the way's nodes.
const (
	Forward Direction = iota
	Backward
)

// A Flow holds for one direction of a road.
type Flow struct {
	Open bool
	// MaxSpeed, in metres a second, and Lanes are zero where unknown.
	MaxSpeed float64
	Lanes    int
	// CarLanes is zero unless the lanes for cars differ from Lanes.
	CarLanes uint8
	// Arrows has a byte of [Arrows] for each lane, from the left.
	Arrows string
	// DestinationOnly closes the road to through traffic.
	DestinationOnly bool
}

// An Exclusion is a reason why a way with a road's class is no road.
type Exclusion uint8

// The exclusions.
const (
	Included Exclusion = iota
	Area
	Closed
	Reversible
)

// A Road is the meaning of a way's tags. It is comparable, so that the many
// ways that agree can share one.
type Road struct {
	Class      string
	Flows      [2]Flow
	Roundabout bool
	// KeepsLeft and KeepsRight are both false unless the way states its driving side.
	KeepsLeft, KeepsRight bool
	Excluded              Exclusion
	// Unreadable holds, for each topic, a tag that made no sense.
	Unreadable [topics]osm.Tag
}

// The topics of tags.
const (
	accessTopic = iota
	onewayTopic
	speedTopic
	lanesTopic
	topics
)

// Topics names the entries of [Road.Unreadable].
var Topics = [topics]string{"access", "oneway", "maxspeed", "lanes"}

// modes are the modes of transport that include cars, the most specific last.
var modes = [...]string{"access", "vehicle", "motor_vehicle", "motorcar"}

// A sided tag may be given for the whole road and for each direction.
type sided struct {
	both osm.Tag
	side [2]osm.Tag
}

// wayTags are the tags that matter, picked out in one pass.
type wayTags struct {
	highway, name, ref, junction, area, drivingSide string
	access                                          [len(modes)]sided
	oneway                                          [len(modes)]osm.Tag
	speed, lanes                                    sided
	sharedLanes                                     osm.Tag
	// laneUse is nil for the many ways that have no such tag.
	laneUse *laneTags
}

func (w *wayTags) add(tag osm.Tag) {
	base, suffix, _ := strings.Cut(tag.Key, ":")
	if base == "turn" || base == "busway" || strings.HasPrefix(suffix, "lanes") || base == "lanes" && suffix != "" {
		if w.laneUse == nil {
			w.laneUse = new(laneTags)
		}
		w.laneUse.add(tag, base, suffix)
	}
	switch base {
	case "access", "vehicle", "motor_vehicle", "motorcar":
		w.access[modeRank(base)].add(tag, suffix)
	case "oneway":
		if suffix == "" {
			w.oneway[0] = tag
		} else if rank := modeRank(suffix); rank > 0 {
			w.oneway[rank] = tag
		}
	case "maxspeed":
		w.speed.add(tag, suffix)
	case "lanes":
		w.lanes.add(tag, suffix)
	}
	switch tag.Key {
	case "highway":
		w.highway = tag.Value
	case "name":
		w.name = tag.Value
	case "ref":
		w.ref = tag.Value
	case "junction":
		w.junction = normal(tag.Value)
	case "area":
		w.area = normal(tag.Value)
	case "driving_side":
		w.drivingSide = normal(tag.Value)
	case "lanes:both_ways":
		w.sharedLanes = tag
	}
}

func (s *sided) add(tag osm.Tag, suffix string) {
	switch suffix {
	case "":
		s.both = tag
	case "forward":
		s.side[Forward] = tag
	case "backward":
		s.side[Backward] = tag
	}
}

// modeRank returns the index of a mode in modes, or -1.
func modeRank(mode string) int {
	for rank := range modes {
		if modes[rank] == mode {
			return rank
		}
	}
	return -1
}

func normal(value string) string { return strings.ToLower(strings.TrimSpace(value)) }

// ReadWay interprets the tags of a way. Its name is that of the road, or else its number.
func ReadWay(tags osm.Tags) (road Road, name string) {
	var w wayTags
	for _, tag := range tags {
		w.add(tag)
	}
	road.Class = w.highway
	road.Roundabout = w.junction == "roundabout" || w.junction == "circular"
	road.KeepsLeft, road.KeepsRight = w.drivingSide == "left", w.drivingSide == "right"
	road.readOneway(&w)
	oneway := road.Flows[Forward].Open != road.Flows[Backward].Open
	road.readLanes(&w, oneway)
	road.readLaneUse(&w, oneway)
	for d := range road.Flows {
		flow := &road.Flows[d]
		if flow.Open {
			road.readAccess(&w, Direction(d))
		}
		flow.MaxSpeed = road.readSpeed(w.speed.side[d], w.speed.both)
	}
	switch {
	case w.area == "yes":
		road.Excluded = Area
	case road.Excluded == Included && !road.Flows[Forward].Open && !road.Flows[Backward].Open:
		road.Excluded = Closed
	}
	if w.name == "" {
		return road, w.ref
	}
	return road, w.name
}

func (r *Road) readOneway(w *wayTags) {
	forward, backward := &r.Flows[Forward].Open, &r.Flows[Backward].Open
	*forward, *backward = true, !r.Roundabout && r.Class != "motorway"
	for _, tag := range w.oneway {
		excluded := Included
		switch normal(tag.Value) {
		case "":
			continue
		case "yes", "true", "1":
			*forward, *backward = true, false
		case "-1", "reverse":
			*forward, *backward = false, true
		case "no", "false", "0", "alternating":
			*forward, *backward = true, true
		case "reversible":
			excluded = Reversible
		default:
			r.Unreadable[onewayTopic] = tag
			continue
		}
		r.Excluded = excluded
	}
}

// readAccess finds whether cars may drive in a direction.
func (r *Road) readAccess(w *wayTags, d Direction) {
	flow := &r.Flows[d]
	for i := range w.access {
		for _, tag := range [...]osm.Tag{w.access[i].both, w.access[i].side[d]} {
			if tag.Value == "" {
				continue
			}
			if allowed, ok := parseAccess(tag.Value); ok {
				flow.Open, flow.DestinationOnly = allowed, allowed && isForDestinations(tag.Value)
			} else {
				r.Unreadable[accessTopic] = tag
			}
		}
	}
}

func isForDestinations(access string) bool {
	return (Lists(access, "destination") || Lists(access, "customers")) && !Lists(access, "yes") && !Lists(access, "permissive")
}

// Lists reports whether a tag's value, which may be a list, holds an item.
func Lists(value, item string) bool {
	for listed := range strings.SplitSeq(value, ";") {
		if normal(listed) == item {
			return true
		}
	}
	return false
}

// parseAccess reads a list of access values, any of which may let cars in.
func parseAccess(value string) (allowed, ok bool) {
	for item := range strings.SplitSeq(value, ";") {
		switch normal(item) {
		case "yes", "permissive", "designated", "destination", "official", "public", "customers", "discouraged", "unknown":
			return true, true
		case "no", "private", "permit", "restricted", "delivery", "agricultural", "forestry",
			"military", "emergency", "psv", "bus", "taxi", "residents", "employees":
			ok = true
		}
	}
	return false, ok
}
