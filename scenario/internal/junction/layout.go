// Package junction decides which nodes of a road graph form one physical
// junction, and which junctions have a signal.
package junction

import (
	"context"
	"math"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// A Layout is a map whose nodes are grouped into junctions. Its map has a node
// for each signal that stands between junctions.
type Layout struct {
	*streets.Map
	// Lead gives, for each node, the node that stands for its junction.
	Lead []int
	// Members lists the nodes of each merged junction, by its lead.
	Members map[int][]int
	// Signal tells, for each node, whether its junction has a signal.
	Signal []bool
	// Inner tells, for each edge, whether it lies within a junction.
	Inner []bool
	// Barred tells, for each edge, whether a barrier closes it.
	Barred []bool

	// Tags says what became of each signal of the map, if those were read.
	Tags []Outcome
	// Guessed counts the nodes that got a signal by guesswork.
	Guessed int
}

// Settings say where signals go. Distances are in metres.
type Settings struct {
	// Everywhere puts a signal at every node, and Conflicts at every node off
	// freeways and roundabouts where traffic crosses or merges.
	Everywhere, Conflicts bool
	// Tagged reads the map's signals, and Crossings keeps mid-block crossings too.
	Tagged, Crossings bool
	// Guess adds a signal where roads of at least GuessRank cross.
	Guess     bool
	GuessRank streets.Rank
	// Reach is how far before its junction a stop line may lie.
	Reach float64
	// Merge is the longest road between two nodes of a junction. Zero merges none.
	Merge float64
	// MergeVias merges the ends of a restriction's via ways, if they are short.
	MergeVias bool
	// Barriers closes the roads that cars cannot pass.
	Barriers bool
	Edits    []Edit
}

// Find places the signals and merges the junctions of a map.
func Find(ctx context.Context, m *streets.Map, s Settings) (*Layout, error) {
	p := newPlacer(m, s)
	if s.Tagged {
		p.attachHeads(ctx)
	}
	guessed := p.placeByRule()
	removals, err := p.applyEdits()
	if err != nil {
		return nil, err
	}
	l := p.layout()
	l.Guessed, l.Barred = guessed, make([]bool, len(l.Edges))
	if s.Barriers {
		l.Barred = l.FindBarred()
	}
	if s.Merge > 0 {
		merge(ctx, l, s)
	}
	for _, r := range removals {
		l.removeSignal(p.nodeOf(r))
	}
	l.Tags = p.outcomes(l)
	return l, ctx.Err()
}

// membersOf returns the nodes of a junction, merged or not.
func (l *Layout) membersOf(lead int) []int {
	if members, ok := l.Members[lead]; ok {
		return members
	}
	return []int{lead}
}

func (l *Layout) removeSignal(node int) {
	if node != nowhere {
		for _, member := range l.membersOf(l.Lead[node]) {
			l.Signal[member] = false
		}
	}
}

// Centre returns the mean place of the nodes of a junction.
func (l *Layout) Centre(lead int) orb.Point {
	members, ok := l.Members[lead]
	centre := l.Nodes[lead].Point
	if !ok {
		return centre
	}
	// Differences of longitude hold across the antimeridian too.
	var east, north float64
	for _, node := range members {
		p := l.Nodes[node].Point
		east += math.Remainder(p.Lon()-centre.Lon(), 360) / float64(len(members))
		north += (p.Lat() - centre.Lat()) / float64(len(members))
	}
	const perDegree = 1e7 // OSM's precision
	return orb.Point{
		math.Round(math.Remainder(centre.Lon()+east, 360)*perDegree) / perDegree,
		math.Round((centre.Lat()+north)*perDegree) / perDegree,
	}
}
