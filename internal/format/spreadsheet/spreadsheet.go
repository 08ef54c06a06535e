// Package spreadsheet reads rows of cells as spreadsheets save them: CSV with
// any separator, decimal mark and encoding, or an .xlsx workbook.
package spreadsheet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/osmnet/osmnet/internal/format/textfile"
)

// mostTitleRows may stand above the header.
const mostTitleRows = 100

// ErrNoHeader is the error for a file in which no row is the header.
var ErrNoHeader = errors.New("no header row")

// A Row is the cells of one line. The last ones may be missing if they are empty.
type Row struct {
	// Line counts from 1.
	Line  int
	Cells []string
}

// A Sheet is a CSV file, or one sheet of a workbook.
type Sheet struct {
	Path string
	// SHA256 is the hash of the file.
	SHA256 string
	// Name is that of a workbook's sheet.
	Name string
	// Separator stands between the cells of a CSV file; it is 0 in a workbook.
	Separator rune
	Header    Row
	// Others names the workbook's later sheets that have such a header too.
	Others []string

	// rows may go on after an error in one row.
	rows iter.Seq2[Row, error]
	// marks are the decimal marks that its numbers show, once they have been looked for.
	marks map[string]bool
}

// Open reads a file, and finds the separator or the sheet under which one of the
// first rows is a header. Its errors name the file. The sheet's rows end in an
// error once ctx is done.
func Open(ctx context.Context, path string, isHeader func(cells []string) bool) (*Sheet, error) {
	f, err := textfile.Open(ctx, path, textfile.Spreadsheet)
	if errors.Is(err, textfile.ErrBinary) {
		return nil, fmt.Errorf("%w; save the sheet as CSV or .xlsx, with no password", err)
	}
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := f.ReadAll()
	if err != nil {
		return nil, err
	}
	hash, err := f.SHA256()
	if err != nil {
		return nil, err
	}
	readings := csvReadings
	if bytes.HasPrefix(data, []byte(textfile.ZipMagic)) {
		readings = workbookSheets
	}
	candidates, err := readings(ctx, data)
	if err != nil {
		return nil, f.Wrap(err)
	}
	var found *Sheet
	for _, s := range candidates {
		switch {
		case found == nil && s.findHeader(isHeader):
			found, s.Path, s.SHA256 = s, path, hash
		case found != nil && s.Name != "" && s.findHeader(isHeader):
			found.Others = append(found.Others, s.Name)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if found == nil {
		return nil, f.Wrap(ErrNoHeader)
	}
	return found, nil
}

func (s *Sheet) findHeader(isHeader func([]string) bool) bool {
	seen := 0
	for row, err := range s.rows {
		if err == nil && isHeader(row.Cells) {
			s.Header = row
			return true
		}
		if seen++; seen > mostTitleRows {
			break
		}
	}
	return false
}

// Rows visits the rows from the top, the header among them. It leaves out those
// with no cells, and titles that are not sound CSV. An error names its place,
// and is the last thing visited.
func (s *Sheet) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for row, err := range s.rows {
			switch {
			case err == nil:
				if !yield(row, nil) {
					return
				}
			case !errors.Is(err, errQuote) || row.Line > s.Header.Line:
				yield(row, fmt.Errorf("%s: %w", s.Place(row), err))
				return
			}
		}
	}
}

// Place names the file and the row, for a message.
func (s *Sheet) Place(row Row) string {
	if s.Name != "" {
		return fmt.Sprintf("%s, sheet %q, row %d", s.Path, s.Name, row.Line)
	}
	return fmt.Sprintf("%s, line %d", s.Path, row.Line)
}
