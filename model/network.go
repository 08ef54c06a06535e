package model

import (
	"math"

	"github.com/paulmach/orb"
)

// A Network is a set of intersections with their signals, the links between
// them, and the traffic on those links.
type Network struct {
	// Cycle is the common cycle length, in seconds. A signal may have its own.
	Cycle float64 `json:"cycle_s"`
	// DriveOnLeft tells which turns cross oncoming traffic.
	DriveOnLeft bool `json:"drive_on_left,omitzero"`
	// Platoons says how platoons fade between signals.
	Platoons Platoons `json:"platoons,omitzero"`
	// Traffic holds the constants of delay and of retiming.
	Traffic Traffic `json:"traffic,omitzero"`
	// Imported is present in a network that came from another tool.
	Imported   *Imported  `json:"imported,omitzero"`
	Provenance Provenance `json:"provenance,omitzero"`
	// StatedOrigins is read by [Network.Origins].
	StatedOrigins Origins `json:"origins,omitzero"`

	Intersections []Intersection `json:"intersections"`
	Links         []Link         `json:"links"`
	Turns         []Turn         `json:"turns"`
	// LaneGroups divide the traffic at the end of some links. Any other link
	// is one lane group, with a movement for each of its turns.
	LaneGroups []LaneGroup `json:"lane_groups,omitempty"`
	// Feeds, if there are any, say all that passes from signal to signal, in
	// place of what the turn ratios would suggest.
	Feeds []Feed `json:"feeds,omitempty"`
	Exits []Exit `json:"exits,omitempty"`
	// Dropped serves maps alone.
	Dropped []Dropped `json:"dropped,omitempty"`
}

// IntersectionID identifies an intersection. In a network built from a map it
// is the id of an OSM node.
type IntersectionID int64

// Source is the dummy intersection at which entry links start. Its offset is
// zero by definition, and files write it as null.
const Source IntersectionID = math.MinInt64

// LinkID identifies a link. Ids need not be consecutive.
type LinkID int64

// An Intersection is one physical junction. Signal tells that it has a
// controller, and so an offset. A controller that spans several junctions
// stands at one of them, and its phases name the movements of all.
type Intersection struct {
	ID     IntersectionID `json:"id"`
	Lon    float64        `json:"lon" file:"optional"`
	Lat    float64        `json:"lat" file:"optional"`
	Signal bool           `json:"signal"`
	// Nodes lists the OSM nodes of a junction that was merged from several.
	Nodes []int64 `json:"osm_nodes,omitempty"`
	// Phases is the timing plan, if there is one. The first phase starts at
	// the intersection's offset, and together they fill the cycle.
	Phases []Phase `json:"phases,omitempty"`
	// Cycle is the signal's own cycle, in seconds, or zero for the network's.
	Cycle float64 `json:"cycle_s,omitzero"`
	// Offset is that of the existing plan, in seconds, or nil if none is known.
	Offset *float64 `json:"offset_s,omitzero"`
	// Actuated tells that the existing controller varies the greens that Phases state.
	Actuated bool `json:"actuated,omitzero"`
	// Ref and SignalRef are the ids of the junction and of its controller in
	// the file that the network was imported from.
	Ref       string `json:"ref,omitempty"`
	SignalRef string `json:"signal_ref,omitempty"`
}

// A Link is one direction of travel up to the stop line of an intersection.
type Link struct {
	ID LinkID `json:"id"`
	// From is [Source] for an entry link.
	From IntersectionID `json:"from" file:"nullable"`
	To   IntersectionID `json:"to"`
	// Length is in metres and TravelTime in seconds.
	Length     float64 `json:"length_m" file:"optional"`
	TravelTime float64 `json:"travel_time_s" file:"nullable"`
	// GreenSplit is the time from the offset of To until the middle of this
	// link's green, as a fraction of the cycle in [0, 1). Where phases serve
	// the link, they alone count, and this is derived from them.
	GreenSplit float64 `json:"green_split" file:"nullable"`
	// Flow is the mean flow at the stop line, in vehicles an hour.
	Flow float64 `json:"flow_vph" file:"nullable"`
	// ArrivalAmplitude, in vehicles an hour, and ArrivalPhase, the time of the
	// peak as a fraction of the cycle, shape the arrivals on an entry link.
	ArrivalAmplitude float64 `json:"arrival_amplitude_vph,omitzero"`
	ArrivalPhase     float64 `json:"arrival_phase,omitzero"`
	// SinkRatio is the share of the traffic turning into an inner link that ends
	// along it, and SourceFlow what starts along it, in vehicles an hour.
	SinkRatio  float64 `json:"sink_ratio,omitzero"`
	SourceFlow float64 `json:"source_vph,omitzero"`
	// Control is the sign at the stop line, for movements that state none.
	Control Control `json:"control,omitempty"`
	Road
}

// IsEntry reports whether the link brings traffic in from outside the network.
func (l *Link) IsEntry() bool { return l.From == Source }

// entering returns the flow that enters the network on the link.
func (l *Link) entering() float64 {
	if l.IsEntry() {
		return l.Flow
	}
	return l.SourceFlow
}

// Road describes the street under a link or an exit. Every field is optional.
type Road struct {
	Name string `json:"name,omitempty"`
	// Ref is the road's id in the file that the network was imported from.
	Ref string `json:"ref,omitempty"`
	// Class is the value of the OSM highway tag.
	Class string `json:"class,omitempty"`
	// Lanes counts the lanes in the direction of travel.
	Lanes int `json:"lanes,omitzero"`
	// Roundabout marks a part of a roundabout's ring.
	Roundabout bool    `json:"roundabout,omitzero"`
	Ways       []int64 `json:"osm_ways,omitempty"`
	// Geometry runs in the direction of travel.
	Geometry orb.LineString `json:"geometry,omitempty"`
}

// A Turn sends a share of one link's traffic on to the next link. What a
// link's turns leave of 1 leaves the network.
type Turn struct {
	From  LinkID  `json:"from"`
	To    LinkID  `json:"to"`
	Ratio float64 `json:"ratio"`
}

// An Exit is a road on which traffic leaves the network.
type Exit struct {
	From IntersectionID `json:"from"`
	// Length is in metres and TravelTime in seconds.
	Length     float64    `json:"length_m" file:"optional"`
	TravelTime float64    `json:"travel_time_s"`
	Turns      []ExitTurn `json:"turns,omitempty"`
	Road
}

// An ExitTurn sends a share of a link's traffic on to an exit.
type ExitTurn struct {
	From  LinkID  `json:"from"`
	Ratio float64 `json:"ratio"`
}

// Dropped marks a place where the network departs from the map, and says why.
type Dropped struct {
	Reason string `json:"reason"`
	// Geometry is a stretch of road, or a single point.
	Geometry orb.LineString `json:"geometry"`
}
