package jsonfile

import (
	"io"
	"reflect"

	"github.com/osmnet/osmnet/internal/machine/parallel"
)

// Marshal writes the struct that source points to. The same value gives the
// same bytes, and every number reads back exactly.
func Marshal(w io.Writer, source any) error {
	v := reflect.ValueOf(source).Elem()
	round := 4 * parallel.Threads(0)
	f := &fileWriter{w: w, filling: make([]encoder, round), full: make([]encoder, round)}
	f.object(shapeOf(v.Type()), v, "\n")
	f.text = append(f.text, '\n')
	f.flush(&f.encoder)
	return f.err
}

// A fileWriter lays out the outer levels of a file, with a key or a record a line.
type fileWriter struct {
	encoder
	w io.Writer
	// filling and full hold an encoder for each batch of a round.
	filling, full []encoder
}

const indent = "  "

// object writes a struct. Each of its lines starts with newline.
func (f *fileWriter) object(s *shape, v reflect.Value, newline string) {
	f.text = append(f.text, '{')
	separator := ""
	for i := range s.fields {
		field := &s.fields[i]
		inner, value := field.shape, field.of(v)
		if field.omit && isEmpty(value) {
			continue
		}
		f.text = append(f.text, separator+newline+indent+field.prefix+" "...)
		separator = ","
		if inner.kind == reflect.Pointer && !value.IsNil() {
			inner, value = inner.element, value.Elem()
		}
		switch {
		case inner.kind == reflect.Struct:
			f.object(inner, value, newline+indent)
		case inner.isRecords() && value.Len() > 0:
			f.records(inner.element, value, newline+indent)
		default:
			f.field(s, i, field.of(v))
		}
	}
	f.text = append(f.text, newline+"}"...)
}

// records encodes a round of batches in parallel while the last round is written.
func (f *fileWriter) records(s *shape, list reflect.Value, newline string) {
	f.text = append(f.text, '[')
	f.flush(&f.encoder)
	count, lineStart := list.Len(), newline+indent
	for first := 0; first < count && f.err == nil; first += len(f.filling) * batchSize {
		batches := min(len(f.filling), (count-first+batchSize-1)/batchSize)
		parallel.For(0, 1+batches, func(_, task int) {
			if task == 0 {
				f.flushFull()
				return
			}
			e := f.filling[task-1] // a copy, so that goroutines share no cache line
			start := first + (task-1)*batchSize
			for i := start; i < min(start+batchSize, count); i++ {
				if i > 0 {
					e.text = append(e.text, ',')
				}
				e.text = append(e.text, lineStart...)
				e.value(s, list.Index(i))
			}
			f.filling[task-1] = e
		})
		f.filling, f.full = f.full, f.filling
	}
	f.flushFull()
	f.text = append(f.text, newline+"]"...)
}

func (f *fileWriter) flushFull() {
	for i := range f.full {
		f.flush(&f.full[i])
	}
}

func (f *fileWriter) flush(e *encoder) {
	if f.err == nil {
		f.err = e.err
	}
	if f.err == nil {
		_, f.err = f.w.Write(e.text)
	}
	e.text = e.text[:0]
}
