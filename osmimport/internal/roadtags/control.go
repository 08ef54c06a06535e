package roadtags

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/osm"
)

// AppendControl appends, sorted by key, those of a node's tags that bear on
// traffic control. It appends nothing for a node that controls no traffic.
func AppendControl(dst, tags osm.Tags) osm.Tags {
	bars := BarsCars(tags)
	if !bars && !slices.ContainsFunc(tags, controlsTraffic) {
		return dst
	}
	first := len(dst)
	for _, tag := range tags {
		switch tag.Key {
		case "highway", "railway", "direction", "stop", "button_operated",
			"crossing", "crossing:signals", "crossing_ref", "crossing:light", "crossing:barrier",
			"traffic_signals", "traffic_signals:direction", "stop:direction", "give_way:direction":
			dst = append(dst, tag)
		case "barrier", "locked", "access", "vehicle", "motor_vehicle", "motorcar":
			if bars {
				dst = append(dst, tag)
			}
		}
	}
	slices.SortStableFunc(dst[first:], func(a, b osm.Tag) int { return cmp.Compare(a.Key, b.Key) })
	return dst
}

func controlsTraffic(tag osm.Tag) bool {
	switch tag.Key {
	case "crossing", "crossing:signals", "traffic_signals":
		return true
	case "railway":
		return tag.Value == "level_crossing"
	case "highway":
		for value := range strings.SplitSeq(tag.Value, ";") {
			switch normal(value) {
			case "traffic_signals", "stop", "give_way", "crossing", "mini_roundabout":
				return true
			}
		}
	}
	return false
}
