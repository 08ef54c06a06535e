package jsonfile

import (
	"bytes"
	"fmt"
	"math"
	"math/bits"
	"reflect"

	"github.com/osmnet/osmnet/internal/machine/memory"
	"github.com/osmnet/osmnet/internal/present/hint"
)

// A decoder fills Go values from the tokens of its scanner.
type decoder struct {
	scanner
	// depth counts the objects that are open.
	depth int
	// strings holds recent strings, as names and classes repeat from line to line.
	strings [256]string
}

func (d *decoder) value(s *shape, v reflect.Value) error {
	switch s.kind {
	case reflect.Float64:
		x, err := d.number()
		v.SetFloat(x)
		return err
	case reflect.Int, reflect.Int64:
		return d.int(v)
	case reflect.Bool:
		return d.bool(v)
	case reflect.String:
		return d.string(v)
	case reflect.Struct:
		return d.object(s, v)
	case reflect.Array:
		return d.array(s, v)
	case reflect.Map:
		return d.dictionary(s, v)
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return d.value(s.element, v.Elem())
	}
	if d.depth == 1 && s.isRecords() && d.records(s, v) {
		return nil
	}
	return d.list(s, v)
}

func (d *decoder) int(v reflect.Value) error {
	x, err := d.integer()
	v.SetInt(x)
	return err
}

func (d *decoder) bool(v reflect.Value) error {
	d.peek()
	if d.accept("true") {
		v.SetBool(true)
	} else if !d.accept("false") {
		return d.expected("true or false")
	}
	return nil
}

func (d *decoder) string(v reflect.Value) error {
	text, err := d.quoted()
	if len(text) == 0 {
		return err
	}
	recent := &d.strings[byte(len(text))*31+text[0]*7+text[len(text)/2]*3+text[len(text)-1]]
	if *recent != string(text) {
		*recent = string(text)
	}
	v.SetString(*recent)
	return nil
}

func (d *decoder) object(s *shape, v reflect.Value) error {
	d.peek()
	start := d.pos
	d.depth++
	var seen, filled uint64
	more, err := d.open('{', '}')
	for more && err == nil {
		var i int
		if i, err = d.member(s, seen); i >= 0 {
			seen |= 1 << i
			f := &s.fields[i]
			if s.required>>i&1 == 1 || d.peek() != 'n' || !d.accept("null") {
				filled |= 1 << i
				if err = d.value(f.shape, f.of(v)); err != nil {
					return inKey(f.key, err)
				}
			}
		}
		if err == nil {
			more, err = d.next('}')
		}
	}
	d.depth--
	if err != nil {
		return err
	}
	if missing := s.required &^ filled; missing != 0 {
		return &fault{offset: start, message: fmt.Sprintf("the key %q is missing; add it", s.fields[bits.TrailingZeros64(missing)].key)}
	}
	for nulls := s.nullable &^ filled; nulls != 0; nulls &= nulls - 1 {
		setNull(s.fields[bits.TrailingZeros64(nulls)].of(v))
	}
	return nil
}

func setNull(v reflect.Value) {
	if v.CanInt() {
		v.SetInt(NullInt)
	} else {
		v.SetFloat(math.NaN())
	}
}

// member consumes a key and returns its field. For a key that has none, such
// as a comment, it consumes the value too and returns -1.
func (d *decoder) member(s *shape, seen uint64) (int, error) {
	// Keys mostly come in the order of the fields.
	for i := bits.Len64(seen); i < len(s.fields); i++ {
		if d.accept(s.fields[i].prefix) {
			return i, nil
		}
	}
	key, err := d.key()
	if err != nil {
		return -1, err
	}
	for i := range s.fields {
		if s.fields[i].key != string(key) {
			continue
		}
		if seen>>i&1 == 1 {
			return -1, d.duplicate(key)
		}
		return i, nil
	}
	if len(key) > 0 && key[0] == '_' {
		return -1, d.skip(0)
	}
	var keys []string
	for _, f := range s.fields {
		keys = append(keys, f.key)
	}
	cure := hint.Cure(string(key), keys)
	if _, near := hint.Nearest(string(key), keys); !near {
		cure += ", or start it with _ to make it a comment"
	}
	return -1, d.faultf("unknown key %q; %s", key, cure)
}

func (d *decoder) duplicate(key []byte) error {
	return d.faultf("duplicate key %q; keep one of the two", key)
}

func (d *decoder) list(s *shape, v reflect.Value) error {
	more, err := d.open('[', ']')
	if more && s.element.kind == reflect.Array {
		// The brackets before the record ends tell, near enough, how many points follow.
		rest, _, _ := bytes.Cut(d.text[d.pos:], []byte("}"))
		v.Grow(min(bytes.Count(rest, []byte("[")), len(rest)/len("[0,0]")))
	}
	for i := 0; more && err == nil; i++ {
		// A slice that grows leaves its earlier copies behind.
		if err := memory.CheckGrowth(i, 3*s.element.size); err != nil {
			return err
		}
		v.Grow(1)
		v.SetLen(i + 1)
		if err = d.value(s.element, v.Index(i)); err == nil {
			more, err = d.next(']')
		}
	}
	return err
}

func (d *decoder) array(s *shape, v reflect.Value) error {
	more, err := d.open('[', ']')
	i := 0
	for ; more && err == nil && i < v.Len(); i++ {
		if err = d.value(s.element, v.Index(i)); err == nil {
			more, err = d.next(']')
		}
	}
	if err == nil && (more || i < v.Len()) {
		return d.faultf("a list has the wrong length; give it %d values", v.Len())
	}
	return err
}

func (d *decoder) dictionary(s *shape, v reflect.Value) error {
	v.Set(reflect.MakeMap(v.Type()))
	more, err := d.open('{', '}')
	for more && err == nil {
		var key []byte
		if key, err = d.key(); err != nil {
			break
		}
		name, element := reflect.ValueOf(string(key)), reflect.New(v.Type().Elem()).Elem()
		if v.MapIndex(name).IsValid() {
			return d.duplicate(key)
		}
		if err = d.value(s.element, element); err == nil {
			v.SetMapIndex(name, element)
			more, err = d.next('}')
		}
	}
	return err
}
