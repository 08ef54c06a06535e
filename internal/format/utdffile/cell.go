package utdffile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/internal/format/spreadsheet"
)

// A table is the records of one node in one section.
type table struct {
	*tables
	section section
	id      int
	records map[string]*row
}

func (t *tables) table(s section, id int) table { return table{t, s, id, t.rows[s][id]} }

func (t table) cell(record, column string) cell { return t.cellOf(t.records[t.key(record)], column) }

// need fails unless the node has the records.
func (t table) need(records ...string) {
	for _, record := range records {
		if t.records[t.key(record)] == nil {
			t.failAt(spreadsheet.Row{}, "node %d has no %s record under [%s]; %s", t.id, record, t.section, writeAgain)
		}
	}
}

// A cell is one value. It is blank if its row or its column is missing. Reading
// a faulty one gives the default, and leaves the fault in the tables.
type cell struct {
	*tables
	row          *row
	column, text string
}

func (t *tables) cellOf(r *row, column string) cell {
	c := cell{tables: t, row: r, column: column}
	if r != nil {
		if i, ok := r.columns[column]; ok && i < len(r.Cells) {
			c.text = r.Cells[i]
		}
	}
	return c
}

func (c cell) isBlank() bool { return c.text == "" }

// isOverridden reports whether the user typed over a value that Synchro calculates.
func (c cell) isOverridden() bool { return strings.HasPrefix(c.text, "*") }

// fail takes the words that follow the cell's name and value.
func (c cell) fail(reason string) {
	name := c.column
	if c.row.section != nodes && c.column != "INTID" {
		name = strings.TrimSuffix(c.row.Cells[0]+" of "+c.column, " of DATA")
	}
	c.failAt(c.row.Row, "%s is %.40q, %s", name, c.text, reason)
}

func (c cell) number(blank, least, most float64) float64 {
	if c.isBlank() {
		return blank
	}
	text := strings.TrimPrefix(c.text, "*")
	whole, err := strconv.Atoi(text) // Most are whole, and this is far quicker.
	x := float64(whole)
	if err != nil {
		x, err = c.sheet.Number(text)
	}
	switch {
	case err != nil:
		c.fail(err.Error())
	case x < least || x > most:
		c.fail(fmt.Sprintf("which is out of range; give a number from %.0f to %.0f", least, most))
	default:
		return x
	}
	return blank
}

// code reads a whole number. A blank is zero.
func (c cell) code(least, most float64) int {
	x := c.number(0, least, most)
	if x != math.Trunc(x) {
		c.fail("which is not whole; give a whole number")
	}
	return int(x)
}

// flag reads a switch, which a spreadsheet may have put in words.
func (c cell) flag() bool {
	switch strings.ToLower(c.text) {
	case "true", "yes":
		return true
	case "false", "no":
		return false
	}
	return c.code(0, 1) == 1
}

// required fails if the cell is blank in a row that is there.
func (c cell) required() cell {
	if c.row != nil && c.isBlank() {
		c.fail("but it is needed; fill it in")
	}
	return c
}
