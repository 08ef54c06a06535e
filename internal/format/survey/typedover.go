package survey

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/spreadsheet"
	"github.com/osmnet/osmnet/internal/measured"
	"github.com/osmnet/osmnet/internal/present/english"
	"github.com/osmnet/osmnet/model"
)

// TypedOver warns where a value seems to be typed over a template's current
// one, which is not read. The network n was built with the measurements, and
// unmeasured builds it without them, since the template may be of either.
func TypedOver(shown []measured.Shown, n *model.Network, unmeasured func() (*model.Network, error)) (warnings []string) {
	changed := differing(shown, n)
	if len(changed) > 0 {
		if plain, err := unmeasured(); err == nil {
			changed = differing(changed, plain)
		}
	}
	for _, k := range Kinds {
		if own := k.own(changed); len(own) > 0 {
			warnings = append(warnings, fmt.Sprintf(
				"%s: %s is %.20q, but that column is not read (it differs from the network in %s); put a measured value under %s, or make the template again",
				own[0].Origin, k.current.name, own[0].Value, english.Count(len(own), "row"), k.current.measured))
		}
	}
	return warnings
}

// A currentColumn is the one in which a template shows the network's values.
type currentColumn struct {
	// measured is the column for such a value when it is known.
	name, measured string
	// slack is what a spreadsheet may have rounded away.
	slack float64
}

// rowKey names a row by its key cells.
func (k Kind) rowKey(text func(column string) string) string {
	var cells []string
	for _, column := range k.keys[0] {
		cells = append(cells, strings.ToLower(text(column)))
	}
	return strings.Join(cells, ",")
}

func (k Kind) own(shown []measured.Shown) []measured.Shown {
	return slices.DeleteFunc(slices.Clone(shown), func(s measured.Shown) bool { return s.Column != k.current.name })
}

// differing returns the shown values of which a template for n shows another.
func differing(shown []measured.Shown, n *model.Network) (changed []measured.Shown) {
	for _, k := range Kinds {
		own := k.own(shown)
		if len(own) == 0 {
			continue
		}
		t, values := k.template(newPlaces(n)), map[string]string{}
		position := map[string]int{}
		for i, column := range t.Columns {
			position[column.Name] = i
		}
		for _, cells := range t.Rows {
			text := func(column string) string { return cells[position[column]].String() }
			values[k.rowKey(text)] = text(k.current.name)
		}
		for _, s := range own {
			if value, ok := values[s.Row]; ok && !k.current.same(s.Value, value) {
				changed = append(changed, s)
			}
		}
	}
	return changed
}

// same allows for every way in which a spreadsheet may have spelt the value anew.
func (c currentColumn) same(saved, value string) bool {
	want, err := spreadsheet.Decimal(value)
	if err != nil {
		return strings.EqualFold(saved, value)
	}
	number, isPercentage := strings.CutSuffix(saved, "%")
	if isPercentage {
		number = strings.TrimSpace(number) + "e-2"
	}
	return slices.ContainsFunc(spreadsheet.Readings(number), func(x float64) bool { return math.Abs(x-want) <= c.slack })
}
