package lowrank

import (
	"testing"

	"github.com/osmnet/osmnet/solve/internal/lanes"
	"github.com/osmnet/osmnet/solve/internal/schedule"
)

// BenchmarkPasses sets each pass of a step beside a plain copy by the same
// threads, on a grid far larger than the caches. The bytes of a pass are those
// of the arrays that it must read or write, each counted once.
func BenchmarkPasses(b *testing.B) {
	const block, wide, term, entry = 64, 128, 12, 20 // bytes
	d := startedDescent(b, frustratedGrid(1000))
	d.step()
	rows, entries, factor := d.Size(), len(d.Core.Value), len(d.preconditioner.forward.Terms)
	up, down := d.passes.Up, d.passes.Down
	copyRows := func(span lanes.Span) schedule.Sums {
		copy(lanes.Rows(d.y, 1, span), lanes.Rows(d.previous, 1, span))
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
		{"direction", down, d.directionPass, rows*6*block + factor*term},
		{"curvature", up, d.curvaturePass, rows*2*block + entries*term},
		{"move", up, d.movePass, rows * (2*wide + 2*block)},
		{"evaluate", up, d.evaluatePass, rows*(wide+4*block) + entries*entry + factor*term},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(c.bytes))
			for b.Loop() {
				c.run(c.pass)
			}
		})
	}
}
