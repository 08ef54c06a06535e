package roadtags

import (
	"slices"

	"github.com/paulmach/osm"
)

// obstacles are the barriers that stop a car unless their tags let it through.
// Any other, such as a gate or a toll booth, does only if its tags say so.
var obstacles = []string{
	"bollard", "block", "jersey_barrier", "planter", "chain", "rope", "log", "debris", "tank_trap", "barrier_board",
	"bus_trap", "sump_buster", "cycle_barrier", "motorcycle_barrier", "stile", "horse_stile", "turnstile", "full-height_turnstile",
	"kissing_gate", "wicket_gate", "fence", "wall", "hedge", "guard_rail", "ditch", "yes",
}

// BarsCars reports whether the tags of a node are those of a barrier that cars cannot pass.
func BarsCars(tags osm.Tags) bool {
	barrier := tags.Find("barrier")
	if barrier == "" || normal(barrier) == "no" {
		return false
	}
	for _, mode := range slices.Backward(modes[:]) {
		if allowed, ok := parseAccess(tags.Find(mode)); ok {
			return !allowed
		}
	}
	return normal(tags.Find("locked")) == "yes" || slices.ContainsFunc(obstacles, func(kind string) bool { return Lists(barrier, kind) })
}
