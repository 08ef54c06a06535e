package matrixmarket

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/osmnet/osmnet/solve"
)

// asymmetry is how far an entry may be from the conjugate of its mirror image,
// relative to the largest entries of its row and its column. It admits the
// rounding errors of a computed product such as BᴴB.
const asymmetry = 1e-12

// A pair is a place of the lower triangle and its mirror image. On the diagonal
// the two are one.
type pair struct {
	row, col     int
	lower, upper side
}

// A side is the sum of the entries at a place, and the line of the last; 0 if none.
type side struct {
	value complex128
	line  int
}

// hermitian checks that the cells make a Hermitian matrix, and returns it.
func hermitian(h header, cells []cell) (solve.Matrix, error) {
	largest := make(map[int]float64)
	var total float64
	for _, c := range cells {
		size := cmplx.Abs(c.Value)
		largest[c.Row], largest[c.Col] = max(largest[c.Row], size), max(largest[c.Col], size)
		total += size
	}
	if math.IsInf(16*total, 0) { // with room for mirror images, bounds and gaps
		return solve.Matrix{}, errors.New("the sum of the entries is too large to compute with; divide the matrix by a constant")
	}
	m := solve.Matrix{Size: h.size}
	for _, p := range pairUp(cells) {
		if err := p.complete(h.symmetry); err != nil {
			return solve.Matrix{}, err
		}
		mirrored := cmplx.Conj(p.upper.value)
		if cmplx.Abs(p.lower.value-mirrored) > asymmetry*math.Sqrt(largest[p.row])*math.Sqrt(largest[p.col]) {
			return solve.Matrix{}, p.notHermitian(h.symmetry)
		}
		m.Entries = append(m.Entries, solve.Entry{Row: p.row, Col: p.col, Value: (p.lower.value + mirrored) / 2})
	}
	return m, nil
}

// pairUp sorts the cells and adds them up by place.
func pairUp(cells []cell) []pair {
	slices.SortFunc(cells, func(a, b cell) int {
		return cmp.Or(max(a.Row, a.Col)-max(b.Row, b.Col), min(a.Row, a.Col)-min(b.Row, b.Col), a.line-b.line)
	})
	var pairs []pair
	for _, c := range cells {
		row, col := max(c.Row, c.Col), min(c.Row, c.Col)
		if n := len(pairs); n == 0 || pairs[n-1].row != row || pairs[n-1].col != col {
			pairs = append(pairs, pair{row: row, col: col})
		}
		p := &pairs[len(pairs)-1]
		if c.Row >= c.Col {
			p.lower = side{p.lower.value + c.Value, c.line}
		} else {
			p.upper = side{p.upper.value + c.Value, c.line}
		}
	}
	return pairs
}

// complete fills in the side that the file's symmetry implies.
func (p *pair) complete(symmetry string) error {
	switch {
	case p.row == p.col && symmetry == skewSymmetric:
		return fmt.Errorf("line %d: a skew-symmetric file has no entries on the diagonal; correct the first line", p.lower.line)
	case p.row == p.col:
		p.upper = p.lower
	case symmetry == general:
	case p.upper.line == 0:
		p.upper.value = mirror(symmetry, p.lower.value)
	case p.lower.line == 0:
		p.lower.value = mirror(symmetry, p.upper.value)
	default:
		return fmt.Errorf("lines %d and %d give both (%d, %d) and (%d, %d), but a %s file lists one triangle only; remove the other, or write %q in the first line",
			p.lower.line, p.upper.line, p.row+1, p.col+1, p.col+1, p.row+1, symmetry, general)
	}
	return nil
}

func mirror(symmetry string, v complex128) complex128 {
	switch symmetry {
	case selfAdjoint:
		return cmplx.Conj(v)
	case skewSymmetric:
		return -v
	}
	return v
}

func (p *pair) notHermitian(symmetry string) error {
	line := max(p.lower.line, p.upper.line)
	if p.row == p.col {
		return fmt.Errorf("line %d: the matrix is not Hermitian: diagonal entry (%d, %[2]d) is %s; make it real",
			line, p.row+1, spell(p.lower.value))
	}
	cure := "save (W + Wᴴ)/2 in its place"
	if symmetry == symmetric || symmetry == general && min(p.lower.line, p.upper.line) == 0 {
		cure = fmt.Sprintf("if the file lists one triangle of a Hermitian or real symmetric matrix, write %q for %q in the first line", selfAdjoint, symmetry)
	}
	return fmt.Errorf("line %d: the matrix is not Hermitian: entry (%d, %d) is %s but (%[3]d, %[2]d) is %[5]s; %[6]s",
		line, p.row+1, p.col+1, spell(p.lower.value), spell(p.upper.value), cure)
}

func spell(v complex128) string {
	if imag(v) == 0 {
		return fmt.Sprint(real(v))
	}
	return fmt.Sprintf("%v%+gi", real(v), imag(v))
}
