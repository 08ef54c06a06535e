package roadtags

import "strings"

// Arrows is the set of arrows that are painted on a lane.
type Arrows uint8

// The arrows. A lane that has none is unmarked.
const (
	Left Arrows = 1 << iota
	SlightLeft
	Through
	SlightRight
	Right
	Reverse
)

var arrowNames = map[string]Arrows{
	"sharp_left": Left, "left": Left, "slight_left": SlightLeft, "through": Through, "straight": Through,
	"slight_right": SlightRight, "right": Right, "sharp_right": Right, "reverse": Reverse,
	"": 0, "none": 0, "merge_to_left": 0, "merge_to_right": 0,
}

// readArrows returns a byte of [Arrows] for each lane that is open, from the
// left, or nothing if the tags mark fewer lanes than there are for cars.
func (r *Road) readArrows(v laneView, open []bool, cars int) string {
	values := v.values(&v.turn)
	if all := v.values(&v.turnAll); values == nil && len(all) == 1 {
		arrows, _ := parseArrows(all[0])
		return strings.Repeat(string([]byte{byte(arrows)}), cars)
	}
	var lanes []byte
	var handed Arrows
	for i, value := range values {
		arrows, ok := parseArrows(value)
		switch {
		case !ok:
			r.Unreadable[lanesTopic] = v.tag(&v.turn)
			return ""
		case open[i]:
			lanes, handed = append(lanes, byte(withTurns(arrows, handed))), 0
		// Cars turn from, or across, a reserved lane at the side of the road.
		case len(lanes) == 0:
			handed |= arrows & (Left | SlightLeft)
		case carLanes(open[i:]) == 0:
			last := &lanes[len(lanes)-1]
			*last = byte(withTurns(Arrows(*last), arrows&(Right|SlightRight)))
		}
	}
	if len(lanes) < cars {
		return ""
	}
	return string(lanes)
}

// withTurns adds arrows to a marked lane. An unmarked one allows them already.
func withTurns(lane, turns Arrows) Arrows {
	if lane == 0 {
		return 0
	}
	return lane | turns
}

func parseArrows(value string) (arrows Arrows, ok bool) {
	for name := range strings.SplitSeq(strings.ReplaceAll(value, ",", ";"), ";") {
		arrow, known := arrowNames[name]
		if !known {
			return 0, false
		}
		arrows |= arrow
	}
	return arrows, true
}
