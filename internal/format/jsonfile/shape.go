package jsonfile

import (
	"reflect"
	"strings"
	"sync"
)

// A shape is what reading and writing need to know about a Go type.
type shape struct {
	kind reflect.Kind
	// size is in bytes.
	size float64
	// element is that of a slice, an array, a map or a pointer.
	element *shape
	// A struct has fields. The masks have a bit for each.
	fields             []field
	required, nullable uint64
}

type field struct {
	key string
	// prefix is the quoted key with its colon.
	prefix string
	index  []int
	shape  *shape
	// omit leaves an empty or zero value out of the file.
	omit bool
}

func (f *field) of(v reflect.Value) reflect.Value {
	if len(f.index) == 1 {
		return v.Field(f.index[0])
	}
	return v.FieldByIndex(f.index)
}

// isRecords reports whether s is a list that files show one element a line.
func (s *shape) isRecords() bool {
	return s.kind == reflect.Slice && s.element.kind == reflect.Struct
}

var shapes sync.Map

// shapeOf panics on a type that the package does not support.
func shapeOf(t reflect.Type) *shape {
	if known, ok := shapes.Load(t); ok {
		return known.(*shape)
	}
	s := &shape{kind: t.Kind(), size: float64(t.Size())}
	switch s.kind {
	case reflect.Bool, reflect.Int, reflect.Int64, reflect.Float64, reflect.String:
	case reflect.Slice, reflect.Array, reflect.Map, reflect.Pointer:
		s.element = shapeOf(t.Elem())
	case reflect.Struct:
		for _, f := range reflect.VisibleFields(t) {
			s.addField(f)
		}
	default:
		panic("jsonfile: unsupported type " + t.String())
	}
	shapes.Store(t, s)
	return s
}

func (s *shape) addField(f reflect.StructField) {
	key, option, _ := strings.Cut(f.Tag.Get("json"), ",")
	if key == "" || key == "-" {
		return
	}
	bit := uint64(1) << len(s.fields)
	if bit == 0 {
		panic("jsonfile: more than 64 fields")
	}
	omit := option == "omitempty" || option == "omitzero"
	switch presence := f.Tag.Get("file"); {
	case presence == "nullable":
		s.nullable |= bit
	case presence == "" && !omit:
		s.required |= bit
	}
	s.fields = append(s.fields, field{key: key, prefix: `"` + key + `":`, index: f.Index, shape: shapeOf(f.Type), omit: omit})
}
