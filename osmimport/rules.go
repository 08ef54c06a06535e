package osmimport

import (
	"cmp"
	"slices"

	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/osmimport/internal/roadtags"
)

// maxRuleMembers bounds the ways in each role; only no_entry and no_exit have several from or to.
const maxRuleMembers = 64

// A rule is a restriction relation in terms of the map.
type rule struct {
	id        osm.RelationID
	only      bool
	rejection rejection
	// via holds the known vertices of the via members, which place the rule.
	via []int32
	// paths each run from the last segment of a from way to the first of a to way.
	paths [][]arm
}

// makeRules resolves the restrictions that can be placed on the map.
func (m *Map) makeRules(restrictions []storedRestriction, merged map[int32]int32) (rules []rule) {
	for i := range restrictions {
		s := &restrictions[i]
		r := rule{id: osm.RelationID(s.id), only: s.turn == roadtags.Mandatory, via: m.viaVertices(s, merged)}
		switch {
		case s.turn == roadtags.Free || len(r.via) == 0 || !m.anyRoad(slices.Concat(s.from, s.viaWays, s.to)):
			continue
		case s.turn == roadtags.Conditional:
			r.rejection = conditional
		case s.turn == roadtags.Unreadable:
			r.rejection = unreadableRule
		default:
			// A turn that must be made into no road of the map forbids every turn into one.
			r.only = r.only && m.anyRoad(s.to)
			r.paths, r.rejection = m.rulePaths(s, r.via[0])
		}
		rules = append(rules, r)
	}
	return rules
}

func (m *Map) viaVertices(s *storedRestriction, merged map[int32]int32) (via []int32) {
	for _, id := range s.viaNodes {
		index, ok := slices.BinarySearchFunc(m.vertices, osm.NodeID(id), func(v vertex, id osm.NodeID) int { return cmp.Compare(v.id, id) })
		if replacement, isMerged := merged[int32(index)]; ok && isMerged {
			via = append(via, replacement)
		} else if ok {
			via = append(via, int32(index))
		}
	}
	places := s.viaWays
	if len(s.viaNodes)+len(s.viaWays) == 0 {
		places = s.from
	}
	ways, _ := m.findWays(places[:min(len(places), maxRuleMembers)])
	for _, w := range ways {
		via = append(via, w.path...)
	}
	return via
}

// findWays returns the roads with the given ids, and whether all are roads.
func (m *Map) findWays(ids []int64) (ways []*way, all bool) {
	for _, id := range ids {
		i, ok := slices.BinarySearchFunc(m.ways, osm.WayID(id), func(w way, id osm.WayID) int { return cmp.Compare(w.id, id) })
		if ok && len(m.ways[i].path) > 1 {
			ways = append(ways, &m.ways[i])
		}
	}
	return ways, len(ways) == len(ids)
}

func (m *Map) anyRoad(ids []int64) bool {
	ways, _ := m.findWays(ids)
	return len(ways) > 0
}

func (m *Map) rulePaths(s *storedRestriction, viaVertex int32) ([][]arm, rejection) {
	byNode := len(s.viaNodes) == 1 && len(s.viaWays) == 0
	byWays := len(s.viaNodes) == 0 && len(s.viaWays) > 0
	if byNode == byWays || min(len(s.from), len(s.to)) == 0 || max(len(s.from), len(s.to), len(s.viaWays)) > maxRuleMembers {
		return nil, malformed
	}
	from, _ := m.findWays(s.from)
	to, _ := m.findWays(s.to)
	viaWays, complete := m.findWays(s.viaWays)
	if len(from) == 0 || len(to) == 0 && s.turn != roadtags.Mandatory || !complete {
		return nil, otherRoads
	}
	routes := [][]int32{{viaVertex}}
	if byWays {
		routes = chains(viaWays)
	}
	if len(to) == 0 {
		to = m.waysOn(routes)
	}
	var paths [][]arm
	worst := malformed
	for _, f := range from {
		for _, t := range to {
			path, rejection := m.turnPath(f, routes, t)
			if rejection == usable {
				paths = append(paths, path)
			}
			worst = max(worst, rejection)
		}
	}
	if len(paths) == 0 {
		return nil, worst
	}
	return paths, usable
}

// waysOn returns, as a way of its own, each segment that leaves the end of a route.
func (m *Map) waysOn(routes [][]int32) (ways []*way) {
	for _, route := range routes {
		if end := route[len(route)-1]; !m.missing(end) {
			for _, a := range m.armsOf(end) {
				ways = append(ways, &way{path: []int32{end, m.head(a)}})
			}
		}
	}
	return ways
}

// chains returns the vertices along ways joined end to end, in any order, once
// in each direction. It returns nothing if they form no single line.
func chains(ways []*way) [][]int32 {
	chain := slices.Clone(ways[0].path)
	rest := slices.Clone(ways[1:])
	for turned := false; len(rest) > 0; {
		end := chain[len(chain)-1]
		i := slices.IndexFunc(rest, func(w *way) bool { return w.path[0] == end || w.path[len(w.path)-1] == end })
		if i < 0 {
			if turned {
				return nil
			}
			slices.Reverse(chain)
			turned = true
			continue
		}
		joint := len(chain)
		chain = append(chain, rest[i].path...)
		if chain[joint] != end {
			slices.Reverse(chain[joint:])
		}
		rest = slices.Delete(rest, i, i+1)
	}
	chain = slices.Compact(chain)
	back := slices.Clone(chain)
	slices.Reverse(back)
	return [][]int32{chain, back}
}

// turnPath returns the one way to drive from a way, along one of the routes, onto another.
func (m *Map) turnPath(from *way, routes [][]int32, to *way) ([]arm, rejection) {
	var found [][]arm
	worst := malformed
	for _, route := range routes {
		for _, before := range neighbours(from, route[0]) {
			for _, after := range neighbours(to, route[len(route)-1]) {
				// A way that runs on along the route does not lead into it or out of it.
				if len(route) > 1 && (before == route[1] || after == route[len(route)-2]) {
					continue
				}
				path, rejection := m.drive(slices.Concat([]int32{before}, route, []int32{after}))
				if rejection == usable {
					found = append(found, path)
				}
				worst = max(worst, rejection)
			}
		}
	}
	switch len(found) {
	case 0:
		return nil, worst
	case 1:
		return found[0], usable
	}
	return nil, malformed
}

// neighbours returns the vertices next to v on a way: one at its end, two in
// its middle. It stops at three, which is already ambiguous.
func neighbours(w *way, v int32) (next []int32) {
	for k := 1; k < len(w.path) && len(next) < 3; k++ {
		if a, b := w.path[k-1], w.path[k]; a == v && b != v {
			next = append(next, b)
		} else if b == v && a != v {
			next = append(next, a)
		}
	}
	slices.Sort(next)
	return slices.Compact(next)
}

// drive returns the arms that join successive vertices.
func (m *Map) drive(vertices []int32) ([]arm, rejection) {
	path := make([]arm, len(vertices)-1)
	for i := range path {
		near, far, flip := vertices[i], vertices[i+1], arm(0)
		if m.missing(near) {
			near, far, flip = far, near, 1
		}
		if m.missing(near) {
			return nil, beyondRegion
		}
		arms := m.armsOf(near)
		k := slices.IndexFunc(arms, func(a arm) bool { return m.head(a) == far })
		if k < 0 {
			return nil, malformed
		}
		if path[i] = arms[k] ^ flip; !m.open(path[i]) {
			return nil, wrongWay
		}
	}
	return path, usable
}
