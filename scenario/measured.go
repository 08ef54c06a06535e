package scenario

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/osmnet/osmnet/model"
)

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
