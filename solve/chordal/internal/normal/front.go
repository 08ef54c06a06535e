package normal

import "github.com/osmnet/osmnet/solve/chordal/internal/cliquetree"

const (
	// stripRows is the greatest height of a strip: enough for level-3 BLAS to
	// run near its peak, and even, so that no pair of unknowns is split.
	stripRows = 192
	// largeFront is the order from which the strips of one front are worth
	// sharing among threads. Below it, whole subtrees are shared instead.
	largeFront = 400
)

// A front is the dense symmetric matrix in which a clique's own unknowns are
// eliminated. Its upper triangle is cut into strips of rows.
//
// Unknowns 2k and 2k+1 are the real and imaginary parts of the k-th entry above
// the diagonal of the clique's block, counted by rows. The clique's own vertices
// come first, so the entries that it shares with its parent come last.
type front struct {
	clique   int
	size     int // of the clique
	order    int
	pivots   int // unknowns eliminated here
	parent   *front
	children []*front
	// factor holds the rows of the pivots, and ends as rows of the Cholesky factor.
	factor []strip
	// update holds the other rows until the parent has added them to its own.
	update []strip
	// An update lies in a stack, unless it must be kept while other subtrees are at work.
	outsideStack          bool
	stackEnd, stackOffset int
	// inParent gives the parent's index of each entry shared with it.
	inParent []int32
	// vector is the front's part of a right-hand side or solution.
	vector []float64
}

// A strip holds some rows of a front, from the column of its first diagonal entry on.
type strip struct {
	first, rows, width int
	data               []float64
}

// row returns row i of the front, from column i&^1 on.
func (s strip) row(i int) []float64 {
	i -= s.first
	return s.data[i*s.width+i&^1 : (i+1)*s.width]
}

func newFront(index int, c cliquetree.Clique) *front {
	size, shared := len(c.Vertices), len(c.Separator())
	f := &front{clique: index, size: size, order: size * (size - 1)}
	f.pivots = f.order - shared*(shared-1)
	f.factor = cutIntoStrips(0, f.pivots, f.order)
	f.update = cutIntoStrips(f.pivots, f.order, f.order)
	return f
}

// cutIntoStrips divides the rows [from, to) of a front into strips of about equal height.
func cutIntoStrips(from, to, order int) []strip {
	var strips []strip
	for left := (to - from + stripRows - 1) / stripRows; left > 0; left-- {
		rows := 2 * (((to-from)/2 + left - 1) / left)
		strips = append(strips, strip{first: from, rows: rows, width: order - from})
		from += rows
	}
	return strips
}

// valueCount returns the number of values in the strips.
func valueCount(strips []strip) int {
	total := 0
	for _, s := range strips {
		total += s.rows * s.width
	}
	return total
}

// place gives the strips their storage from the start of data.
func place(strips []strip, data []float64) {
	for i, s := range strips {
		strips[i].data, data = data[:s.rows*s.width], data[s.rows*s.width:]
	}
}

// entryIndex returns the index of entry (a, b), a < b, in a block of the given size.
func entryIndex(size, a, b int) int { return a*(2*size-a-1)/2 + b - a - 1 }

// entryAt is the inverse of entryIndex.
func entryAt(size, index int) (a, b int) {
	for ; index >= size-a-1; a++ {
		index -= size - a - 1
	}
	return a, a + 1 + index
}

// mapToParent maps the entries that f shares with its parent, given the places of the
// shared vertices among the parent's.
func (f *front) mapToParent(places []int) {
	f.inParent = make([]int32, 0, (f.order-f.pivots)/2)
	for i, a := range places {
		for _, b := range places[i+1:] {
			f.inParent = append(f.inParent, int32(entryIndex(f.parent.size, a, b)))
		}
	}
}
