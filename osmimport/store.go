package osmimport

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/osm"

	"github.com/osmnet/osmnet/osmimport/internal/element"
	"github.com/osmnet/osmnet/osmimport/internal/flat"
	"github.com/osmnet/osmnet/osmimport/internal/roadtags"
)

// A revision holds what is needed to choose among copies of an element.
type revision struct {
	version int32
	rank    rank
}

// A rank orders the copies of one version of an element, the best last.
type rank uint8

const (
	untagged rank = iota
	tagged
	modified
	deleted
)

func revisionOf(meta *element.Meta) revision {
	r := revision{version: meta.Version}
	switch {
	case meta.Deleted:
		r.rank = deleted
	case meta.Modified:
		r.rank = modified
	case len(meta.Tags) > 0:
		r.rank = tagged
	}
	return r
}

// compare is positive if r is the better copy.
func (r revision) compare(other revision) int {
	if r.version != 0 && other.version != 0 && r.version != other.version {
		return cmp.Compare(r.version, other.version)
	}
	return cmp.Compare(r.rank, other.rank)
}

// A storedNode is a node as it waits for the ways that use it.
type storedNode struct {
	id int64
	element.Coord
	revision
	// control indexes the store's sets of tags; zero is the empty set.
	control int32
}

// A storedWay is a way with a road's class, or a copy that overrules one.
type storedWay struct {
	id int64
	revision
	// kind is nil for a way that is no road.
	kind *roadtags.Road
	name string
	refs []int64
}

// A storedRestriction is a restriction relation, or a copy that overrules one.
type storedRestriction struct {
	id int64
	revision
	turn              roadtags.Turn
	from, to, viaWays []int64
	viaNodes          []int64
}

// A store holds elements compactly: what many of them say alike is kept once.
type store struct {
	nodes        []storedNode
	ways         []storedWay
	restrictions []storedRestriction
	// sideNodes holds the nodes of the ways for vehicles whose class was not chosen.
	sideNodes []int64

	controls     []osm.Tags
	controlIndex map[string]int32
	kinds        map[roadtags.Road]*roadtags.Road
	lastKind     *roadtags.Road
	refs         flat.Slab[int64]

	scratchTags osm.Tags
	scratchKey  []byte
}

func newStore() store {
	return store{controls: []osm.Tags{nil}, controlIndex: map[string]int32{}, kinds: map[roadtags.Road]*roadtags.Road{}}
}

// keep copies text out of a decoder's memory, and mends broken UTF-8.
func keep(text string) string { return strings.Clone(strings.ToValidUTF8(text, "\uFFFD")) }

func (s *store) addNode(n *element.Node) {
	stored := storedNode{id: n.ID, Coord: n.Coord, revision: revisionOf(&n.Meta)}
	if len(n.Tags) > 0 {
		s.scratchTags = roadtags.AppendControl(s.scratchTags[:0], n.Tags)
		stored.control = s.internControl(s.scratchTags)
	}
	s.nodes = flat.Push(s.nodes, stored)
}

func (s *store) internControl(tags osm.Tags) int32 {
	if len(tags) == 0 {
		return 0
	}
	key := s.scratchKey[:0]
	for _, tag := range tags {
		key = append(append(append(append(key, tag.Key...), '='), tag.Value...), 0)
	}
	s.scratchKey = key
	index, ok := s.controlIndex[string(key)]
	if !ok {
		kept := make(osm.Tags, len(tags))
		for i, tag := range tags {
			kept[i] = osm.Tag{Key: keep(tag.Key), Value: keep(tag.Value)}
		}
		index = int32(len(s.controls))
		s.controls, s.controlIndex[string(key)] = append(s.controls, kept), index
	}
	return index
}

func (s *store) internKind(road roadtags.Road) *roadtags.Road {
	if s.lastKind != nil && *s.lastKind == road {
		return s.lastKind
	}
	if s.lastKind = s.kinds[road]; s.lastKind == nil {
		road.Class = keep(road.Class)
		for i, tag := range road.Unreadable {
			road.Unreadable[i] = osm.Tag{Key: keep(tag.Key), Value: keep(tag.Value)}
		}
		s.lastKind = new(road)
		s.kinds[road] = s.lastKind
	}
	return s.lastKind
}

func (s *store) addRoad(w *element.Way) {
	road, name := roadtags.ReadWay(w.Tags)
	kind := s.internKind(road)
	s.ways = flat.Push(s.ways, storedWay{id: w.ID, revision: revisionOf(&w.Meta), kind: kind, name: keep(name), refs: s.refs.Clone(w.Refs)})
	for i, c := range w.Coords {
		if c != element.Nowhere {
			s.nodes = flat.Push(s.nodes, storedNode{id: w.Refs[i], Coord: c})
		}
	}
}

func (s *store) addRestriction(r *element.Relation, turn roadtags.Turn) {
	stored := storedRestriction{id: r.ID, revision: revisionOf(&r.Meta), turn: turn}
	for _, m := range r.Members {
		switch {
		case m.Type == osm.TypeNode && m.Role == "via":
			stored.viaNodes = append(stored.viaNodes, m.Ref)
		case m.Type != osm.TypeWay:
		case m.Role == "via":
			stored.viaWays = append(stored.viaWays, m.Ref)
		case m.Role == "from":
			stored.from = append(stored.from, m.Ref)
		case m.Role == "to":
			stored.to = append(stored.to, m.Ref)
		}
	}
	s.restrictions = append(s.restrictions, stored)
}

// The sort methods order elements by id and keep the best copy of each. Where
// nothing else decides, content does, so that the order of the files cannot.

func (s *store) sortNodes() {
	s.nodes = flat.BestCopies(s.nodes, func(n *storedNode) int64 { return n.id }, func(a, b *storedNode) int {
		return cmp.Or(a.compare(b.revision), cmp.Compare(len(s.controls[a.control]), len(s.controls[b.control])),
			cmp.Compare(a.Lon, b.Lon), cmp.Compare(a.Lat, b.Lat))
	})
}

func (s *store) sortWays() {
	s.ways = flat.BestCopies(s.ways, func(w *storedWay) int64 { return w.id }, func(a, b *storedWay) int {
		return cmp.Or(a.compare(b.revision), cmp.Compare(len(a.refs), len(b.refs)), slices.Compare(a.refs, b.refs))
	})
}

func (s *store) sortRestrictions() {
	s.restrictions = flat.BestCopies(s.restrictions, func(r *storedRestriction) int64 { return r.id }, func(a, b *storedRestriction) int {
		return cmp.Or(a.compare(b.revision), cmp.Compare(a.turn, b.turn))
	})
}

func (s *store) nodeFinder() flat.Finder {
	return flat.NewFinder(len(s.nodes), func(i int) int64 { return s.nodes[i].id })
}

func (s *store) wayFinder() flat.Finder {
	return flat.NewFinder(len(s.ways), func(i int) int64 { return s.ways[i].id })
}
