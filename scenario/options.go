package scenario

import (
	"fmt"
	"math"

	"github.com/osmnet/osmnet/internal/present/hint"
)

// Options say how a road graph becomes a network. Start from [PaperOptions] or
// [CityOptions]; the zero value is not valid. Each field but Preset and
// Measured is a flag, which [Flags] describes and [Options.Set] sets.
//
// Times are in seconds, lengths in metres, angles in degrees and flows in
// vehicles an hour.
type Options struct {
	// Preset names the preset that the options started from, for the record.
	Preset string

	Signals SignalSource
	// PhysicalJunctions makes [SignalsAll] merge junctions and spare freeways,
	// roundabouts and dead ends, as the other sources always do.
	PhysicalJunctions bool
	// SignalReach is how far before its junction a stop line may lie.
	SignalReach float64
	// MergeDistance is the longest road between two nodes of one junction.
	MergeDistance float64
	// CrossingSignals makes a signal of each mid-block pedestrian crossing.
	CrossingSignals bool
	// GuessClass is the least class of road whose crossings get a guessed signal.
	GuessClass string
	// Dispersion and PlatoonThreshold are the fields of [model.Platoons].
	Dispersion, PlatoonThreshold float64

	// Speeds is [Uniform] for Speed, in metres a second, on every road, or
	// [ByRoad] for its maxspeed tag, else its class's speed in km/h.
	Speeds      Basis
	Speed       float64
	ClassSpeeds ClassTable
	// ClassLanes is the lanes of a one-way road whose tags do not say.
	ClassLanes  ClassTable
	DrivingSide Side

	// Turns says whether a turn's weight depends on the road that it leads to.
	Turns Basis
	// StraightWeight is that of the straightest way out, if it bends by less
	// than StraightAngle. Other turns have the weight 1, times CrossTurnWeight
	// across oncoming traffic and SharpTurnWeight within StraightAngle of a U-turn.
	StraightWeight, StraightAngle    float64
	CrossTurnWeight, SharpTurnWeight float64
	// Restrictions makes traffic obey the map's turn restrictions, lane arrows,
	// reserved lanes, barriers and limits of access, and make no hairpins.
	Restrictions bool

	// Demand is [Uniform] for EntryFlow on every entry link, or [ByRoad] for
	// EntryFlow times the link's lanes and the weight of its class.
	Demand       Basis
	EntryFlow    float64
	ClassWeights ClassTable
	// ArrivalAmplitude is a share of an entry's flow, and ArrivalPhase one of the cycle.
	ArrivalAmplitude, ArrivalPhase float64
	DeadEnds                       DeadEnds
	// DemandSeed, unless zero, draws a factor within DemandSpread of 1 for every
	// entry flow and every turn weight.
	DemandSeed   uint64
	DemandSpread float64
	// Load, unless zero, is the degree of saturation to which the demand is
	// scaled at the busy signals. Trips then begin and end inside the region too.
	Load float64

	Cycle  float64
	Timing Timing
	// MinGreen, Yellow, AllRed and SaturationFlow, which is that of one lane,
	// serve [TimingWebster]. So does Walk, the least green of a pedestrian phase.
	MinGreen, Yellow, AllRed, Walk float64
	SaturationFlow                 float64

	Measured Measured
}

// A SignalSource says where the signals are.
type SignalSource string

// The sources of signals.
const (
	// SignalsAll puts a signal at every intersection.
	SignalsAll SignalSource = "all"
	// SignalsTagged puts them where the map has them.
	SignalsTagged SignalSource = "tagged"
	// SignalsGuess adds one to those wherever main roads cross.
	SignalsGuess SignalSource = "guess"
	// SignalsAuto is [SignalsGuess] on a map without signals, else [SignalsTagged].
	SignalsAuto SignalSource = "auto"
)

// A Basis says whether a rule tells roads apart.
type Basis string

// The bases of a rule.
const (
	Uniform Basis = "uniform"
	ByRoad  Basis = "road"
)

// A Side is the side of the road on which traffic drives.
type Side string

