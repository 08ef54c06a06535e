package dense

import "unsafe"

// A matrix is a view of values. One of its strides is 1.
type matrix struct {
	data                 []float64
	rows, cols           int
	rowStride, colStride int
}

// rowMajor views data as a matrix. The kernels do not check bounds, so it panics
// here, as gonum does, if the matrix does not fit.
func rowMajor(rows, cols int, data []float64, stride int) matrix {
	if rows < 0 || cols < 0 || stride < cols || (rows > 0 && cols > 0 && len(data) < (rows-1)*stride+cols) {
		panic("dense: the matrix does not fit its slice")
	}
	return matrix{data, rows, cols, stride, 1}
}

// interleaved views a complex matrix as a real one with twice the columns.
func interleaved(rows, cols int, data []complex128, stride int) matrix {
	parts := unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(data))), 2*len(data))
	return rowMajor(rows, 2*cols, parts, 2*stride)
}

func (m matrix) transposed() matrix {
	return matrix{m.data, m.cols, m.rows, m.colStride, m.rowStride}
}

// from returns the values from row i and column j on.
func (m *matrix) from(i, j int) []float64 { return m.data[i*m.rowStride+j*m.colStride:] }

// slice returns a block, which must not be empty.
func (m *matrix) slice(i, j, rows, cols int) matrix {
	return matrix{m.from(i, j), rows, cols, m.rowStride, m.colStride}
}

// copyFrom copies a matrix of the same shape.
func (m matrix) copyFrom(source matrix) {
	if m.colStride != 1 {
		m, source = m.transposed(), source.transposed()
	}
	for i := range m.rows {
		to, from := m.from(i, 0)[:m.cols], source.from(i, 0)
		if source.colStride == 1 {
			copy(to, from)
			continue
		}
		for j := range to {
			to[j] = from[j*source.colStride]
		}
	}
}

// scale multiplies a part of a row-major matrix by beta. Zero clears even NaNs.
func (m matrix) scale(beta float64, p part) {
	if beta == 1 || m.cols == 0 {
		return
	}
	for i := range m.rows {
		from, to := p.columns(i, m.cols)
		row := m.from(i, 0)[from:to]
		if beta == 0 {
			clear(row)
			continue
		}
		for j := range row {
			row[j] *= beta
		}
	}
}

// A part is the whole of a matrix, or a triangle with its diagonal.
type part int

const (
	whole part = iota
	upper
	lower
)

// columns returns the range of row i's columns that lie in the part.
func (p part) columns(i, cols int) (from, to int) {
	switch p {
	case upper:
		return i, cols
	case lower:
		return 0, i + 1
	default:
		return 0, cols
	}
}
