package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/osmnet/osmnet/scenario/internal/demand"
)

func checkCount(c Count) error {
	switch lon, lat := c.Point.Lon(), c.Point.Lat(); {
	case !(math.Abs(lon) <= 180 && math.Abs(lat) <= 90):
		return fmt.Errorf("the position %s,%s is not on Earth; give longitude and latitude in degrees (WGS 84)", formatNumber(lon), formatNumber(lat))
	case c.Heading != nil:
		return cmp.Or(inRange("heading", *c.Heading, 360), inRange("count", c.Flow, mostFlow))
	}
	return inRange("count", c.Flow, mostFlow)
}

// fitCounts changes the balanced demand so that it meets the counts.
func (b *builder) fitCounts(ctx context.Context) error {
	if len(b.Measured.Counts) == 0 {
		return nil
	}
	roads, fit := b.demandRoads(), new(CountFit)
	counts, err := b.matchCounts(roads, fit)
	if err != nil {
		return err
	}
	heldOut, err := roads.Fit(ctx, counts, b.knownDemand())
	if err != nil {
		return err
	}
	if _, err := b.network.BalanceFlows(ctx); err != nil {
		return err
	}
	for i, flow := range b.demandRoads().Flows(counts) {
		fit.Matched[i].Fitted, fit.Matched[i].GEH = flow, geh(flow, counts[i].Flow)
	}
	for i, flow := range heldOut {
		fit.Matched[i].HeldOut = &flow
	}
	b.reportFit(fit)
	return nil
}

// matchCounts returns the counts that lie on roads, and lists those and the others in fit.
func (b *builder) matchCounts(roads *demand.Roads, fit *CountFit) ([]demand.Count, error) {
	if b.summary.Unreached == len(b.network.Links) {
		return nil, errors.New("there is no traffic to fit to the counts; raise --entry-flow")
	}
	spots := make([]demand.Spot, len(b.Measured.Counts))
	for i, c := range b.Measured.Counts {
		if err := checkCount(c); err != nil {
			return nil, fmt.Errorf("%s: %w", c.Origin, err)
		}
		spots[i] = demand.Spot{Point: c.Point, Street: c.Street, Heading: c.Heading, BothWays: c.BothWays || c.Heading == nil}
	}
	var counts []demand.Count
	for i, m := range roads.Match(spots) {
		c := &b.Measured.Counts[i]
		if m.Reason != "" {
			fit.Unmatched = append(fit.Unmatched, UnmatchedCount{Origin: c.Origin, Lon: c.Point.Lon(), Lat: c.Point.Lat(), Reason: m.Reason})
			continue
		}
		matched := MatchedCount{Origin: c.Origin, Street: roads.Road(m.Roads[0]).Name, Count: c.Flow}
		for _, road := range m.Roads {
			if matched.lanes += roads.Road(road).Lanes; road < len(b.network.Links) {
				matched.Links = append(matched.Links, b.network.Links[road].ID)
			} else {
				matched.Exits = append(matched.Exits, road-len(b.network.Links))
			}
		}
		fit.Matched, counts = append(fit.Matched, matched), append(counts, demand.Count{Match: m, Flow: c.Flow})
	}
	if len(counts) == 0 {
		first := fit.Unmatched[0]
		return nil, fmt.Errorf("%s: %s, and no other count matches; check the region, and that longitude and latitude are not swapped", first.Origin, first.Reason)
	}
	return counts, nil
}

func (b *builder) knownDemand() (known demand.Known) {
	index := b.resolver().index
	for _, f := range b.Measured.Flows {
		known.Flows = append(known.Flows, index.Link(f.Link.ID))
	}
	for _, t := range b.Measured.Turns {
		known.Turns = append(known.Turns, index.Link(t.From.ID))
	}
	return known
}
