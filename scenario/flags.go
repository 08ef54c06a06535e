package scenario

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/osmnet/osmnet/internal/present/hint"
)

// A Flag describes an option by the name that it has on the command line, in
// sweep files and in a network's provenance.
type Flag struct {
	Name string
	// Topic groups related flags.
	Topic string
	// Usage says what it does. A word in backquotes stands for the value; a
	// flag with no such word is a switch, whose value is true or false.
	Usage string
}

// Flags lists the options that [Options.Set] knows.
func Flags() []Flag {
	var flags []Flag
	for _, f := range new(Options).flags() {
		flags = append(flags, f.Flag)
	}
	return flags
}

// Set sets the option with the name of a flag from text. If it fails, the
// options stay as they were.
func (o *Options) Set(name, text string) error {
	changed := *o
	var names []string
	for _, f := range changed.flags() {
		if f.Name != name {
			names = append(names, f.Name)
			continue
		}
		if err := cmp.Or(f.value.set(strings.TrimSpace(text)), f.value.check()); err != nil {
			return fmt.Errorf("--%s: %w", name, err)
		}
		*o = changed
		return nil
	}
	return fmt.Errorf("unknown option %q; %s", name, hint.Cure(name, names))
}

// Values returns every option by the name of its flag, as text that [Options.Set]
// reads. The load is left out unless there is one.
func (o *Options) Values() map[string]string {
	values := map[string]string{}
	for _, f := range o.flags() {
		values[f.Name] = f.value.String()
	}
	if o.Load == 0 {
		delete(values, "load")
	}
	return values
}

// mostFlow, in vehicles an hour, is far beyond any street.
const mostFlow = 1e6

type boundFlag struct {
	Flag
	value value
}

// flags is the one table of the options. The upper limits are far beyond any
// street; they keep squared flows finite and catch a mistaken unit.
func (o *Options) flags() []boundFlag {
	var flags []boundFlag
	var topic string
	add := func(name string, v value, usage string) {
		flags = append(flags, boundFlag{Flag{name, topic, usage}, v})
	}
	number := func(p *float64, least, most float64) value { return numberValue{p, interval{least, most}} }

	topic = "Signals"
	add("signals", choice(&o.Signals, SignalsAll, SignalsTagged, SignalsGuess, SignalsAuto),
		"`WHERE` signals are: all, tagged, guess (also where main roads cross) or auto (guess only if none is tagged)")
	add("physical-junctions", switchValue{&o.PhysicalJunctions}, "with --signals all, merge junctions and spare freeways, roundabouts and dead ends")
	add("signal-reach", number(&o.SignalReach, 0, 500), "most `METRES` from a tagged stop line to its junction")
	add("merge-distance", number(&o.MergeDistance, 0, 200), "most `METRES` of road between two nodes of one junction")
	add("crossing-signals", switchValue{&o.CrossingSignals}, "make signals of mid-block pedestrian crossings too")
	add("guess-class", choice(&o.GuessClass, "trunk", "primary", "secondary", "tertiary", "unclassified", "residential"),
		"least `CLASS` of road whose crossings get a guessed signal")
	add("dispersion", number(&o.Dispersion, 0, 10), "Robertson's platoon dispersion `FACTOR`")
	add("platoon-threshold", number(&o.PlatoonThreshold, 0, 1), "`SHARE` of a link's flow under which a distant signal's platoon is dropped")

	topic = "Roads and turns"
	add("speeds", choice(&o.Speeds, Uniform, ByRoad), "`BASIS` of speeds: uniform (--speed) or road (maxspeed, else --class-speeds)")
	add("speed", number(&o.Speed, 0.1, 100), "uniform speed, in `M/S`")
	add("class-speeds", classValue{&o.ClassSpeeds, interval{1, 300}}, "`CLASS=KM/H,...` for roads without maxspeed")
	add("class-lanes", classValue{&o.ClassLanes, interval{1, 20}}, "`CLASS=LANES,...` for one-way roads without lanes")
	add("driving-side", choice(&o.DrivingSide, SideRight, SideLeft, SideAuto), "`SIDE` of the road: right, left or auto (by tags, place on Earth or geometry)")
	add("turns", choice(&o.Turns, Uniform, ByRoad), "`BASIS` of turn weights: uniform (angle alone) or road (also class and lanes)")
	add("straight-weight", number(&o.StraightWeight, 0.001, 1000), "`WEIGHT` of going straight on, against 1 for a turn")
	add("straight-angle", number(&o.StraightAngle, 0, 90), "a bend under so many `DEGREES` is straight")
	add("cross-turn-weight", number(&o.CrossTurnWeight, 0.001, 1000), "`FACTOR` on turns across oncoming traffic")
	add("sharp-turn-weight", number(&o.SharpTurnWeight, 0.001, 1000), "`FACTOR` on turns that nearly reverse")
	add("restrictions", switchValue{&o.Restrictions}, "obey the map's turn restrictions, lane arrows, bus lanes, barriers and limits of access")

	topic = "Demand"
	add("demand", choice(&o.Demand, Uniform, ByRoad), "`BASIS` of entry flows: uniform, or road (times lanes and --class-weights)")
	add("entry-flow", number(&o.EntryFlow, 0, mostFlow), "flow on an entry link, in `VEH/H`")
	add("class-weights", classValue{&o.ClassWeights, interval{0.001, 1000}}, "`CLASS=WEIGHT,...`: how busy a lane of each class is")
	add("arrival-amplitude", number(&o.ArrivalAmplitude, 0, 1), "swing of the arrivals at an entry, as a `SHARE` of its flow")
	add("arrival-phase", number(&o.ArrivalPhase, 0, 1), "time of their peak, as a `SHARE` of the cycle")
	add("dead-ends", choice(&o.DeadEnds, DeadEndsAuto, DeadEndsOpen), "`USE` of dead ends as entries and exits: open, or auto (only if no road enters)")
	add("demand-seed", seedValue{&o.DemandSeed}, "draw random entry flows and turn weights from this `SEED`; 0 draws none")
	add("demand-spread", number(&o.DemandSpread, 0, 1), "`SHARE` by which a draw may raise or lower each")
	add("load", number(&o.Load, 0, 2), "scale the demand until the busy signals run at this `DEGREE` of saturation, such as 0.8, with trips inside the region too")

	topic = "Timing"
	add("cycle", number(&o.Cycle, 1, 3600), "common cycle, in `SECONDS`")
	add("timing", choice(&o.Timing, TimingBearing, TimingWebster), "`RULE` for greens: bearing (placed by the street's direction) or webster (phases, with greens by flow)")
	add("min-green", number(&o.MinGreen, 1, 3600), "least green of a phase, in `SECONDS`")
	add("yellow", number(&o.Yellow, 0, 60), "yellow after each green, in `SECONDS`")
	add("all-red", number(&o.AllRed, 0, 60), "red for all after each yellow, in `SECONDS`")
	add("walk", number(&o.Walk, 1, 3600), "green of a pedestrian phase, in `SECONDS`")
	add("saturation-flow", number(&o.SaturationFlow, 1, mostFlow), "flow of one lane during green, in `VEH/H`")
	return flags
}
