// Package side finds the side of the road on which the traffic of a map drives.
package side

import (
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// Evidence says what decided the side.
type Evidence string

// The kinds of evidence.
const (
	Tags     Evidence = "the map's tags"
	Place    Evidence = "where on Earth the region lies"
	Geometry Evidence = "the map's roundabouts and dual carriageways"
	Nothing  Evidence = "default, as nothing shows it"
)

// A vote is positive for the left, negative for the right, and zero for neither.
type vote int

func voteFor(left bool) vote {
	if left {
		return 1
	}
	return -1
}

// Find reports whether traffic drives on the left, and what shows it. Tags on
// only a few roads come after the place, since mappers tag the exceptions.
func Find(m *streets.Map) (left bool, by Evidence) {
	tags := byTags(m)
	if 2*max(tags, -tags) >= vote(len(m.Edges)) && tags != 0 {
		return tags > 0, Tags
	}
	sure, doubtful := byPlace(m)
	if sure != 0 {
		return sure > 0, Place
	}
	if tags != 0 {
		return tags > 0, Tags
	}
	if shape := byRoundabouts(m) + byCarriageways(m); shape != 0 {
		return shape > 0, Geometry
	}
	if doubtful != 0 {
		return doubtful > 0, Place
	}
	return false, Nothing
}

// byTags gives a vote to each edge that states its side, or meets a
// mini-roundabout that states its direction.
func byTags(m *streets.Map) (total vote) {
	for i := range m.Edges {
		e := &m.Edges[i]
		var sum vote
		for k := range e.Spans {
			if s := &e.Spans[k]; s.KeepsLeft || s.KeepsRight {
				sum += voteFor(s.KeepsLeft)
			}
		}
		for _, node := range [...]int{e.From, e.To} {
			if node != osmimport.Outside {
				sum += byMiniRoundabout(m.Nodes[node])
			}
		}
		for _, mark := range e.Marks {
			sum += byMiniRoundabout(mark.Node)
		}
		total += max(-1, min(sum, 1))
	}
	return total
}

func byMiniRoundabout(n osmimport.Node) vote {
	switch {
	case !n.Has("highway", "mini_roundabout"):
	case n.Has("direction", "clockwise"):
		return 1
	case n.Has("direction", "anticlockwise"), n.Has("direction", "counterclockwise"):
		return -1
	}
	return 0
}
