package dense

// A kernelSet is an implementation of the two innermost loops. Its tiles have at
// most lanes rows and tileVectors·lanes columns.
type kernelSet struct {
	name  string
	lanes int
	// vectorBits is zero for plain Go.
	vectorBits int
}

const (
	tileVectors = 3
	maxLanes    = 8
)

var portable = kernelSet{name: "portable", lanes: 4}

// active is the fastest kernel set that this processor runs.
var active = supported()[0]

// A tile is a product C += alpha·A·B whose C fits in the vector registers. A is
// rows×depth, and B is depth×cols. None of the three sizes is zero.
type tile struct {
	a, b, c                []float64
	aRowStride, aColStride int
	bStride, cStride       int
	rows, cols, depth      int
	alpha                  float64
}

// multiplyPortable forms two rows by four columns at a time. At an edge it
// repeats the last row or column, and drops the result.
func multiplyPortable(t *tile) {
	for i := 0; i < t.rows; i += 2 {
		rows := min(2, t.rows-i)
		a0, a1 := t.a[i*t.aRowStride:], t.a[(i+rows-1)*t.aRowStride:]
		for j := 0; j < t.cols; j += 4 {
			cols := min(4, t.cols-j)
			sums := sumProducts(t, a0, a1, t.b[j:], cols-1)
			for r := range rows {
				row := t.c[(i+r)*t.cStride+j:][:cols]
				for k := range row {
					row[k] += t.alpha * sums[r][k]
				}
			}
		}
	}
}

func sumProducts(t *tile, a0, a1, b []float64, last int) [2][4]float64 {
	var s00, s01, s02, s03, s10, s11, s12, s13 float64
	second, third := min(1, last), min(2, last)
	aStride, bStride := t.aColStride, t.bStride
	for p, q, end := 0, 0, t.depth*bStride; q < end; p, q = p+aStride, q+bStride {
		x, y := a0[p], a1[p]
		v := b[q]
		s00, s10 = s00+x*v, s10+y*v
		v = b[q+second]
		s01, s11 = s01+x*v, s11+y*v
		v = b[q+third]
		s02, s12 = s02+x*v, s12+y*v
		v = b[q+last]
		s03, s13 = s03+x*v, s13+y*v
	}
	return [2][4]float64{{s00, s01, s02, s03}, {s10, s11, s12, s13}}
}

// eliminatePortable sets y to scale·(y − xᵀ·B), where B has depth rows.
func eliminatePortable(y []float64, depth int, x []float64, xStride int, b []float64, bStride int, scale float64) {
	for k := range depth {
		factor := x[k*xStride]
		for j, v := range b[k*bStride:][:len(y)] {
			y[j] -= factor * v
		}
	}
	for j := range y {
		y[j] *= scale
	}
}
