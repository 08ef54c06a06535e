package sparse

const (
	// An update from a single column, or of fewer multiplications than this, is
	// quicker in plain loops than through a dense kernel.
	smallUpdate = 256
	// chunkRows is how many rows of an update are formed and scattered at a time.
	chunkRows = 192
	// narrowPanel is the number of columns that are factorised in plain loops.
	narrowPanel = 4
)

// A productKernel subtracts A·Bᴴ from the m×n matrix C, as dense.Workspace's do.
type productKernel[T scalar] func(m, n, k int, a []T, lda int, b []T, ldb int, c []T, ldc int)

// A workspace is one thread's means of updating a panel, the target.
type workspace[T scalar] struct {
	target *Supernode
	// place is the index of each row among the target's.
	place           []int32
	subtractProduct productKernel[T]
	// product is all zeros between updates.
	product []T
}

func newWorkspace[T scalar](l *layout, kernel productKernel[T]) workspace[T] {
	return workspace[T]{
		place:           make([]int32, l.graph.Size()),
		subtractProduct: kernel,
		product:         make([]T, min(chunkRows, l.omega)*min(maxPanelWidth, l.omega)),
	}
}

// setTarget makes panel the target.
func (w *workspace[T]) setTarget(panel *Supernode) {
	w.target = panel
	for i, row := range panel.Rows {
		w.place[row] = int32(i)
	}
}

// A patch is the shape of an update: the product of two blocks with depth
// columns, which falls on the given rows and columns of the factor. The columns
// are the first few of the rows.
type patch struct {
	rows, cols []int32
	depth      int
	// start is where the blocks begin among the values of a factor.
	start int
}

func (l *layout) patchOf(u update) patch {
	source := &l.panels[u.source]
	depth := int(source.Width)
	return patch{source.Rows[u.from:], source.Rows[u.from:u.to], depth, l.offset[u.source] + int(u.from)*depth}
}

func (p *patch) small() bool {
	return p.depth == 1 || len(p.rows)*len(p.cols)*p.depth < smallUpdate
}

// subtractSmall subtracts the lower trapezoid of A·Bᵀ from the target's values c.
func (w *workspace[T]) subtractSmall(c []T, p *patch, a, b []T) {
	width, first, depth := int(w.target.Width), int(w.target.First), p.depth
	for i, row := range p.rows {
		base, cols := int(w.place[row])*width-first, p.cols[:min(i+1, len(p.cols))]
		if depth == 1 {
			x := a[i]
			for j, y := range b[:len(cols)] {
				c[base+int(cols[j])] -= x * y
			}
			continue
		}
		x := a[i*depth:][:depth]
		for j, col := range cols {
			c[base+int(col)] -= dot(x, b[j*depth:])
		}
	}
}

// subtractLarge subtracts A·Bᴴ from the target's values c. What it leaves above
// their diagonal is never read.
func (w *workspace[T]) subtractLarge(c []T, p *patch, a, b []T) {
	width, first, n := int(w.target.Width), w.target.First, len(p.cols)
	adjacent := int(p.cols[n-1]-p.cols[0]) == n-1
	for i := 0; i < len(p.rows); i += chunkRows {
		rows := p.rows[i:min(i+chunkRows, len(p.rows))]
		m, top := len(rows), int(w.place[rows[0]])
		if adjacent && int(w.place[rows[m-1]])-top == m-1 {
			w.subtractProduct(m, n, p.depth, a[i*p.depth:], p.depth, b, p.depth, c[top*width+int(p.cols[0]-first):], width)
			continue
		}
		w.subtractProduct(m, n, p.depth, a[i*p.depth:], p.depth, b, p.depth, w.product, n)
		for r, row := range rows {
			scatterAdd(c[int(w.place[row])*width:], first, p.cols, w.product[r*n:])
		}
		clear(w.product[:m*n])
	}
}

func scatterAdd[T scalar](row []T, first int32, cols []int32, values []T) {
	for j, v := range values[:len(cols)] {
		row[cols[j]-first] += v
	}
}

// subtractColumns updates the target's columns from mid to end, in c, by its
// finished columns from start to mid, in c and b.
func (w *workspace[T]) subtractColumns(c, b []T, start, mid, end int) {
	width := int(w.target.Width)
	at := mid*width + start
	w.subtractProduct(len(w.target.Rows)-mid, end-mid, mid-start, c[at:], width, b[at:], width, c[mid*width+mid:], width)
}

// finishColumns factorises the target's columns from start to end by halves, so
// that most of the work is in products. It returns the first bad column, or end.
func finishColumns(e eliminator, start, end int) int {
	if end-start <= narrowPanel {
		return e.finishNarrow(start, end)
	}
	mid := start + ((end-start)/2+narrowPanel-1)/narrowPanel*narrowPanel
	if bad := finishColumns(e, start, mid); bad < mid {
		return bad
	}
	e.subtractWithin(start, mid, end)
	return finishColumns(e, mid, end)
}

func dot[T scalar](x, y []T) (sum T) {
	for k, v := range y[:len(x)] {
		sum += x[k] * v
	}
	return sum
}

// subtractMultiple subtracts a·x from y.
func subtractMultiple[T scalar](y []T, a T, x []T) {
	for k, v := range x[:len(y)] {
		y[k] -= a * v
	}
}
