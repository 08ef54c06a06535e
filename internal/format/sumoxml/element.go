package sumoxml

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Largest bounds every number, so that no sum of them overflows.
const Largest = 1e9

// An Element is a tag with its attributes and children. Its methods note the
// first fault in the file, which ends the reading, and return a harmless value.
type Element struct {
	Name     string
	Children []*Element

	attributes []xml.Attr
	line       int
	fault      *error
}

// Failf notes a fault, and where it is.
func (e *Element) Failf(format string, args ...any) {
	if *e.fault != nil {
		return
	}
	tag := e.Name
	if id := e.Text("id"); id != "" {
		tag += " " + strconv.Quote(id)
	}
	*e.fault = fmt.Errorf("line %d: %s: %s", e.line, tag, fmt.Sprintf(format, args...))
}

// Has reports whether an attribute is there, and not empty.
func (e *Element) Has(key string) bool { return e.Text(key) != "" }

// Text returns an attribute, or "".
func (e *Element) Text(key string) string {
	for i := range e.attributes {
		if e.attributes[i].Name.Local == key {
			return e.attributes[i].Value
		}
	}
	return ""
}

// Require notes a fault if one of the attributes is missing.
func (e *Element) Require(keys ...string) {
	for _, key := range keys {
		if !e.Has(key) {
			e.Failf("the attribute %q is missing; add it", key)
		}
	}
}

// List returns the words of an attribute.
func (e *Element) List(key string) []string { return strings.Fields(e.Text(key)) }

// Bool reports whether an attribute is one of SUMO's words for yes.
func (e *Element) Bool(key string) bool {
	switch strings.ToLower(e.Text(key)) {
	case "1", "yes", "true", "on", "x", "t":
		return true
	}
	return false
}

// Number returns an attribute that is not negative, or the fallback if there is none.
func (e *Element) Number(key string, fallback float64) float64 {
	return e.parse(key, fallback, 0, ParseNumber)
}

// Signed is like [Element.Number], but admits negative ones.
func (e *Element) Signed(key string, fallback float64) float64 {
	return e.parse(key, fallback, -Largest, ParseNumber)
}

// Time returns seconds, which may be negative, or written as [D:]H:M:S.
func (e *Element) Time(key string, fallback float64) float64 {
	return e.parse(key, fallback, -Largest, parseTime)
}

func (e *Element) parse(key string, fallback, least float64, parse func(string) (float64, bool)) float64 {
	text := e.Text(key)
	if text == "" {
		return fallback
	}
	value, ok := parse(text)
	if !ok || value < least || value > Largest {
		e.Failf("%s is %.40q; give a number from %g to %g, with a point for decimals", key, text, least, Largest)
		return fallback
	}
	return value
}

// ParseNumber reads a number no further from zero than [Largest].
func ParseNumber(text string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return value, err == nil && math.Abs(value) <= Largest
}

func parseTime(text string) (float64, bool) {
	if !strings.Contains(text, ":") {
		return ParseNumber(text)
	}
	parts, units := strings.Split(text, ":"), []float64{86400, 3600, 60, 1}
	if len(parts) < 3 || len(parts) > len(units) {
		return 0, false
	}
	seconds := 0.0
	for i, part := range parts {
		value, ok := ParseNumber(part)
		if !ok {
			return 0, false
		}
		seconds += value * units[len(units)-len(parts)+i]
	}
	return seconds, true
}
