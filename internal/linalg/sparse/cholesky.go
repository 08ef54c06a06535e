package sparse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/osmnet/osmnet/internal/linalg/dense"
	"github.com/osmnet/osmnet/internal/machine/memory"
)

// ErrNotPositiveDefinite is Factorize's error for a pivot that is not a positive
// finite number.
var ErrNotPositiveDefinite = errors.New("the matrix is not positive definite")

// Cholesky factorises Hermitian matrices with one pattern as L·Lᴴ, reusing its
// storage. Factorize must not overlap other calls; those may overlap each other.
type Cholesky struct {
	*layout
	schedule *schedule
	values   []complex128
	failed   int

	// The matrix, for the duration of Factorize.
	offDiagonal []complex128
	diagonal    []float64
}

// CheckMemory returns an error if a complex Cholesky factor with this fill would
// not fit in the machine's memory.
func (f Fill) CheckMemory() error {
	const perEntry = 20    // its value, and a share of the panels' rows and padding
	const trifle = 1 << 26 // not worth asking the system about
	needed := perEntry * float64(f.Nonzeros)
	if needed < trifle || memory.Fits(needed) {
		return nil
	}
	return fmt.Errorf("%w: the Cholesky factor that proves the bound needs %s, and %s is available; use a smaller or sparser problem, or a larger machine",
		memory.ErrShort, memory.Format(needed), memory.Format(float64(memory.Available())))
}

// NewCholesky allocates a factor with the pattern s. Factorize will use at most
// the given number of threads, where zero means GOMAXPROCS.
func NewCholesky(s *Symbolic, threads int) *Cholesky {
	c := &Cholesky{layout: newLayout(s), failed: None}
	c.values = make([]complex128, c.valueCount())
	c.schedule = newSchedule(c.layout, threads, func() eliminator {
		return &choleskyWorker{Cholesky: c, workspace: newWorkspace(c.layout, new(dense.Workspace).SubtractComplexProduct)}
	})
	return c
}

// Factorize computes the factor of the matrix that has the analysed graph, and
// the given Value and Diagonal of a Hermitian. It returns the context's error, or
// ErrNotPositiveDefinite as soon as it meets a bad pivot. Once its scratch space
// has grown, it allocates only what it takes to start its threads.
func (c *Cholesky) Factorize(ctx context.Context, offDiagonal []complex128, diagonal []float64) error {
	c.offDiagonal, c.diagonal = offDiagonal, diagonal
	failed, err := c.schedule.run(ctx)
	c.offDiagonal, c.diagonal, c.failed = nil, nil, None
	if err == nil && failed != None {
		c.failed, err = failed, ErrNotPositiveDefinite
	}
	return err
}

// Column returns the Count[j] entries of column j of L, the real and positive
// diagonal first. The rows ascend, and must not be changed. The values are a
// copy, made in buffer if it has the capacity.
func (c *Cholesky) Column(j int, buffer []complex128) (rows []int32, values []complex128) {
	p := c.owner[j]
	panel, l := &c.panels[p], block(c.layout, c.values, p)
	k, width := j-int(panel.First), int(panel.Width)
	values = buffer[:0]
	for at := k*width + k; at < len(l); at += width {
		values = append(values, l[at])
	}
	return panel.Rows[k:], values
}

type choleskyWorker struct {
	*Cholesky
	workspace[complex128]
	// l is the target's values.
	l []complex128
	// conjugate is room for the second factor of a small update.
	conjugate [max(smallUpdate, maxPanelWidth)]complex128
}

func (w *choleskyWorker) load(p int32) {
	w.setTarget(&w.panels[p])
	w.l = block(w.layout, w.values, p)
	clear(w.l)
	g, width := w.graph, int(w.target.Width)
	for k, j := range w.target.Rows[:width] {
		w.l[k*width+k] = complex(w.diagonal[j], 0)
		for at := g.Start[j+1] - 1; at >= g.Start[j] && g.Index[at] > j; at-- {
			w.l[int(w.place[g.Index[at]])*width+k] = cmplx.Conj(w.offDiagonal[at])
		}
	}
}

func (w *choleskyWorker) subtract(u update) {
	p := w.patchOf(u)
	a := w.values[p.start:]
	if !p.small() {
		w.subtractLarge(w.l, &p, a, a)
		return
	}
	for k, v := range a[:len(p.cols)*p.depth] {
		w.conjugate[k] = cmplx.Conj(v)
	}
	w.subtractSmall(w.l, &p, a, w.conjugate[:])
}

func (w *choleskyWorker) subtractWithin(start, mid, end int) {
	w.subtractColumns(w.l, w.l, start, mid, end)
}

func (w *choleskyWorker) finishNarrow(start, end int) int {
	width := int(w.target.Width)
	for j := start; j < end; j++ {
		done := w.conjugate[:j-start]
		for k, v := range w.l[j*width+start:][:len(done)] {
			done[k] = cmplx.Conj(v)
		}
		pivot := real(w.l[j*width+j] - dot(done, w.l[j*width+start:]))
		if !(pivot > 0 && pivot <= math.MaxFloat64) {
			return j
		}
		root := math.Sqrt(pivot)
		w.l[j*width+j] = complex(root, 0)
		inverse := 1 / root
		for at := (j+1)*width + j; at < len(w.l); at += width {
			v := w.l[at] - dot(done, w.l[at-len(done):])
			w.l[at] = complex(real(v)*inverse, imag(v)*inverse)
		}
	}
	return end
}
