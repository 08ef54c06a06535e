// Package text writes numbers and names as the export formats need them.
package text

import (
	"encoding/xml"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/internal/present/table"
	"github.com/osmnet/osmnet/internal/signal"
)

// Round writes x with at most so many decimals, and without an exponent.
func Round(x float64, decimals int) string {
	s := strconv.FormatFloat(x, 'f', decimals, 64)
	if decimals > 0 {
		s = strings.TrimSuffix(strings.TrimRight(s, "0"), ".")
	}
	if s == "-0" {
		return "0"
	}
	return s
}

// Fixed writes x with just so many decimals. It rounds halves up, as JavaScript does.
func Fixed(x float64, decimals int) string {
	steps := math.Pow10(decimals)
	return strconv.FormatFloat(math.Round(x*steps)/steps, 'f', decimals, 64)
}

// Periodic writes a time within a period. What rounds up to the period is zero.
func Periodic(t, period float64, decimals int) string {
	if s := Round(signal.Wrap(t, period), decimals); s != Round(period, decimals) {
		return s
	}
	return "0"
}

// Degrees writes a longitude or a latitude to a centimetre, as OSM does.
func Degrees(x float64) string { return Round(x, 7) }

// Int writes an id or a count.
func Int[T ~int | ~int64](i T) string { return strconv.FormatInt(int64(i), 10) }

// Join writes a list of ids.
func Join(ids []int64, separator string) string {
	words := make([]string, len(ids))
	for i, id := range ids {
		words[i] = Int(id)
	}
	return strings.Join(words, separator)
}

// WKT writes a line as well-known text.
func WKT(line orb.LineString) string {
	points := make([]string, len(line))
	for i, p := range line {
		points[i] = Degrees(p.Lon()) + " " + Degrees(p.Lat())
	}
	return "LINESTRING (" + strings.Join(points, ", ") + ")"
}

// XML escapes s for an element or an attribute. Characters that XML forbids
// become U+FFFD.
func XML(s string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(s)) // A strings.Builder never fails.
	return b.String()
}

// Cell writes a name for a CSV file: on one line, and never as a formula.
func Cell(s string) string {
	words := strings.FieldsFunc(s, func(r rune) bool { return r == ' ' || unicode.IsControl(r) })
	return table.GuardCSV(strings.Join(words, " "))
}

// Number writes x with as many digits as it takes to read it back.
func Number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// If returns s, or nothing for a value that is not known.
func If(known bool, s string) string {
	if known {
		return s
	}
	return ""
}
