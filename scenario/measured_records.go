package scenario

import "github.com/osmnet/osmnet/internal/measured"

// Measured holds what is known of the real street, which overrides what the
// options would make up. Its lists Signals, Flows, Turns, Splits, Greens, Offsets
// and Counts hold the records below, and Inputs names their files for the
// provenance. The Origin of each record, such as "flows.csv:12", starts any
// error about it.
type Measured = measured.Data

// A SignalEdit adds or removes the Signal at an OSM Node or, if that is zero,
// at the intersection nearest to Point.
type SignalEdit = measured.SignalEdit

// A LinkRef names a link by its ID. Ids hold for one map and region, so To, unless
// it is zero, guards against another: the link must end at that OSM node's junction.
type LinkRef = measured.LinkRef

// A MeasuredFlow is the Flow of an entry Link, in vehicles an hour. Amplitude
// and Phase, unless nil, are the link's ArrivalAmplitude and ArrivalPhase.
type MeasuredFlow = measured.Flow

// A MeasuredTurn is a Value for the traffic From a link To another or, if ToExit
// is set, to a position in the network's Exits.
//
// If IsCount is set, counts are shared out among the turns that have one, and the
// link's other turns get no traffic. Ratios stand as they are; the link's other
// turns share the rest, or it leaves the network if there are none.
type MeasuredTurn = measured.Turn

// A MeasuredSplit is the green Split of a Link: the time of the middle of its
// green, as a fraction of the cycle.
type MeasuredSplit = measured.Split

// A MeasuredGreen is the Start and Length of a green of a Link, without its yellow,
// in seconds. It may run past the end of the cycle, and a link may have several.
type MeasuredGreen = measured.Green

// A MeasuredOffset is the Offset of a signal in the existing plan: the second of
// the common cycle from which its greens count. Intersection may be any OSM node
// of the junction.
type MeasuredOffset = measured.Offset

// A Count is the Flow, in vehicles an hour, that passes a Point of any street.
// Street, if it is a name on the map, helps to choose among nearby roads. Heading
// is the rough direction of travel, in degrees clockwise from north, or nil for
// both directions; BothWays adds the opposite one.
//
// With counts, trips begin and end inside the region too, and the demand is fitted to them.
type Count = measured.Count
