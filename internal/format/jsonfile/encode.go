package jsonfile

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/paulmach/orb"
)

// An encoder appends values to its text, without any space.
type encoder struct {
	text []byte
	err  error
}

func (e *encoder) value(s *shape, v reflect.Value) {
	switch s.kind {
	case reflect.Float64:
		e.number(v.Float())
	case reflect.Int, reflect.Int64:
		e.text = strconv.AppendInt(e.text, v.Int(), 10)
	case reflect.Bool:
		e.text = strconv.AppendBool(e.text, v.Bool())
	case reflect.String:
		e.string(v.String())
	case reflect.Struct:
		e.object(s, v)
	case reflect.Map:
		e.dictionary(s, v)
	case reflect.Pointer:
		if v.IsNil() {
			e.text = append(e.text, "null"...)
		} else {
			e.value(s.element, v.Elem())
		}
	default:
		if line, ok := reflect.TypeAssert[orb.LineString](v); ok {
			e.line(line)
			return
		}
		e.text = append(e.text, '[')
		for i := range v.Len() {
			e.separate('[')
			e.value(s.element, v.Index(i))
		}
		e.text = append(e.text, ']')
	}
}

// line spares the many points of a geometry the cost of reflection.
func (e *encoder) line(line orb.LineString) {
	e.text = append(e.text, '[')
	for _, point := range line {
		e.separate('[')
		e.text = append(e.text, '[')
		e.number(point[0])
		e.text = append(e.text, ',')
		e.number(point[1])
		e.text = append(e.text, ']')
	}
	e.text = append(e.text, ']')
}

// separate puts a comma before any element but the first after opener.
func (e *encoder) separate(opener byte) {
	if e.text[len(e.text)-1] != opener {
		e.text = append(e.text, ',')
	}
}

func (e *encoder) object(s *shape, v reflect.Value) {
	e.text = append(e.text, '{')
	for i := range s.fields {
		f := &s.fields[i]
		if value := f.of(v); !f.omit || !isEmpty(value) {
			e.separate('{')
			e.text = append(e.text, f.prefix...)
			e.field(s, i, value)
		}
	}
	e.text = append(e.text, '}')
}

// field appends the value of field i of a struct.
func (e *encoder) field(s *shape, i int, value reflect.Value) {
	f := &s.fields[i]
	if s.nullable>>i&1 == 1 && value.CanInt() && value.Int() == NullInt {
		e.text = append(e.text, "null"...)
		return
	}
	sound := e.err == nil
	e.value(f.shape, value)
	if sound && e.err != nil {
		e.err = fmt.Errorf("%s: %w", f.key, e.err)
	}
}

func (e *encoder) dictionary(s *shape, v reflect.Value) {
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	e.text = append(e.text, '{')
	for _, key := range keys {
		e.separate('{')
		e.string(key.String())
		e.text = append(e.text, ':')
		e.value(s.element, v.MapIndex(key))
	}
	e.text = append(e.text, '}')
}

func (e *encoder) string(text string) {
	// The only error is for invalid UTF-8, which is replaced.
	e.text, _ = jsontext.AppendQuote(e.text, text)
}

func (e *encoder) number(x float64) {
	switch size, steps := math.Abs(x), math.RoundToEven(x*degreeSteps); {
	case size == 0:
		e.text = append(e.text, '0')
	case 1e-6 <= size && size < 1e7 && steps/degreeSteps == x:
		e.coordinate(int64(steps))
	case 1e-6 <= size && size < 1e15:
		e.text = strconv.AppendFloat(e.text, x, 'f', -1, 64)
	case size <= math.MaxFloat64:
		e.text = strconv.AppendFloat(e.text, x, 'e', -1, 64)
	case e.err == nil:
		e.err = fmt.Errorf("JSON cannot hold the number %v", x)
	}
}

// degreeSteps is the number of steps of OSM's coordinates in a degree.
const degreeSteps = 1e7

// coordinate appends what strconv would for a whole number of such steps. They
// are most of a network's numbers, and this is much quicker.
func (e *encoder) coordinate(steps int64) {
	text := e.text
	if steps < 0 {
		text, steps = append(text, '-'), -steps
	}
	text = append(strconv.AppendInt(text, steps/degreeSteps, 10), ".0000000"...)
	for i, rest := len(text)-1, uint32(steps%degreeSteps); rest > 0; i, rest = i-1, rest/10 {
		text[i] += byte(rest % 10)
	}
	for text[len(text)-1] == '0' {
		text = text[:len(text)-1]
	}
	if text[len(text)-1] == '.' {
		text = text[:len(text)-1]
	}
	e.text = text
}

func isEmpty(v reflect.Value) bool {
	if kind := v.Kind(); kind == reflect.Slice || kind == reflect.Map {
		return v.Len() == 0
	}
	return v.IsZero()
}
