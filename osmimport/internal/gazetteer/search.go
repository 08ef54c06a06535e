package gazetteer

import (
	"slices"
	"strings"
	"unicode"

	"github.com/paulmach/osm"
	"golang.org/x/text/unicode/norm"

	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// Hints are drawn from at most mostNames names, of up to longestName bytes.
const mostNames, longestName = 100_000, 255

// A search gathers the places of one name.
type search struct {
	// text is what was asked for, and folded that as [fold] gives it.
	text, folded string
	// found holds them by element, since merged files may repeat one.
	found map[string]*Entry
	names map[string]bool
}

func newSearch(name string) *search {
	return &search{strings.ToLower(strings.TrimSpace(name)), fold(name), map[string]*Entry{}, map[string]bool{}}
}

// fold keeps only the letters and digits of a name, without case or accents.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		isAccent := '\u0300' <= r && r <= '\u036f'
		if isAccent || !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
}

func (s *search) visit(b *element.Batch) error {
	for i := range b.Nodes {
		if n := &b.Nodes[i]; n.Coord != element.Nowhere && n.Tags.HasTag("place") {
			if e := s.consider(osm.TypeNode, &n.Meta); e != nil {
				e.Center = n.Point()
			}
		}
	}
	for i := range b.Ways {
		if w := &b.Ways[i]; len(w.Refs) > 1 && w.Refs[0] == w.Refs[len(w.Refs)-1] {
			if e := s.consider(osm.TypeWay, &w.Meta); e != nil {
				e.members = []element.Member{{Type: osm.TypeWay, Ref: w.ID}}
			}
		}
	}
	for i := range b.Relations {
		if e := s.consider(osm.TypeRelation, &b.Relations[i].Meta); e != nil {
			e.members = slices.DeleteFunc(slices.Clone(b.Relations[i].Members), func(m element.Member) bool {
				return m.Type != osm.TypeWay || !slices.Contains([]string{"", "outer", "inner", "exclave", "enclave"}, m.Role)
			})
		}
	}
	return nil
}

// consider returns the new entry of an element if it is a place that was asked for.
func (s *search) consider(kind osm.Type, m *element.Meta) *Entry {
	place, boundary := m.Tags.Find("place"), m.Tags.Find("boundary")
	if place+boundary == "" || m.Deleted {
		return nil
	}
	e := &Entry{Type: kind, ID: m.ID, Name: strings.Clone(m.Tags.Find("name")), Kind: strings.Clone(place), official: place != "" || boundary == "administrative"}
	if e.Name != "" && len(e.Name) <= longestName && len(s.names) < mostNames {
		s.names[e.Name] = true
	}
	if e.element() != s.text && !slices.ContainsFunc(m.Tags, s.isName) {
		return nil
	}
	if level := m.Tags.Find("admin_level"); place == "" && level != "" {
		e.Kind = boundary + " level " + level
	} else if place == "" {
		e.Kind = strings.Clone(boundary)
	}
	s.found[e.element()] = e
	return e
}

// isName reports whether a tag gives the name that was asked for, in any language.
func (s *search) isName(tag osm.Tag) bool {
	key, language, _ := strings.Cut(tag.Key, ":")
	language, _, _ = strings.Cut(language, "-")
	const longestCode = 3 // unlike name:left or name:prefix
	if len(language) > longestCode || !slices.Contains([]string{"name", "official_name", "short_name", "alt_name", "int_name", "loc_name"}, key) {
		return false
	}
	return s.folded != "" && slices.ContainsFunc(strings.Split(tag.Value, ";"), func(name string) bool { return fold(name) == s.folded })
}
