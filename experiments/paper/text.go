package paper

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/osmnet/osmnet/internal/present/table"
)

// lineWidth is that of the printed tables.
const lineWidth = 100

// leftToFiles names the columns that a terminal has no room for.
var leftToFiles = []string{"links", "ω", "upper", "box (W,S,E,N)"}

// writeText writes the tables for a terminal, with each note once, at the end.
func (s *Study) writeText(w io.Writer) error {
	var tables []*table.Table
	scaling, midtown := s.split()
	if len(scaling) > 0 {
		_, shown := scalingTables(scaling)
		tables = append(tables, shown)
	}
	if len(midtown) > 0 {
		_, shown := midtownTables(midtown)
		tables = append(tables, shown)
	}
	var notes []string
	for _, t := range append(tables, sourcesTable(s.Rows)) {
		if err := narrowed(t).WriteText(w); err != nil {
			return err
		}
		fmt.Fprintln(w)
		notes = append(notes, slices.DeleteFunc(t.Notes, func(note string) bool { return slices.Contains(notes, note) })...)
	}
	for _, note := range notes {
		fmt.Fprintln(w, wrap(note))
	}
	return nil
}

// narrowed returns a table without its notes and the columns of leftToFiles.
func narrowed(t *table.Table) *table.Table {
	narrow := &table.Table{Caption: t.Caption, Rows: make([][]table.Cell, len(t.Rows))}
	for j, column := range t.Columns {
		if slices.Contains(leftToFiles, column.Name) {
			continue
		}
		narrow.Columns = append(narrow.Columns, column)
		for i, row := range t.Rows {
			if j < len(row) {
				narrow.Rows[i] = append(narrow.Rows[i], row[j])
			}
		}
	}
	return narrow
}

// wrap breaks text into lines, and indents all but the first.
func wrap(text string) string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		switch last := len(lines) - 1; {
		case last < 0:
			lines = append(lines, word)
		case utf8.RuneCountInString(lines[last]+" "+word) > lineWidth:
			lines = append(lines, "  "+word)
		default:
			lines[last] += " " + word
		}
	}
	return strings.Join(lines, "\n")
}
