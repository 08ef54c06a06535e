package scenario

import (
	"math"
	"slices"

	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/model"
)

// A CountFit tells how the flows meet the counts, before any [Options.Load] scales them.
type CountFit struct {
	// Fit compares the counts with the flows. HeldOut compares each with the flows
	// of a fit that did not see its site, and is nil if there is only one site.
	Fit     Agreement  `json:"fit"`
	HeldOut *Agreement `json:"held_out,omitzero"`

	Matched   []MatchedCount   `json:"matched"`
	Unmatched []UnmatchedCount `json:"unmatched,omitempty"`
}

// An Agreement sums up how near some flows are to their counts.
type Agreement struct {
	// MedianFactor is the median of the larger of the two over the smaller.
	MedianFactor float64 `json:"median_factor"`
	MedianGEH    float64 `json:"median_geh"`
	// Good is the share with a GEH under 5.
	Good float64 `json:"share_geh_under_5"`
}

// A MatchedCount is a count with its roads. Flows are in vehicles an hour.
type MatchedCount struct {
	Origin string         `json:"origin"`
	Street string         `json:"street,omitempty"`
	Links  []model.LinkID `json:"links,omitempty"`
	// Exits are positions in [model.Network.Exits].
	Exits   []int    `json:"exits,omitempty"`
	Count   float64  `json:"count_vph"`
	Fitted  float64  `json:"fitted_vph"`
	GEH     float64  `json:"geh"`
	HeldOut *float64 `json:"held_out_vph,omitzero"`

	lanes int
}

// An UnmatchedCount is one that the fit leaves out.
type UnmatchedCount struct {
	Origin string  `json:"origin"`
	Lon    float64 `json:"lon"`
	Lat    float64 `json:"lat"`
	Reason string  `json:"reason"`
}

// goodGEH is the usual bound of a good fit.
const goodGEH = 5

// geh is Geoffrey E. Havers's measure of the difference of two hourly flows.
func geh(flow, count float64) float64 {
	if flow == count {
		return 0
	}
	return math.Abs(flow-count) * math.Sqrt(2/(flow+count))
}

func agreement(counts []MatchedCount, flowOf func(*MatchedCount) float64) Agreement {
	var factors, gehs []float64
	var good float64
	for i := range counts {
		flow, count := flowOf(&counts[i]), counts[i].Count
		factors, gehs = append(factors, max(flow, count, 1)/max(min(flow, count), 1)), append(gehs, geh(flow, count))
		if gehs[i] < goodGEH {
			good++
		}
	}
	return Agreement{MedianFactor: quantile(factors, 0.5), MedianGEH: quantile(gehs, 0.5), Good: good / float64(len(counts))}
}

// quantile sorts the values, and interpolates between the two nearest.
func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	whole, part := math.Modf(share * float64(len(values)-1))
	return (1-part)*values[int(whole)] + part*values[min(int(whole)+1, len(values)-1)]
}

func (b *builder) reportFit(fit *CountFit) {
	b.summary.Counts = fit
	fit.Fit = agreement(fit.Matched, func(c *MatchedCount) float64 { return c.Fitted })
	if fit.Matched[0].HeldOut != nil {
		fit.HeldOut = new(agreement(fit.Matched, func(c *MatchedCount) float64 { return *c.HeldOut }))
	}
	if len(fit.Unmatched) > 0 {
		first := fit.Unmatched[0]
		b.warnf("%s left out, for want of a road; the first is %s: %s", english.Count(len(fit.Unmatched), "count"), first.Origin, first.Reason)
	}
	warn := func(what, cure string, applies func(MatchedCount) bool) {
		if some := slices.DeleteFunc(slices.Clone(fit.Matched), func(c MatchedCount) bool { return !applies(c) }); len(some) > 0 {
			b.warnf("%s %s; the first is %s, of %.0f veh/h; %s", english.Count(len(some), "count"), what, some[0].Origin, some[0].Count, cure)
		}
	}
	const mostInLane = 2500 // vehicles an hour, on a freeway
	warn("beyond what the lanes can carry", "give vehicles an hour, not a day, and check the position",
		func(c MatchedCount) bool { return c.Count > mostInLane*float64(c.lanes) })
	warn("missed by a GEH of 5 or more", "counts of one street may contradict each other, as those of different hours do",
		func(c MatchedCount) bool { return c.GEH >= goodGEH })
}