// The sides of the road. SideAuto reads it from the map's tags, its place on
// Earth, or its roundabouts and dual carriageways.
const (
	SideRight Side = "right"
	SideLeft  Side = "left"
	SideAuto  Side = "auto"
)

// DeadEnds says whether traffic enters and leaves at dead ends.
type DeadEnds string

// The uses of dead ends. DeadEndsAuto opens them only where no road enters the region.
const (
	DeadEndsAuto DeadEnds = "auto"
	DeadEndsOpen DeadEnds = "open"
)

// Timing says how green splits are set.
type Timing string

// The kinds of timing.
const (
	// TimingBearing takes a link's split from its bearing, and makes no phases.
	TimingBearing Timing = "bearing"
	// TimingWebster makes phases, and shares the green among them by flow.
	TimingWebster Timing = "webster"
)

// PaperOptions returns the preset that follows the paper: a signal at every
// intersection, and all roads alike.
func PaperOptions() Options {
	return Options{
		Preset: "paper",

		Signals: SignalsAll, SignalReach: 50, MergeDistance: 40, GuessClass: "tertiary",
		PlatoonThreshold: 0.01,

		Speeds: Uniform, Speed: 13.4, DrivingSide: SideRight,
		ClassSpeeds: ClassTable{
			Motorway: 100, Trunk: 70, Primary: 50, Secondary: 50, Tertiary: 40,
			Unclassified: 40, Residential: 30, LivingStreet: 10, Other: 20, Link: 50,
		},
		ClassLanes: ClassTable{
			Motorway: 2, Trunk: 2, Primary: 2, Secondary: 2, Tertiary: 1,
			Unclassified: 1, Residential: 1, LivingStreet: 1, Other: 1, Link: 1,
		},

		Turns: Uniform, StraightWeight: 2, StraightAngle: 45, CrossTurnWeight: 1, SharpTurnWeight: 1,

		Demand: Uniform, EntryFlow: 150, ArrivalAmplitude: 0.5, DeadEnds: DeadEndsAuto, DemandSpread: 0.5,
		ClassWeights: ClassTable{
			Motorway: 3, Trunk: 1.6, Primary: 1.2, Secondary: 1, Tertiary: 0.7,
			Unclassified: 0.3, Residential: 0.2, LivingStreet: 0.05, Other: 0.05, Link: 1,
		},

		Cycle: 90, Timing: TimingBearing, MinGreen: 5, Yellow: 3, AllRed: 2, Walk: 12, SaturationFlow: 1800,
	}
}

// CityOptions returns the preset that follows the street: the map's signals,
// speeds and restrictions, traffic by class of road, and timing plans.
func CityOptions() Options {
	o := PaperOptions()
	o.Preset = "city"
	o.Signals, o.PhysicalJunctions, o.Dispersion = SignalsAuto, true, 0.35
	o.Speeds, o.DrivingSide = ByRoad, SideAuto
	o.Turns, o.Restrictions = ByRoad, true
	o.StraightWeight, o.CrossTurnWeight, o.SharpTurnWeight = 4, 0.7, 0.2
	o.Demand, o.ArrivalAmplitude = ByRoad, 0
	o.Timing = TimingWebster
	return o
}

// Preset returns the options of the preset "paper" or "city".
func Preset(name string) (Options, error) {
	switch name {
	case "paper":
		return PaperOptions(), nil
	case "city":
		return CityOptions(), nil
	}
	return Options{}, fmt.Errorf("unknown preset %q; %s", name, hint.Cure(name, []string{"paper", "city"}))
}

// Validate reports the first option that is out of its range, by its flag.
func (o *Options) Validate() error {
	for _, f := range o.flags() {
		if err := f.value.check(); err != nil {
			return fmt.Errorf("--%s: %w", f.Name, err)
		}
	}
	return nil
}

// fraction returns x modulo 1, in [0, 1).
func fraction(x float64) float64 {
	if x -= math.Floor(x); x < 1 {
		return x
	}
	return 0
}
