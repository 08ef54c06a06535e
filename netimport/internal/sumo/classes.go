package sumo

import (
	"cmp"
	"slices"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
)

// classes is a set of vehicle classes: a bit for each of classNames.
type classes uint64

var classNames = []string{
	"ignoring", "passenger", "bus", "pedestrian", "bicycle", "scooter", "wheelchair",
	"private", "emergency", "authority", "army", "vip", "hov", "taxi", "coach", "delivery", "truck", "trailer", "motorcycle", "moped",
	"evehicle", "tram", "rail_urban", "rail", "rail_electric", "rail_fast", "subway", "cable_car", "ship", "container", "aircraft", "drone",
	"custom1", "custom2",
}

const (
	// ignoring vehicles may use any lane.
	ignoring classes = 1 << iota
	passenger
	bus
	pedestrian
	bicycle
	scooter
	wheelchair

	// unqueued classes take no place in a queue of cars.
	unqueued   = pedestrian | bicycle | scooter | wheelchair
	allClasses = ^classes(0)
)

var formerClassNames = map[string]string{
	"public_emergency": "emergency", "public_authority": "authority", "public_army": "army", "public_transport": "bus",
	"transport": "truck", "lightrail": "tram", "cityrail": "rail_urban", "rail_slow": "rail",
}

// classNamed returns the empty set for an unknown name.
func classNamed(name string) classes {
	if name == "all" {
		return allClasses
	}
	if i := slices.Index(classNames, cmp.Or(formerClassNames[name], name)); i >= 0 {
		return 1 << i
	}
	return 0
}

// permissions returns who may use a lane or a connection.
func permissions(e *sumoxml.Element) classes {
	listed := func(key string) (set classes) {
		for _, name := range e.List(key) {
			set |= classNamed(name)
		}
		return set
	}
	allowed := ^listed("disallow")
	if e.Has("allow") {
		allowed = listed("allow")
	}
	// Those who ignore permissions still keep to the carriageway.
	if allowed&(passenger|bus) != 0 {
		return allowed | ignoring
	}
	return allowed &^ ignoring
}
