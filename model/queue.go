package model

import (
	"iter"
	"math"
	"math/cmplx"
	"slices"
)

// A QueueMatrix is the sparse matrix B that turns offsets into mean queues. It
// has a row for each lane group, a column for each signal in the order of the
// network, and a last column for the source. With w = exp(−2πi·offset), the mean
// of the queue of equation (1) of the paper is |(Bw)ₗ| vehicles, and the cost ΣQ²
// of its problem (5) is wᴴMw for M = BᴴB.
//
// A lane group that no signal holds up has no queue. A QueueMatrix is safe for
// concurrent use.
type QueueMatrix struct {
	signals []IntersectionID
	// rows holds the terms of each row's arrivals, then those of its
	// departures. Several may share a column.
	rows grouped[term]
	// rowLinks holds the link of each row. The first rows are the links themselves.
	rowLinks []int32
	links    int
}

// A term is a coefficient with its place in a row or a column.
type term struct {
	at    int32
	value complex128
}

// A MatrixEntry is a value at a place in a matrix, counted from zero.
type MatrixEntry struct {
	Row, Col int
	Value    complex128
}

// NewQueueMatrix returns the queue matrix of a valid network. It takes the
// flows as they stand, and keeps no reference to n.
func NewQueueMatrix(n *Network) (*QueueMatrix, error) {
	g, err := newPlatoonGraph(n.withDerivedSplits())
	if err != nil {
		return nil, err
	}
	rows, terms := make([]int32, 0, 2*len(g.nodes)), make([]term, 0, 2*len(g.nodes))
	add := func(row, column int32, amplitude complex128) {
		if amplitude != 0 {
			// A queue is the integral of a rate, and so 2π times smaller.
			rows = append(rows, row)
			terms = append(terms, term{column, scale(1/(2*math.Pi), amplitude)})
		}
	}
	p := newPropagation(g)
	for column := range int32(len(g.cycles)) {
		if err := p.arrivalsFrom(column, func(row int32, a complex128) { add(row, column, a) }); err != nil {
			return nil, err
		}
	}
	for i := range g.nodes {
		if stop := &g.nodes[i]; stop.column != noSignal {
			add(stop.row, stop.column, -g.departures(int32(i)))
		}
	}
	byRow := groupBy(len(g.rowLinks), len(terms), func(i int) (int32, term) { return rows[i], terms[i] })
	return &QueueMatrix{signals: g.signals, rows: byRow, rowLinks: g.rowLinks, links: len(n.Links)}, nil
}

// Signals returns the intersections that have a signal, in the order of the
// columns. The caller must not change them.
func (b *QueueMatrix) Signals() []IntersectionID { return b.signals }

// Size returns the number of columns: one for each signal and one for the source.
func (b *QueueMatrix) Size() int { return len(b.signals) + 1 }

// Queues returns the mean queue of every link, in vehicles; for several lane
// groups, the root of the sum of their squares. The offsets are in cycles, and
// there must be one for each of [QueueMatrix.Signals].
func (b *QueueMatrix) Queues(offsets []float64) []float64 {
	if len(offsets) != len(b.signals) {
		panic("model: the number of offsets differs from the number of signals")
	}
	w := make([]complex128, b.Size())
	for i, offset := range offsets {
		w[i] = delay(offset)
	}
	w[len(offsets)] = 1
	queues := make([]float64, b.links)
	for row, link := range b.rowLinks {
		var sum complex128
		for _, t := range b.rows.of(int32(row)) {
			sum += t.value * w[t.at]
		}
		queues[link] = math.Hypot(queues[link], cmplx.Abs(sum))
	}
	return queues
}

// Cost returns ΣQ², the sum of the squares of [QueueMatrix.Queues].
func (b *QueueMatrix) Cost(offsets []float64) float64 {
	var cost float64
	for _, q := range b.Queues(offsets) {
		cost += q * q
	}
	return cost
}

// Gram yields the lower triangle of M = BᴴB, each place once, by row and then
// by column. It yields the whole diagonal, zeros included.
func (b *QueueMatrix) Gram() iter.Seq[MatrixEntry] {
	return func(yield func(MatrixEntry) bool) {
		columns := b.columns()
		row := newAccumulator(b.Size())
		for i := range int32(b.Size()) {
			row.add(i, 0)
			for _, link := range columns.of(i) {
				b.addProducts(row, link.at, i, link.value)
			}
			slices.Sort(row.used)
			for _, j := range row.used {
				if !yield(MatrixEntry{int(i), int(j), row.value[j]}) {
					return
				}
			}
			row.reset()
		}
	}
}

// addProducts adds conj(v) times a row of B to sum, up to the diagonal,
// where that row holds v.
func (b *QueueMatrix) addProducts(sum *accumulator, row, diagonal int32, v complex128) {
	sum.add(diagonal, complex(squaredAbs(v), 0))
	for _, t := range b.rows.of(row) {
		if t.at < diagonal {
			sum.add(t.at, cmplx.Conj(v)*t.value)
		}
	}
}

// columns returns the terms by column. Those of a loop are added up, so that
// the diagonal of M is a sum of squares, which rounding cannot make negative.
func (b *QueueMatrix) columns() grouped[term] {
	columns := make([]int32, 0, len(b.rows.items))
	terms := make([]term, 0, len(b.rows.items))
	row := newAccumulator(b.Size())
	for link := range int32(b.rows.len()) {
		for _, t := range b.rows.of(link) {
			row.add(t.at, t.value)
		}
		for _, column := range row.used {
			columns = append(columns, column)
			terms = append(terms, term{link, row.value[column]})
		}
		row.reset()
	}
	return groupBy(b.Size(), len(terms), func(i int) (int32, term) { return columns[i], terms[i] })
}

// Ceiling returns the diagonal d that turns the least cost into the paper's
// greatest gain: diag(d) − M is positive semidefinite, the matrix of the paper's
// equations (7a) and (7b) is W = 4π²(diag(d) − conj(M)), and the constant
// Σ(|A|+|D|)² of its equation (6) is 4π²Σd.
func (b *QueueMatrix) Ceiling() []float64 {
	d := make([]float64, b.Size())
	for link := range int32(b.rows.len()) {
		row := b.rows.of(link)
		var worst float64
		for _, t := range row {
			worst += cmplx.Abs(t.value)
		}
		for _, t := range row {
			d[t.at] += worst * cmplx.Abs(t.value)
		}
	}
	return d
}

// delay returns the factor that makes a sinusoid later by so many cycles.
func delay(cycles float64) complex128 {
	sin, cos := math.Sincos(-2 * math.Pi * cycles)
	return complex(cos, sin)
}

func scale(k float64, z complex128) complex128 { return complex(k*real(z), k*imag(z)) }

func squaredAbs(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
