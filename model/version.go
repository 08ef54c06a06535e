package model

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// version returns the oldest format version that has every key in use, so
// that older programs read what they can.
func (n *Network) version() int {
	return versionFor(n.Traffic != Traffic{} || n.Imported != nil || n.StatedOrigins != Origins{} || len(n.LaneGroups)+len(n.Feeds) > 0 ||
		slices.ContainsFunc(n.Intersections, func(x Intersection) bool {
			return x.Cycle != 0 || x.Offset != nil || x.Actuated || x.Ref != "" || x.SignalRef != "" || slices.ContainsFunc(x.Phases, Phase.isNewer)
		}) ||
		slices.ContainsFunc(n.Links, func(l Link) bool { return l.SinkRatio+l.SourceFlow != 0 || l.Control != "" || l.Ref != "" }) ||
		slices.ContainsFunc(n.Exits, func(e Exit) bool { return e.Ref != "" }))
}

func (s *Solution) version() int {
	return versionFor(s.UpperExisting != 0 || s.Delay != nil && (s.Delay.Existing != 0 || len(s.Delay.Overloaded) > 0) ||
		s.Timing != nil && slices.ContainsFunc(s.Timing.Plans, func(p Plan) bool {
			return p.Cycle != 0 || slices.ContainsFunc(p.Phases, Phase.isNewer)
		}))
}

func (p Phase) isNewer() bool {
	return len(p.Protected)+len(p.Permitted)+len(p.Clearing) > 0 || p.MinGreen != 0 || p.Fixed || p.Ring != 0 || p.Barrier != 0 || p.Ref != ""
}

func versionFor(usesNewerKey bool) int {
	if usesNewerKey {
		return formatVersion
	}
	return 1
}

// migrateTraffic takes from the provenance of a version 1 file the constants
// that it kept nowhere else.
func (n *Network) migrateTraffic() error {
	t, usual := &n.Traffic, n.Traffic.OrDefaults()
	for _, c := range []struct {
		option string
		field  *float64
		usual  float64
	}{{"saturation-flow", &t.SaturationFlow, usual.SaturationFlow}, {"min-green", &t.MinGreen, usual.MinGreen}, {"walk", &t.Walk, usual.Walk}} {
		text, recorded := n.Provenance.Options[c.option]
		if !recorded || *c.field != 0 {
			continue
		}
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || !(0 <= value && value <= largest) {
			return fmt.Errorf("provenance: the option %s is %q; give a positive number", c.option, text)
		}
		if value != c.usual {
			*c.field = max(value, math.SmallestNonzeroFloat64) // Zero would mean the default.
		}
	}
	return nil
}
