package jsonfile

import (
	"bytes"
	"reflect"
	"sync/atomic"

	"github.com/osmnet/osmnet/internal/machine/memory"
	"github.com/osmnet/osmnet/internal/machine/parallel"
)

// batchSize is the number of records that one goroutine takes at a time.
const batchSize = 256

// records reads, in parallel, a list that has one record a line. If the list
// has any other layout, a fault or no room, it consumes nothing and returns false.
func (d *decoder) records(s *shape, v reflect.Value) bool {
	lines := d.scanner
	if more, _ := lines.open('[', ']'); !more {
		return false
	}
	starts, count := lines.batches()
	const trifle = 1 << 26 // not worth asking the system about
	if needed := float64(count) * s.element.size; count == 0 || lines.peek() != ']' || needed > trifle && !memory.Fits(2*needed) {
		return false
	}
	list := reflect.MakeSlice(v.Type(), count, count)
	var failed atomic.Bool
	decoders := make([]decoder, min(parallel.Threads(0), len(starts)-1))
	parallel.For(len(decoders), len(starts)-1, func(worker, batch int) {
		part := &decoders[worker]
		part.scanner, part.depth = scanner{text: d.text[:starts[batch+1]], pos: starts[batch]}, d.depth
		if !failed.Load() && !part.batch(s.element, list, batch*batchSize) {
			failed.Store(true)
		}
	})
	if failed.Load() {
		return false
	}
	v.Set(list)
	d.pos = lines.pos + 1
	return true
}

// batches consumes the lines that start with a brace. It returns their number,
// and where each batch of them starts and the last one ends.
func (s *scanner) batches() (starts []int, count int) {
	for ; s.peek() == '{'; count++ {
		if count%batchSize == 0 {
			starts = append(starts, s.pos)
		}
		length := bytes.IndexByte(s.text[s.pos:], '\n')
		if length < 0 {
			return nil, 0
		}
		s.pos += length
	}
	return append(starts, s.pos), count
}

// batch reports whether the text is exactly the batch of list that starts at first.
func (d *decoder) batch(s *shape, list reflect.Value, first int) bool {
	count := list.Len()
	for i := first; i < min(first+batchSize, count); i++ {
		if d.object(s, list.Index(i)) != nil || i < count-1 && (d.peek() != ',' || !d.take(',')) {
			return false
		}
	}
	return d.peek() == endOfText
}
