package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/present/hint"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// A ClassTable holds a number for each class of road.
type ClassTable struct {
	Motorway, Trunk, Primary, Secondary, Tertiary  float64
	Unclassified, Residential, LivingStreet, Other float64
	// Link is the most for a slip road, which else has the number of its class.
	Link float64
}

// classNames and [ClassTable.cells] run from the highest rank down to the
// lowest, and then to slip roads.
var classNames = []string{
	"motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential", "living_street", "other", "link",
}

func (t *ClassTable) cells() [10]*float64 {
	return [...]*float64{
		&t.Motorway, &t.Trunk, &t.Primary, &t.Secondary, &t.Tertiary, &t.Unclassified, &t.Residential, &t.LivingStreet, &t.Other, &t.Link,
	}
}

func (t *ClassTable) of(s *osmimport.Span) float64 {
	value := *t.cells()[streets.Motorway-streets.RankOf(s.Class)]
	if streets.IsSlip(s) {
		return min(value, t.Link)
	}
	return value
}

// classValue is a table as a flag: "primary=60,residential=25" changes two classes.
type classValue struct {
	table  *ClassTable
	limits interval
}

func (v classValue) String() string {
	var pairs []string
	for i, cell := range v.table.cells() {
		pairs = append(pairs, classNames[i]+"="+formatNumber(*cell))
	}
	return strings.Join(pairs, ",")
}

func (v classValue) set(text string) error {
	for pair := range strings.SplitSeq(text, ",") {
		name, number, ok := strings.Cut(pair, "=")
		if !ok {
			return fmt.Errorf("%q is not CLASS=NUMBER; write, say, primary=2,residential=1", pair)
		}
		name = strings.ToLower(strings.TrimSpace(name))
		i := slices.Index(classNames, name)
		if i < 0 {
			return fmt.Errorf("unknown class %q; %s", name, hint.Cure(name, classNames))
		}
		if err := (numberValue{v.table.cells()[i], v.limits}).set(strings.TrimSpace(number)); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (v classValue) check() error {
	for i, cell := range v.table.cells() {
		if err := (numberValue{cell, v.limits}).check(); err != nil {
			return fmt.Errorf("%s: %w", classNames[i], err)
		}
	}
	return nil
}
