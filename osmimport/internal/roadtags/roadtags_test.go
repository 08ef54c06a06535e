package roadtags

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/osm"
)

func parseTags(text string) (tags osm.Tags) {
	for word := range strings.FieldsSeq(text) {
		key, value, _ := strings.Cut(word, "=")
		tags = append(tags, osm.Tag{Key: key, Value: value})
	}
	return tags
}

// read also checks that the order of the tags does not matter.
func read(t *testing.T, text string) Road {
	t.Helper()
	tags := parseTags(text)
	road, _ := ReadWay(tags)
	slices.Reverse(tags)
	if again, _ := ReadWay(tags); again != road {
		t.Errorf("%s: %+v, but %+v in reverse order", text, road, again)
	}
	return road
}

func TestDirections(t *testing.T) {
	for want, cases := range map[string][]string{
		"both": {
			"", "oneway=no", "oneway=false", "oneway=0", "oneway=alternating", "oneway:bicycle=yes", "highway=motorway_link",
			"highway=motorway oneway=no", "junction=roundabout oneway=no", "oneway=yes oneway:motorcar=no", "oneway=maybe",
			"access=destination", "access=no motorcar=yes", "access=private vehicle=yes", "vehicle=no motor_vehicle=permissive",
			"motor_vehicle=delivery;destination", "access:conditional=no", "hgv=no", "area=no",
		},
		"forward": {
			"oneway=yes", "oneway=true", "oneway=1", "oneway=Yes", "junction=roundabout", "junction=circular", "highway=motorway",
			"highway=motorway oneway=maybe", "oneway=yes oneway:bicycle=no", "oneway:motor_vehicle=yes", "motor_vehicle:backward=no",
		},
		"backward":   {"oneway=-1", "oneway=reverse", "junction=roundabout oneway=-1", "highway=motorway oneway=-1", "vehicle:forward=no"},
		"reversible": {"oneway=reversible", "highway=motorway oneway=reversible"},
		"area":       {"area=yes"},
		"closed": {
			"access=no", "access=private", "access=yes motorcar=no", "motor_vehicle=yes motorcar=private", "vehicle=no bicycle=yes",
			"access=no psv=yes", "motor_vehicle=agricultural;forestry", "oneway=yes vehicle:forward=no", "access=no motorcar=perhaps",
		},
	} {
		for _, text := range cases {
			road := read(t, text)
			got := map[[2]bool]string{{true, true}: "both", {true, false}: "forward", {false, true}: "backward"}[[2]bool{road.Flows[0].Open, road.Flows[1].Open}]
			if road.Excluded != Included {
				got = [...]string{Area: "area", Closed: "closed", Reversible: "reversible"}[road.Excluded]
			}
			if got != want {
				t.Errorf("%q: %s, want %s", text, got, want)
			}
		}
	}
}

func TestSpeeds(t *testing.T) {
	for text, wantKMH := range map[string]float64{
		"50": 50, "50 km/h": 50, "7.5": 7.5, "25 mph": 40.2336, "25mph": 40.2336, "10 knots": 18.52,
		"50;80": 50, "80; 50": 50, "25;35 mph": 40.2336, "none;100": 100, "none": 130, "walk": 7, "signals": 0,
		"RO:urban": 50, "RU:urban": 60, "DE:rural": 100, "BE-VLG:rural": 70, "BE-WAL:motorway": 120,
		"DE:zone30": 30, "DE:zone:30": 30, "FR:30": 30, "GB:nsl_single": 96.56064, "UK:zone20": 32.18688,
	} {
		if speed, ok := ParseSpeed(text); !ok || math.Abs(speed*3.6-wantKMH) > 1e-9 {
			t.Errorf("%q: %g km/h (%t), want %g", text, speed*3.6, ok, wantKMH)
		}
	}
	for _, text := range []string{"fast", "0", "-30", "NaN", "Inf", "5000", "mph", ";", "RO:moon", "lanes:50"} {
		if speed, ok := ParseSpeed(text); ok {
			t.Errorf("%q was read as %g m/s", text, speed)
		}
	}
	if flows := read(t, "maxspeed=36 maxspeed:backward=72").Flows; flows[Forward].MaxSpeed != 10 || flows[Backward].MaxSpeed != 20 {
		t.Errorf("speeds by direction: %+v", flows)
	}
}

