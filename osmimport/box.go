package osmimport

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/osmimport/internal/element"
)

// A Box is the region between two meridians and two parallels, in degrees, edges
// included. West is greater than East in a box across the 180th meridian.
type Box struct {
	West, South, East, North float64
}

// ParseBox reads a box written as west, south, east, north. Commas, semicolons
// or spaces part the numbers, and brackets may enclose them.
func ParseBox(text string) (Box, error) {
	v, ok := parseNumbers(text, 4)
	if !ok {
		return Box{}, fmt.Errorf("the box %.80q is not four numbers; write west,south,east,north in degrees with decimal points, as in -122.29,37.86,-122.26,37.88", text)
	}
	b := Box{v[0], v[1], v[2], v[3]}
	// Web maps count on past 180 when they are dragged across that meridian.
	if b.West < b.East && b.East-b.West < 180 && math.Abs(b.West+b.East) < 540 {
		if b.East > 180 && b.West <= 180 {
			b.East = degrees(units(b.East) - fullTurn)
		} else if b.West < -180 && b.East >= -180 {
			b.West = degrees(units(b.West) + fullTurn)
		}
	}
	return b, b.Validate()
}

// ParsePoint reads a position written as longitude, latitude, in the ways that
// [ParseBox] accepts.
func ParsePoint(text string) (orb.Point, error) {
	v, ok := parseNumbers(text, 2)
	if !ok {
		return orb.Point{}, fmt.Errorf("the position %.80q is not two numbers; write longitude,latitude in degrees with decimal points, as in -122.273,37.872", text)
	}
	p := orb.Point{v[0], v[1]}
	return p, validatePoint(p)
}

func parseNumbers(text string, count int) ([]float64, bool) {
	text = strings.ReplaceAll(text, "\u2212", "-") // The minus sign of typeset pages.
	fields := strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(`,;()[]{}"'`, r)
	})
	numbers := make([]float64, len(fields))
	for i, field := range fields {
		number, err := strconv.ParseFloat(field, 64)
		if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
			return nil, false
		}
		numbers[i] = number
	}
	return numbers, len(numbers) == count
}

func onEarth(lon, lat float64) bool {
	_, ok := element.FromDegrees(lon, lat)
	return ok
}

func validatePoint(p orb.Point) error {
	switch {
	case onEarth(p[0], p[1]):
		return nil
	case onEarth(p[1], p[0]):
		return fmt.Errorf("the position %s is in latitude,longitude order; put longitude first: %s", joinDegrees(p[0], p[1]), joinDegrees(p[1], p[0]))
	}
	return fmt.Errorf("the position %s is not on Earth; give a longitude within ±180 and a latitude within ±90 degrees", joinDegrees(p[0], p[1]))
}

func joinDegrees(values ...float64) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strings.Join(texts, ",")
}

// Validate refuses a box that is not on Earth, is reversed or has no area.
func (b Box) Validate() error {
	// With no map at hand, a box is suggested only if the numbers allow no other.
	meant := b.readings()
	switch {
	case b.valid():
		return nil
	case b.onEarth() && (b.West == b.East || b.South == b.North):
		return fmt.Errorf("the box %s has no area; give west,south,east,north with west below east and south below north", b.Coordinates())
	case len(meant) == 1:
		return b.misordered("", meant[0])
	case b.onEarth():
		return fmt.Errorf("the box %s is reversed or in another order; give west,south,east,north: the lower longitude and latitude, then the higher ones", b.Coordinates())
	}
	return fmt.Errorf("the box %s is not on Earth; give west,south,east,north, with longitudes within ±180 and latitudes within ±90 degrees", b.Coordinates())
}

func (b Box) valid() bool {
	return b.onEarth() && b.ordered() == b && b.West != b.East && b.South != b.North
}

func (b Box) onEarth() bool { return onEarth(b.West, b.South) && onEarth(b.East, b.North) }

// Coordinates returns the box as [ParseBox] reads it.
func (b Box) Coordinates() string { return joinDegrees(b.West, b.South, b.East, b.North) }

// String returns the flag that selects the box.
func (b Box) String() string { return "--bbox " + b.Coordinates() }

// Contains reports whether the point lies in the box or on its edge.
func (b Box) Contains(p orb.Point) bool {
	c, ok := element.FromDegrees(p[0], p[1])
	return ok && b.window().contains(c)
}

func (b Box) window() window {
	w := window{units(b.West), units(b.East) - units(b.West), units(b.South), units(b.North)}
	if w.width < 0 {
		w.width += fullTurn
	}
	return w
}

func (Box) region() {}
