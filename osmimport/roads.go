package osmimport

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/osmnet/osmnet/internal/present/hint"
)

var defaultRoads = []string{
	"motorway", "motorway_link", "trunk", "trunk_link", "primary", "primary_link",
	"secondary", "secondary_link", "tertiary", "tertiary_link",
	"unclassified", "residential", "living_street", "road",
}

// DefaultRoads returns the values of the highway tag that are read as roads
// unless [Options] names others.
func DefaultRoads() []string { return slices.Clone(defaultRoads) }

// otherClasses are the further classes that [ParseRoads] knows.
var otherClasses = []string{
	"service", "track", "busway", "bus_guideway", "pedestrian", "raceway", "escape",
	"construction", "proposed", "cycleway", "footway", "path", "bridleway", "steps",
}

// ParseRoads reads a list of highway classes, such as "primary,secondary".
// "default" stands for [DefaultRoads]. A list that starts with a signed class,
// such as "+service,-motorway", adds to those and takes from them.
func ParseRoads(text string) ([]string, error) {
	known := slices.Concat(defaultRoads, otherClasses)
	chosen := map[string]bool{}
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;|", r) })
	for i, word := range words {
		class := strings.TrimLeft(word, "+-")
		if class == "default" || (i == 0 && class != word) {
			for _, class := range defaultRoads {
				chosen[class] = true
			}
		}
		if class != "default" && !slices.Contains(known, class) {
			return nil, fmt.Errorf("unknown class of road %.40q; %s", class, hint.Cure(class, known))
		}
		chosen[class] = word[0] != '-'
	}
	roads := slices.DeleteFunc(known, func(class string) bool { return !chosen[class] })
	if len(roads) == 0 {
		return nil, errors.New("no class of road is chosen; list some, as in primary,secondary")
	}
	return roads, nil
}

func classSet(classes []string) map[string]bool {
	if len(classes) == 0 {
		classes = defaultRoads
	}
	set := make(map[string]bool, len(classes))
	for _, class := range classes {
		set[class] = true
	}
	return set
}
