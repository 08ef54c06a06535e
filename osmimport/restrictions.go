package osmimport

import "slices"

// A rejection is a reason why a restriction cannot be used.
type rejection int

const (
	usable rejection = iota
	conditional
	unreadableRule
	malformed
	otherRoads
	beyondRegion
	wrongWay
	noJunction
	rejections
)

var flawNames = [rejections]string{
	conditional:    "conditional",
	unreadableRule: "of unknown kind",
	malformed:      "with members that do not join up",
	otherRoads:     "on ways that are missing or not among the roads",
	beyondRegion:   "partly outside the region",
	wrongWay:       "against a one-way road",
	noJunction:     "at no junction",
}

// A tally counts restrictions by their rejection.
type tally [rejections]int

// addRestrictions turns the rules in the region into paths of edges.
func (c *cutter) addRestrictions() {
	for i := range c.rules {
		r := &c.rules[i]
		if !slices.ContainsFunc(r.via, c.holds) {
			continue
		}
		rejection := r.rejection
		if slices.ContainsFunc(r.via, func(v int32) bool { return !c.holds(v) }) {
			rejection = beyondRegion
		}
		if rejection == usable {
			rejection = c.addRule(r)
		}
		c.unusable[rejection]++
	}
}

func (c *cutter) addRule(r *rule) rejection {
	result := noJunction
	for _, path := range r.paths {
		if edges := c.edgePath(path); len(edges) > 1 {
			c.graph.Restrictions = append(c.graph.Restrictions, Restriction{ID: r.id, Only: r.only, Path: edges})
			result = usable
		}
	}
	return result
}

// edgePath returns the edges that a path of arms runs on, or nothing if it
// passes no junction or turns back in the middle of a road.
func (c *cutter) edgePath(path []arm) (edges []int) {
	for i := 1; i < len(path); i++ {
		in, out := path[i-1], path[i]
		if !c.vertices[c.tail(out)].isJunction {
			if out == in.reversed() {
				return nil
			}
			continue
		}
		if edges == nil {
			_, p := c.portOf(in.reversed())
			edges = append(edges, int(p.in))
		}
		_, p := c.portOf(out)
		edges = append(edges, int(p.out))
	}
	return edges
}
