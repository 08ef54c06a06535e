// Package matrixmarket reads and writes Hermitian matrices in the Matrix Market
// exchange format, https://math.nist.gov/MatrixMarket/formats.html.
package matrixmarket

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/internal/machine/memory"
	"github.com/osmnet/osmnet/solve"
)

// longestLine is a thousand times what the format allows.
const longestLine = 1 << 20

// Parse reads the text of a file. The matrix may be stored in any of the
// format's layouts, fields and symmetries, but it must be Hermitian up to
// rounding errors. Entries at the same place add up.
func Parse(text io.Reader) (solve.Matrix, error) {
	in := &lines{Scanner: bufio.NewScanner(text)}
	in.Buffer(make([]byte, 64<<10), longestLine)
	in.Split(cutLine)
	var cells []cell
	h, err := readHeader(in)
	if err == nil {
		cells, err = readCells(in, h)
	}
	switch {
	case errors.Is(in.Err(), bufio.ErrTooLong):
		return solve.Matrix{}, fmt.Errorf("line %d is longer than the limit of 1 MiB; a Matrix Market file has one entry a line", in.number+1)
	case in.Err() != nil:
		return solve.Matrix{}, in.Err()
	case err != nil:
		return solve.Matrix{}, err
	}
	return hermitian(h, cells)
}

// cutLine is a [bufio.SplitFunc] for lines, whichever way they end.
func cutLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	switch end := bytes.IndexAny(data, "\r\n"); {
	case end < 0 || end == len(data)-1 && !atEOF:
		if atEOF && len(data) > 0 {
			return len(data), data, nil
		}
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	default:
		return end + 1, data[:end], nil
	}
}

// lines counts the lines that it reads.
type lines struct {
	*bufio.Scanner
	number int
}

// next returns the words of the next line that has any, or nil at the end.
func (l *lines) next() []string {
	for l.Scan() {
		l.number++
		if words := strings.Fields(l.Text()); len(words) > 0 {
			return words
		}
	}
	return nil
}

// nextData is like next, but skips comments.
func (l *lines) nextData() []string {
	for {
		if words := l.next(); words == nil || words[0][0] != '%' {
			return words
		}
	}
}

func (l *lines) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.number, fmt.Errorf(format, args...))
}

// A cell is an entry as the file gives it, counted from zero.
type cell struct {
	solve.Entry
	line int
}

func readCells(in *lines, h header) ([]cell, error) {
	var cells []cell
	row, col := h.firstRow(0), 0 // the next place of an array
	for read := range h.entries {
		words := in.nextData()
		if words == nil {
			return nil, fmt.Errorf("the file ends after %d of %d entries; it is cut short, or its size line is wrong", read, h.entries)
		}
		entry, err := h.parseEntry(words)
		if err != nil {
			return nil, in.errorf("%w", err)
		}
		if h.layout == array {
			entry.Row, entry.Col = row, col
			if row++; row == h.size {
				row, col = h.firstRow(col+1), col+1
			}
		}
		if entry.Value == 0 {
			continue
		}
		cells = append(cells, cell{entry, in.number})
		const bytesPerCell = 256 // with its pair and its entry, in lists that grow
		if err := memory.CheckGrowth(len(cells), bytesPerCell); err != nil {
			return nil, in.errorf("%w", err)
		}
	}
	if in.nextData() != nil {
		return nil, in.errorf("there are more entries than the %d that the header calls for; correct the size line or the symmetry", h.entries)
	}
	return cells, nil
}

func (h header) parseEntry(words []string) (e solve.Entry, err error) {
	if len(words) != len(h.columns) {
		return e, fmt.Errorf("found %.40q, but an entry of a %s %s matrix is %q, separated by spaces",
			strings.Join(words, " "), h.layout, h.field, strings.Join(h.columns, " "))
	}
	if h.layout == coordinate {
		if e.Row, err = parseIndex("row", words[0], h.size); err != nil {
			return e, err
		}
		if e.Col, err = parseIndex("column", words[1], h.size); err != nil {
			return e, err
		}
		words = words[2:]
	}
	parts := [2]float64{1, 0} // the value of an entry of a pattern
	for i, word := range words {
		if parts[i], err = parseNumber(word); err != nil {
			return e, err
		}
	}
	if h.field == integerField && parts[0] != math.Trunc(parts[0]) {
		return e, fmt.Errorf("%v is no integer; write %q for %q in the first line", parts[0], realField, integerField)
	}
	e.Value = complex(parts[0], parts[1])
	return e, nil
}

func parseIndex(name, word string, size int) (int, error) {
	index, err := strconv.Atoi(word)
	if err != nil || index < 1 || index > size {
		return 0, fmt.Errorf("the %s is %.40q; it must be a whole number from 1 to %d", name, word, size)
	}
	return index - 1, nil
}

// fortranExponent respells 1.5D+03, which old collections hold.
var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

func parseNumber(word string) (float64, error) {
	v, err := strconv.ParseFloat(word, 64)
	if err != nil {
		v, err = strconv.ParseFloat(fortranExponent.Replace(word), 64)
	}
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%.40q is not a finite number; write one such as -1.5 or 2e-3", word)
	}
	return v, nil
}
