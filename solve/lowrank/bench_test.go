package lowrank

import (
	"slices"
	"testing"

	"github.com/osmnet/osmnet/solve/internal/lanes"
	"github.com/osmnet/osmnet/solve/internal/schedule"
)

// BenchmarkPasses sets each pass of a step beside a plain copy by the same
// threads, on a grid far larger than the caches. The bytes of a pass are those
// of the arrays that it must read, and again of those that it writes.
func BenchmarkPasses(b *testing.B) {
	const block, wide, term, entry = 64, 128, 12, 20 // bytes
	d, m := startedDescent(b, frustratedGrid(1000))
	d.step()
	rows, entries, factor := d.Size(), len(d.Core.Value), len(m.forward.Terms)
	up, down := d.passes.Up, d.passes.Down
	other := slices.Clone(d.Y)
	copyRows := func(span lanes.Span) schedule.Sums {
		copy(other[span.Lo:span.Hi], d.Y[span.Lo:span.Hi])
		return schedule.Sums{}
	}
	d.beta = 0
	for _, c := range []struct {
		name  string
		run   func(schedule.Pass) schedule.Sums
		pass  schedule.Pass
		bytes int
	}{
		{"copy", up, copyRows, rows * 2 * wide},
		{"steer", down, d.steerPass, rows*(wide+4*block) + (factor+entries/2)*term},
		{"move", up, d.movePass, rows * (2*wide + block)},
		{"evaluate", up, d.evaluatePass, rows*(wide+3*block) + entries*entry + factor*term},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(c.bytes))
			for b.Loop() {
				c.run(c.pass)
			}
		})
	}
}
