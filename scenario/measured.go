package scenario

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/model"
)

// Measured holds what is known of the real street, which overrides what the
// options would make up. The Origin of each record, such as "flows.csv:12",
// starts any error about it.
type Measured struct {
	Signals []SignalEdit
	Flows   []MeasuredFlow
	Turns   []MeasuredTurn
	Splits  []MeasuredSplit
	Greens  []MeasuredGreen
	Offsets []MeasuredOffset
	// Counts make trips begin and end inside the region too, and the demand is fitted to them.
	Counts []Count
	// Shown has no effect on the network.
	Shown []Shown `json:"-"`
	// Inputs names the files of the records, for the provenance.
	Inputs []model.Input
}

// Shown is a template's current value in a row that was not filled in.
type Shown struct{ Origin, Column, Row, Value string }

// A SignalEdit adds or removes the signal at an OSM node or, if Node is zero,
// at the intersection nearest to Point.
type SignalEdit struct {
	Origin string
	Node   int64
	Point  orb.Point
	Signal bool
}

// A LinkRef names a link. Link ids hold for one map and region, so To, unless
// it is zero, guards against another: the link must end at that OSM node's junction.
type LinkRef struct {
	ID model.LinkID
	To model.IntersectionID
}

// A MeasuredFlow is the flow of an entry link, in vehicles an hour.
type MeasuredFlow struct {
	Origin string
	Link   LinkRef
	Flow   float64
	// Amplitude and Phase, if set, are the link's ArrivalAmplitude and ArrivalPhase.
	Amplitude, Phase *float64
}

// A MeasuredTurn is a count or a ratio of the traffic that leaves a link one way.
//
// Counts are shared out among the turns that have one, and the link's other
// turns get no traffic. Ratios stand as they are; the link's other turns share
// the rest, or it leaves the network if there are none.
type MeasuredTurn struct {
	Origin string
	From   LinkRef
	// To is the id of a link or, if ToExit is set, a position in [model.Network.Exits].
	To      int64
	ToExit  bool
	Value   float64
	IsCount bool
}

// A MeasuredSplit is the green split of a link: the time of the middle of its
// green, as a fraction of the cycle.
type MeasuredSplit struct {
	Origin string
	Link   LinkRef
	Split  float64
}

// A MeasuredGreen is a green of a link, without its yellow, in seconds. It may
// run past the end of the cycle, and a link may have several.
type MeasuredGreen struct {
	Origin        string
	Link          LinkRef
	Start, Length float64
}

// A MeasuredOffset is that of a signal in the existing plan: the second of the
// common cycle from which its greens count.
type MeasuredOffset struct {
	Origin string
	// Intersection may be any OSM node of the junction.
	Intersection model.IntersectionID
	Offset       float64
}

// A resolver finds the links that records name.
type resolver struct {
	*model.Network
	index *model.Index
}

func (b *builder) resolver() resolver { return resolver{b.network, model.NewIndex(b.network)} }

const freshTemplate = "take the ids from a template made for the same map, region and options"

func (r resolver) link(ref LinkRef) (*model.Link, error) {
	i := r.index.Link(ref.ID)
	if i < 0 {
		return nil, fmt.Errorf("the network has no link %d; %s", ref.ID, freshTemplate)
	}
	l := &r.Links[i]
	if ref.To != 0 && ref.To != l.To && !slices.Contains(r.end(l).Nodes, int64(ref.To)) {
		return nil, fmt.Errorf("link %d ends at intersection %d, not at %d; %s", l.ID, l.To, ref.To, freshTemplate)
	}
	return l, nil
}

// approach finds a link that must end at a signal.
func (r resolver) approach(ref LinkRef) (*model.Link, error) {
	l, err := r.link(ref)
	if err == nil && !r.end(l).Signal {
		return nil, fmt.Errorf("link %d ends at intersection %d, which has no signal; add one with a signals file, or remove the row", l.ID, l.To)
	}
	return l, err
}

func (r resolver) end(l *model.Link) *model.Intersection {
	return &r.Intersections[r.index.Intersection(l.To)]
}

// firstOrigins finds records that repeat another.
type firstOrigins[K comparable] map[K]string

func (f firstOrigins[K]) add(key K, origin string) error {
	if first, ok := f[key]; ok {
		return fmt.Errorf("this repeats %s; keep one of the two", first)
	}
	f[key] = origin
	return nil
}

func inRange(what string, x, most float64) error {
	if x >= 0 && x <= most {
		return nil
	}
	return fmt.Errorf("the %s is %g; give a number from 0 to %s", what, x, formatNumber(most))
}

// measureDemand puts measured flows and turns in the place of the synthetic ones.
func (b *builder) measureDemand(context.Context) error {
	if len(b.Measured.Flows)+len(b.Measured.Turns) == 0 {
		return nil
	}
	r, seen := b.resolver(), firstOrigins[model.LinkID]{}
	for _, f := range b.Measured.Flows {
		if err := cmp.Or(seen.add(f.Link.ID, f.Origin), b.measureFlow(r, f)); err != nil {
			return fmt.Errorf("%s: %w", f.Origin, err)
		}
	}
	return b.measureTurns(r)
}

func (b *builder) measureFlow(r resolver, f MeasuredFlow) error {
	l, err := r.link(f.Link)
	if err != nil {
		return err
	}
	if !l.IsEntry() {
		return fmt.Errorf("link %d is no entry, and its flow follows from the turns; give flows for entry links, and counts for turns", l.ID)
	}
	l.Flow, l.ArrivalAmplitude = f.Flow, b.ArrivalAmplitude*f.Flow
	phase := l.ArrivalPhase
	if f.Amplitude != nil {
		l.ArrivalAmplitude = *f.Amplitude
	}
	if f.Phase != nil {
		phase = *f.Phase
	}
	l.ArrivalPhase = fraction(phase)
	return cmp.Or(inRange("flow", l.Flow, mostFlow), inRange("arrival amplitude", l.ArrivalAmplitude, l.Flow), inRange("arrival phase", phase, 1))
}
