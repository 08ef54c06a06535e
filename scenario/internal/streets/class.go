package streets

import (
	"strings"

	"github.com/osmnet/osmnet/osmimport"
)

// A Rank orders the classes of road by importance.
type Rank int

// The ranks, from the least.
const (
	Other Rank = iota
	LivingStreet
	Residential
	Unclassified
	Tertiary
	Secondary
	Primary
	Trunk
	Motorway
)

// RankOf returns the rank of a value of the highway tag. A slip road has that
// of the road that it is named after.
func RankOf(class string) Rank {
	switch strings.TrimSuffix(class, "_link") {
	case "motorway":
		return Motorway
	case "trunk":
		return Trunk
	case "primary":
		return Primary
	case "secondary":
		return Secondary
	case "tertiary":
		return Tertiary
	case "unclassified", "road":
		return Unclassified
	case "residential":
		return Residential
	case "living_street":
		return LivingStreet
	}
	return Other
}

// IsSlip reports whether a span is a slip road or a ramp.
func IsSlip(s *osmimport.Span) bool { return strings.HasSuffix(s.Class, "_link") }

// IsFreeway reports whether a span is a carriageway of a freeway.
func IsFreeway(s *osmimport.Span) bool { return s.Class == "motorway" }

// IsRoundabout reports whether a span is a part of a roundabout's ring.
func IsRoundabout(s *osmimport.Span) bool { return s.Roundabout }

// Main returns the longest span of an edge, which gives it its name and class.
// Its two directions agree on that.
func (m *Map) Main(edge int) *osmimport.Span {
	const slack = 1e-6 // metres
	spans := m.Edges[edge].Spans
	longest := &spans[0]
	for i := 1; i < len(spans); i++ {
		s := &spans[i]
		if s.Length > longest.Length+slack || s.Length > longest.Length-slack && s.Way < longest.Way {
			longest = s
		}
	}
	return longest
}
