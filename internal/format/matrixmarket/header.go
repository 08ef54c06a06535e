package matrixmarket

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The words of a file's first line.
const (
	banner = "%%MatrixMarket"

	coordinate = "coordinate"
	array      = "array"

	realField    = "real"
	doubleField  = "double"
	integerField = "integer"
	complexField = "complex"
	patternField = "pattern"

	general       = "general"
	symmetric     = "symmetric"
	skewSymmetric = "skew-symmetric"
	selfAdjoint   = "hermitian"

	exampleBanner = banner + " matrix coordinate real symmetric"
)

// A header is what the first line and the size line of a file declare.
type header struct {
	layout, field, symmetry string
	// columns names the words of an entry's line.
	columns []string
	size    int
	entries int64
}

func readHeader(in *lines) (header, error) {
	words := in.next()
	if words == nil {
		return header{}, fmt.Errorf("the file is empty; a Matrix Market file starts with a line such as %q", exampleBanner)
	}
	h, err := parseBanner(words)
	if err != nil {
		return h, in.errorf("%w", err)
	}
	if words = in.nextData(); words == nil {
		return h, errors.New("the file ends before the line that gives the matrix's size; it is cut short")
	}
	if err := h.parseSize(words); err != nil {
		return h, in.errorf("%w", err)
	}
	return h, nil
}

func parseBanner(words []string) (header, error) {
	// A printf that is given the banner as its format halves the percent signs.
	if len(words) != 5 || !strings.EqualFold(words[0], banner) && !strings.EqualFold(words[0], banner[1:]) {
		return header{}, fmt.Errorf("found %.60q, but a Matrix Market file starts with a line such as %q", strings.Join(words, " "), exampleBanner)
	}
	for i, allowed := range [][]string{
		{"matrix"},
		{coordinate, array},
		{realField, doubleField, integerField, complexField, patternField},
		{general, symmetric, selfAdjoint, skewSymmetric},
	} {
		if words[i+1] = strings.ToLower(words[i+1]); !slices.Contains(allowed, words[i+1]) {
			return header{}, fmt.Errorf("found %.40q in place of %s", words[i+1], strings.Join(allowed, " or "))
		}
	}
	h := header{layout: words[2], field: words[3], symmetry: words[4]}
	if h.layout == coordinate {
		h.columns = []string{"row", "column"}
	}
	switch {
	case h.field == complexField:
		h.columns = append(h.columns, "real", "imaginary")
	case h.field != patternField:
		h.columns = append(h.columns, "value")
	case h.layout == array:
		return h, fmt.Errorf("an array cannot be a pattern; write %q for %q", coordinate, array)
	}
	return h, nil
}

func (h *header) parseSize(words []string) error {
	want := []string{"rows", "columns", "entries"}
	if h.layout == array {
		want = want[:2]
	}
	var counts [3]int64
	valid := len(words) == len(want)
	for i := 0; valid && i < len(want); i++ {
		var err error
		counts[i], err = strconv.ParseInt(words[i], 10, 64)
		valid = err == nil && counts[i] >= 0
	}
	n := counts[0]
	switch {
	case !valid:
		return fmt.Errorf("found %.40q, but the size line must be %q, in whole numbers", strings.Join(words, " "), strings.Join(want, " "))
	case n != counts[1]:
		return fmt.Errorf("the matrix has %d rows and %d columns; it must be square", n, counts[1])
	case n < 1 || n > math.MaxInt32:
		return fmt.Errorf("the matrix has %d rows; it must have from 1 to %d", n, math.MaxInt32)
	case h.layout == coordinate:
		h.entries = counts[2]
	case h.symmetry == general:
		h.entries = n * n
	case h.symmetry == skewSymmetric:
		h.entries = n * (n - 1) / 2
	default:
		h.entries = n * (n + 1) / 2
	}
	h.size = int(n)
	return nil
}

// firstRow returns the row at which an array's given column starts.
func (h header) firstRow(col int) int {
	switch h.symmetry {
	case general:
		return 0
	case skewSymmetric:
		return col + 1
	}
	return col
}
