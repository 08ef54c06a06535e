package table

import (
	"cmp"
	"encoding/csv"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// WriteCSV writes a line of column names and then the rows, with numbers at
// full precision and text passed through [GuardCSV].
func (t *Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	record := make([]string, len(t.Columns))
	for j, column := range t.Columns {
		record[j] = GuardCSV(cmp.Or(column.Name, column.Title))
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for _, row := range t.Rows {
		for j := range record {
			cell := cellAt(row, j)
			record[j] = cmp.Or(cell.exact, GuardCSV(cell.shown))
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// GuardCSV puts an apostrophe before text that a spreadsheet would run as a
// formula, and before each such piece after a semicolon, a tab or a line end,
// where spreadsheets may also split. It is not for numbers, whose minus sign
// must stay first, and it leaves quoting to encoding/csv.
func GuardCSV(text string) string {
	var guarded strings.Builder
	for text != "" {
		if needsGuard(text) {
			guarded.WriteByte('\'')
		}
		end := len(text)
		if i := strings.IndexAny(text, ";\t\r\n"); i >= 0 {
			end = i + 1
		}
		guarded.WriteString(text[:end])
		text = text[end:]
	}
	return guarded.String()
}

// needsGuard looks past apostrophes so that no two texts are guarded alike, and past
// spaces and quotes because spreadsheets may trim them.
func needsGuard(text string) bool {
	text = strings.TrimLeftFunc(text, func(r rune) bool {
		return r == '\'' || r == '"' || unicode.IsSpace(r) && r != '\t' && r != '\r'
	})
	first, _ := utf8.DecodeRuneInString(text)
	return strings.ContainsRune("=+-@\t\r＝＋－＠", first)
}