func TestLanes(t *testing.T) {
	for text, want := range map[string][2]int{
		"": {0, 0}, "lanes=4": {2, 2}, "lanes=1": {1, 1}, "lanes=3": {1, 1}, "lanes=1.5": {1, 1}, "lanes=4;6": {2, 2},
		"lanes=3 oneway=yes": {3, 0}, "lanes=3 oneway=-1": {0, 3}, "lanes=3 oneway=yes lanes:backward=1": {2, 0},
		"lanes=3 lanes:forward=2": {2, 1}, "lanes:backward=2": {0, 2}, "lanes=5 lanes:both_ways=1": {2, 2},
		"lanes=4 lanes:both_ways=1 lanes:backward=1": {2, 1}, "lanes=many": {0, 0}, "lanes=-2": {0, 0},
	} {
		if flows := read(t, text).Flows; [2]int{flows[0].Lanes, flows[1].Lanes} != want {
			t.Errorf("%q: %+v, want %v lanes", text, flows, want)
		}
	}
}

func TestLanesForCars(t *testing.T) {
	for text, want := range map[string][2]int{
		"oneway=yes turn:lanes=left|through|right":                       {3, 0},
		"oneway=-1 turn:lanes=left|":                                     {0, 2},
		"oneway=yes lanes=3 turn:lanes=left|through":                     {3, 0},
		"lanes=4 turn:lanes:forward=left|through|right":                  {3, 1},
		"lanes=4 turn:lanes=left|through|right":                          {2, 2},
		"oneway=yes lanes=3 psv:lanes=||designated":                      {2, 0},
		"oneway=yes lanes=3 bus:lanes=||designated lanes:bus=1":          {2, 0},
		"oneway=yes lanes=3 bus:lanes=||designated motorcar:lanes=||yes": {3, 0},
		"oneway=yes lanes=3 motor_vehicle:lanes=no|yes|yes":              {2, 0},
		"oneway=yes lanes=2 bicycle:lanes=no|designated|yes":             {2, 0},
		"oneway=yes lanes=3 lanes:psv=1 turn:lanes=left||":               {2, 0},
		"oneway=yes lanes=3 lanes:bus:backward=1":                        {2, 0},
		"oneway=yes lanes=3 busway:right=lane":                           {2, 0},
		"oneway=yes lanes=3 busway=no":                                   {3, 0},
		"oneway=yes lanes=1 lanes:bus=1":                                 {1, 0},
		"lanes=6 lanes:bus=2":                                            {2, 2},
		"lanes=4 lanes:psv:forward=1":                                    {1, 2},
		"lanes=4 bus:lanes:backward=yes|designated":                      {2, 1},
	} {
		var got [2]int
		for d, flow := range read(t, text).Flows {
			got[d] = cmp.Or(int(flow.CarLanes), flow.Lanes)
		}
		if got != want {
			t.Errorf("%q: %v lanes, want %v", text, got, want)
		}
	}
}

func TestArrows(t *testing.T) {
	for text, want := range map[string][]Arrows{
		"turn:lanes=Sharp_Left;reverse|none|through;slight_right": {Left | Reverse, 0, Through | SlightRight},
		"turn:lanes:forward=left||":                               {Left, 0, 0},
		"lanes=2 turn=left":                                       {Left, Left},
		"turn:lanes=left|through|right bus:lanes=||designated":    {Left, Through | Right},
		"turn:lanes=left|through|right vehicle:lanes=yes|no|yes":  {Left, Right},
		"turn:lanes=left|sideways":                                {},
		"lanes=3 turn:lanes=left|through":                         {},
	} {
		if got := []Arrows(read(t, "oneway=yes "+text).Flows[Forward].Arrows); !slices.Equal(got, want) {
			t.Errorf("%q: %v, want %v", text, got, want)
		}
	}
}

