package dense

// A product is formed in blocks: blockDepth by blockCols of B stay in the
// second-level cache while the rows of A and C pass by.
const (
	blockDepth = 256
	blockCols  = 192
	blockRows  = 1024
	// An operand whose rows are further apart than this is packed, if it is
	// used often enough to repay the copy.
	nearStride = 256
)

// multiply adds alpha·A·B to a part of the row-major matrix C.
func (w *Workspace) multiply(c matrix, p part, alpha float64, a, b matrix) {
	if c.rows == 0 || c.cols == 0 || alpha == 0 {
		return
	}
	t := tile{alpha: alpha, cStride: c.rowStride}
	for k := 0; k < a.cols; k += blockDepth {
		t.depth = min(blockDepth, a.cols-k)
		for i := 0; i < c.rows; i += blockRows {
			rows := min(blockRows, c.rows-i)
			left := cutIntoSlivers(a.slice(i, k, rows, t.depth).transposed(), active.lanes)
			if a.colStride > nearStride && c.cols > blockCols {
				left.pack(&w.packedA)
			}
			t.aRowStride, t.aColStride = left.colStride, left.rowStride
			for j := 0; j < c.cols; j += blockCols {
				cols := min(blockCols, c.cols-j)
				if (p == upper && j+cols <= i) || (p == lower && j >= i+rows) {
					continue
				}
				right := cutIntoSlivers(b.slice(k, j, t.depth, cols), tileVectors*active.lanes)
				if b.colStride != 1 || (b.rowStride > nearStride && rows > 2*active.lanes) {
					right.pack(&w.packedB)
				}
				t.bStride = right.rowStride
				multiplyBlock(&t, c.from(i, j), p, i-j, &left, &right)
			}
		}
	}
}

// slivers is a block of B, or of Aᵀ, cut into groups of columns as wide as a tile.
type slivers struct {
	matrix
	// Successive slivers start step values apart.
	width, step int
}

func cutIntoSlivers(m matrix, width int) slivers { return slivers{m, width, width * m.colStride} }

// pack moves the slivers to b, where each is contiguous.
func (s *slivers) pack(b *buffer) {
	size := s.rows * s.width
	packed := b.take((s.cols + s.width - 1) / s.width * size)
	if s.colStride == 1 {
		// Whole rows at a time, which is the order that memory delivers fastest.
		for i := range s.rows {
			row := s.from(i, 0)[:s.cols]
			for j, at := 0, i*s.width; j < len(row); j, at = j+s.width, at+size {
				copy(packed[at:at+s.width], row[j:])
			}
		}
	} else {
		for j, at := 0, 0; j < s.cols; j, at = j+s.width, at+size {
			cols := min(s.width, s.cols-j)
			matrix{packed[at:], s.rows, cols, s.width, 1}.copyFrom(s.slice(0, j, s.rows, cols))
		}
	}
	s.data, s.rowStride, s.colStride, s.step = packed, s.width, 1, size
}

// multiplyBlock covers a block of C with tiles. The diagonal of the whole matrix
// meets the block's first row in the column diagonal.
func multiplyBlock(t *tile, c []float64, p part, diagonal int, left, right *slivers) {
	for i, a := 0, 0; i < left.cols; i, a = i+left.width, a+left.step {
		t.rows, t.a = min(left.width, left.cols-i), left.data[a:]
		row, d := c[i*t.cStride:], diagonal+i
		from, to := 0, right.cols
		switch p {
		case upper:
			from = max(from, d+t.rows)
		case lower:
			to = min(to, d)
		}
		for j, b := 0, 0; j < to; j, b = j+right.width, b+right.step {
			first, end := max(j, from), min(j+right.width, to)
			if first < end {
				t.cols, t.b, t.c = end-first, right.data[b+first-j:], row[first:]
				t.multiply()
			}
		}
		if p != whole && d >= 0 && d < right.cols {
			t.cols, t.b, t.c = t.rows, right.data[d/right.width*right.step+d%right.width:], row[d:]
			t.multiplyTriangle(p)
		}
	}
}

// multiplyTriangle is multiply for one triangle of a square tile.
func (t *tile) multiplyTriangle(p part) {
	var product [maxLanes * maxLanes]float64
	square := *t
	square.c, square.cStride = product[:], maxLanes
	square.multiply()
	for i := range t.rows {
		from, to := p.columns(i, t.cols)
		row := t.c[i*t.cStride:][from:to]
		for j, v := range product[i*maxLanes:][from:to] {
			row[j] += v
		}
	}
}
