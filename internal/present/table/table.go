// Package table writes one table as CSV, Markdown, LaTeX or aligned text.
// Text stays text in each: no cell can become a formula, markup, a TeX command
// or a terminal control sequence.
package table

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// A Table is rows of cells under named columns.
type Table struct {
	// Caption goes above the table and Notes below it. CSV holds neither.
	Caption string
	Notes   []string
	Columns []Column
	// A row that is shorter than Columns ends in empty cells.
	Rows [][]Cell
}

// A Column has a Name for programs, which CSV uses, and a Title for people,
// which the other formats use. Where either is empty, the other serves.
type Column struct {
	Name, Title string
}

// New returns an empty table whose columns have the given names.
func New(names ...string) *Table {
	t := &Table{}
	for _, name := range names {
		t.Columns = append(t.Columns, Column{Name: name})
	}
	return t
}

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// A Cell is text or a number. The zero Cell is empty.
type Cell struct {
	shown string
	// exact is a number at full precision, and empty for text.
	exact string
	// right asks for the alignment of a number.
	right bool
}

// Text returns a cell of text.
func Text(s string) Cell { return Cell{shown: s} }

// Figure returns a cell of text that is aligned as a number, such as "3.2 ± 0.1".
func Figure(s string) Cell { return Cell{shown: s, right: true} }

// Int returns a cell that holds a whole number.
func Int[T ~int | ~int64 | ~uint64](n T) Cell {
	s := fmt.Sprintf("%d", n)
	return Cell{shown: s, exact: s, right: true}
}

// Float returns a cell that shows v with the given number of decimals, or with
// as many as it takes if that is negative. CSV always gets every digit. The
// cell is empty if v is not finite.
func Float(v float64, decimals int) Cell {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Cell{}
	}
	format := byte('f')
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e21) {
		format = 'e'
	}
	return Cell{
		shown: strconv.FormatFloat(v, 'f', decimals, 64),
		exact: strconv.FormatFloat(v, format, -1, 64),
		right: true,
	}
}

// String returns the cell as people see it.
func (c Cell) String() string { return c.shown }

func cellAt(row []Cell, column int) Cell {
	if column < len(row) {
		return row[column]
	}
	return Cell{}
}

// grid returns the titles and then the rows as people see them, each on one
// line and passed through escape.
func (t *Table) grid(escape func(string) string) [][]string {
	lines := make([][]string, 1+len(t.Rows))
	for j, column := range t.Columns {
		lines[0] = append(lines[0], escape(oneLine(cmp.Or(column.Title, column.Name))))
		for i, row := range t.Rows {
			lines[1+i] = append(lines[1+i], escape(oneLine(cellAt(row, j).shown)))
		}
	}
	return lines
}

// rightAligned tells, for each column, whether it holds a number.
func (t *Table) rightAligned() []bool {
	right := make([]bool, len(t.Columns))
	for _, row := range t.Rows {
		for j := range right {
			right[j] = right[j] || cellAt(row, j).right
		}
	}
	return right
}

// oneLine turns line breaks and all other control characters into spaces.
func oneLine(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return ' '
		}
		return r
	}, s)
}