func TestDestinationOnly(t *testing.T) {
	for text, want := range map[string]bool{
		"access=destination": true, "vehicle=delivery;destination": true, "access=no motorcar=customers": true,
		"": false, "access=destination motorcar=yes": false, "hgv=destination": false, "vehicle:backward=destination": false,
	} {
		if got := read(t, text).Flows[Forward].DestinationOnly; got != want {
			t.Errorf("%q: %v", text, got)
		}
	}
}

func TestBarriers(t *testing.T) {
	for text, want := range map[string]bool{
		"barrier=bollard": true, "barrier=block bicycle=yes": true, "barrier=lift_gate motor_vehicle=no": true,
		"barrier=gate locked=yes": true, "barrier=gate access=yes motorcar=private": true,
		"barrier=gate": false, "barrier=toll_booth": false, "barrier=kerb": false, "barrier=bollard motor_vehicle=yes": false,
		"barrier=gate access=no motorcar=destination": false, "highway=crossing access=no": false,
	} {
		if got := BarsCars(AppendControl(nil, parseTags(text))); got != want {
			t.Errorf("%q: %v", text, got)
		}
	}
}

func TestUnreadableTagsAreKept(t *testing.T) {
	got := fmt.Sprint(read(t, "lanes=x maxspeed:forward=y oneway=z vehicle=w").Unreadable)
	if want := "[{vehicle w} {oneway z} {maxspeed:forward y} {lanes x}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestControl(t *testing.T) {
	for text, want := range map[string]string{
		"name=x highway=give_way direction=backward": "direction=backward highway=give_way",
		"crossing=traffic_signals":                   "crossing=traffic_signals",
		"stop=all highway=stop":                      "highway=stop stop=all",
		"highway=crossing;traffic_signals":           "highway=crossing;traffic_signals",
		"highway=bus_stop direction=90":              "",
	} {
		if got := AppendControl(nil, parseTags(text)); !slices.Equal(got, parseTags(want)) {
			t.Errorf("%q: %v, want %s", text, got, want)
		}
	}
}

func TestRestriction(t *testing.T) {
	for text, want := range map[string]Turn{
		"type=route restriction=no_left_turn":                                       Free,
		"type=restriction restriction=no_left_turn":                                 Forbidden,
		"type=restriction restriction=only_right_turn except=psv;bicycle":           Mandatory,
		"type=restriction restriction=no_left_turn except=psv;motorcar":             Free,
		"type=restriction restriction=no_left_turn except=motor_vehicle":            Free,
		"type=restriction restriction:motorcar=no_left_turn except=motor_vehicle":   Forbidden,
		"type=restriction restriction=no_left_turn restriction:motorcar=none":       Free,
		"type=restriction restriction=no_u_turn restriction:vehicle=only_left_turn": Mandatory,
		"type=restriction:motorcar restriction=no_left_turn":                        Forbidden,
		"type=restriction:hgv restriction=no_left_turn":                             Free,
		"type=restriction restriction:bus:conditional=no_left_turn":                 Free,
		"type=restriction restriction=no_right_turn_on_red":                         Free,
		"type=restriction restriction:motor_vehicle:conditional=no_left_turn":       Conditional,
		"type=restriction restriction=no_left_turn hour_on=07:00":                   Conditional,
		"type=restriction": Unreadable,
	} {
		if got := ReadRestriction(parseTags(text)); got != want {
			t.Errorf("%q: %d, want %d", text, got, want)
		}
	}
}

func FuzzReadWay(f *testing.F) {
	f.Add("maxspeed=25;35mph maxspeed:forward=DE:zone:30 lanes=3 lanes:backward=1.5 oneway=-1 access=no motorcar=yes")
	f.Add("oneway=yes turn:lanes=left|through;right| bus:lanes=designated lanes:psv=1 busway=lane")
	f.Fuzz(func(t *testing.T, text string) {
		road, _ := ReadWay(parseTags(text))
		for _, flow := range road.Flows {
			if !(flow.MaxSpeed >= 0 && flow.MaxSpeed <= fastest) || flow.Lanes < 0 || flow.Lanes > maxLanes {
				t.Errorf("%+v is out of range", flow)
			}
		}
	})
}
