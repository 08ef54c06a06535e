package roadtags

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/osm"
)

// riders are the modes for which a lane may be reserved.
var riders = [...]string{"bus", "psv", "taxi", "bicycle"}

// laneTags say what the lanes of a way are for. Most hold a value for each
// lane, from the driver's left, with bars between.
type laneTags struct {
	// turn marks each lane, and turnAll all of them alike.
	turn, turnAll sided
	cars          [len(modes)]sided
	riders        [len(riders)]sided
	cycleway      sided
	// busLanes and psvLanes are counts.
	busLanes, psvLanes sided
	// busway tells of a bus lane along the road, on its left and on its right.
	busway [3]string
}

func (t *laneTags) add(tag osm.Tag, base, suffix string) {
	middle, side, _ := strings.Cut(suffix, ":")
	switch {
	case base == "lanes" && middle == "bus":
		t.busLanes.add(tag, side)
	case base == "lanes" && middle == "psv":
		t.psvLanes.add(tag, side)
	case base == "busway":
		if i := slices.Index([]string{"", "left", "right"}, strings.TrimPrefix(suffix, "both")); i >= 0 {
			t.busway[i] = max(t.busway[i], normal(tag.Value))
		}
	case middle != "lanes":
		if base == "turn" {
			t.turnAll.add(tag, suffix)
		}
	case base == "turn":
		t.turn.add(tag, side)
	case base == "cycleway":
		t.cycleway.add(tag, side)
	case modeRank(base) >= 0:
		t.cars[modeRank(base)].add(tag, side)
	case slices.Contains(riders[:], base):
		t.riders[slices.Index(riders[:], base)].add(tag, side)
	}
}

// A laneView reads the tags of one direction. A tag that names no direction
// holds only on a one-way road.
type laneView struct {
	*laneTags
	direction Direction
	oneway    bool
}

func (v laneView) tag(s *sided) osm.Tag {
	if v.oneway {
		return cmp.Or(s.side[v.direction], s.both)
	}
	return s.side[v.direction]
}

func (v laneView) values(s *sided) []string {
	text := v.tag(s).Value
	if text == "" || strings.Count(text, "|") >= maxLanes {
		return nil
	}
	return strings.Split(strings.ToLower(strings.ReplaceAll(text, " ", "")), "|")
}

// openToCars has an entry for each lane that the tags list one by one.
func (v laneView) openToCars() []bool {
	open := slices.Repeat([]bool{true}, len(v.values(&v.turn)))
	each := func(s *sided, judge func(value string) (isOpen, says bool)) {
		for i, value := range v.values(s) {
			if i == len(open) {
				open = append(open, true)
			}
			if isOpen, says := judge(value); says {
				open[i] = isOpen
			}
		}
	}
	// access speaks of every vehicle, so its "yes" does not open a bus lane.
	each(&v.cars[0], parseAccess)
	for i := range v.riders {
		each(&v.riders[i], func(value string) (bool, bool) { return false, value == "designated" || value == "only" })
	}
	each(&v.cycleway, func(value string) (bool, bool) {
		return value == "shared_lane", value == "lane" || value == "shared_lane"
	})
	for i := 1; i < len(v.cars); i++ {
		each(&v.cars[i], parseAccess)
	}
	return open
}

// readLaneUse finds how many lanes are for cars, and their arrows.
func (r *Road) readLaneUse(w *wayTags, oneway bool) {
	if w.laneUse == nil {
		return
	}
	views := [2]laneView{{w.laneUse, Forward, oneway}, {w.laneUse, Backward, oneway}}
	listed := [2][]bool{views[Forward].openToCars(), views[Backward].openToCars()}
	for d, v := range views {
		flow := &r.Flows[d]
		if !flow.Open {
			continue
		}
		lanes, isStated := flow.Lanes, oneway || w.lanes.side[Forward].Value != "" || w.lanes.side[Backward].Value != ""
		if total := r.laneCount(w.lanes.both) - r.laneCount(w.sharedLanes); !isStated && len(listed[1-d]) > 0 && total > 0 {
			lanes = max(total-len(listed[1-d]), 1)
		}
		if oneway && w.lanes.side[d].Value == "" && w.lanes.side[1-d].Value == "" {
			lanes -= max(r.laneCount(v.busLanes.side[1-d]), r.laneCount(v.psvLanes.side[1-d])) // against the traffic
		}
		cars, buses := carLanes(listed[d]), r.busLanes(v)
		switch {
		case cars > 0 && cars < len(listed[d]):
		case cars > 0 && (cars >= lanes || !isStated):
			cars = max(cars-buses, 1)
		case lanes > 0:
			cars = max(lanes-buses, 1)
		}
		if cars != flow.Lanes {
			flow.CarLanes = uint8(cars)
		}
		flow.Arrows = r.readArrows(v, listed[d], max(cars, 1))
	}
}

func carLanes(open []bool) (count int) {
	for _, isOpen := range open {
		if isOpen {
			count++
		}
	}
	return count
}

// busLanes returns those that the tags count without saying where they are.
func (r *Road) busLanes(v laneView) int {
	count := 0
	for _, s := range []*sided{&v.busLanes, &v.psvLanes} {
		count = max(count, r.laneCount(v.tag(s)))
		if !v.oneway && s.side == [2]osm.Tag{} {
			count = max(count, r.laneCount(s.both)/2)
		}
	}
	left, right := v.busway[1] == "lane", v.busway[2] == "lane"
	if v.busway[0] == "lane" || left && right || v.oneway && (left || right) {
		count = max(count, 1)
	}
	return count
}
