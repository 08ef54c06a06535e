// Package matrixmarket reads and writes Hermitian matrices in the Matrix Market
// exchange format, https://math.nist.gov/MatrixMarket/formats.html.
package matrixmarket

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/solve"
)

// Parse reads the contents of a file, which may be gzipped. The matrix may be
// stored in any of the format's layouts, fields and symmetries, but it must be
// Hermitian up to rounding errors. Entries at the same place add up.
func Parse(data []byte) (solve.Matrix, error) {
	text, err := decode(data)
	if err != nil {
		return solve.Matrix{}, err
	}
	in := &lines{rest: text}
	h, err := readHeader(in)
	if err != nil {
		return solve.Matrix{}, err
	}
	cells, err := readCells(in, h)
	if err != nil {
		return solve.Matrix{}, err
	}
	return hermitian(h, cells)
}

func decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		r, err := gzip.NewReader(bytes.NewReader(data))
		if err == nil {
			data, err = io.ReadAll(r)
		}
		if err != nil {
			return "", fmt.Errorf("damaged gzip data: %w; copy or download the file again", err)
		}
	}
	text, err := textfile.Decode(data)
	if err != nil && !errors.Is(err, textfile.ErrBinary) {
		// Only comments can hold more than ASCII, so their code page is of no account.
		text, err = textfile.Decode(bytes.ToValidUTF8(data, []byte("\ufffd")))
	}
	if err != nil {
		return "", fmt.Errorf("%w; give a Matrix Market file (.mtx or .mtx.gz), unpacked from any archive", err)
	}
	return string(text), nil
}

// lines cuts text into lines, whichever way they end.
type lines struct {
	rest   string
	number int
}

// next returns the words of the next line that has any, or nil at the end.
func (l *lines) next() []string {
	for l.rest != "" {
		line, rest := l.rest, ""
		if end := strings.IndexAny(line, "\r\n"); end >= 0 {
			line, rest = line[:end], strings.TrimPrefix(strings.TrimPrefix(line[end:], "\r"), "\n")
		}
		l.rest = rest
		l.number++
		if words := strings.Fields(line); len(words) > 0 {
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
		if entry.Value != 0 {
			cells = append(cells, cell{entry, in.number})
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
