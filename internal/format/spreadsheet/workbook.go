package spreadsheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"path"
	"strconv"

	"github.com/thedatashed/xlsxreader"

	"github.com/osmnet/osmnet/internal/machine/memory"
)

const (
	// WorkbookLimit is the most bytes that a workbook may unpack to. A full sheet
	// of a million rows and a dozen columns takes half of it.
	WorkbookLimit = 1 << 30
	// workbookFootprint is the memory that reading takes for each of them.
	workbookFootprint = 8
	// mostCells counts the empty ones too, which take time but no room in the file.
	mostCells = 100_000_000
	// mostColumns is the format's own limit.
	mostColumns = 1 << 14
)

// workbookSheets returns the sheets of an .xlsx file. Numbers come with all their
// digits, however they are shown; dates and times come in the form of RFC 3339.
//
// The better known library, excelize, would add a quarter to the start-up of
// every command.
func workbookSheets(ctx context.Context, data []byte) ([]*Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	if err := checkParts(ctx, archive.File); err != nil {
		return nil, err
	}
	// Only a book that can be closed stops the goroutine that reads its rows.
	book, err := xlsxreader.OpenReaderZip(&zip.ReadCloser{Reader: zip.Reader{File: archive.File}})
	if err != nil {
		return nil, damaged(err)
	}
	defer book.Close() //nolint:errcheck // There is no file behind it.
	var sheets []*Sheet
	cells := 0
	for _, name := range book.Sheets {
		var rows []xlsxreader.Row
		for row := range book.ReadRows(name) {
			if cells += width(row); cells > mostCells {
				return nil, fmt.Errorf("the workbook spans more than the limit of %d cells; save the sheet as CSV", mostCells)
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			rows = append(rows, row)
		}
		sheets = append(sheets, &Sheet{Name: name, rows: workbookRows(ctx, rows)})
	}
	return sheets, nil
}

func workbookRows(ctx context.Context, rows []xlsxreader.Row) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for i, stored := range rows {
			row, err := Row{cmp.Or(stored.Index, i+1), make([]string, width(stored))}, cmp.Or(damaged(stored.Error), ctx.Err())
			for _, cell := range stored.Cells {
				if column := cell.ColumnIndex(); column >= 0 && column < len(row.Cells) {
					row.Cells[column] = cell.Value
				} else {
					err = damaged(errors.New("a cell has no sound address"))
				}
			}
			if !yield(row, err) {
				return
			}
		}
	}
}

func width(row xlsxreader.Row) int {
	columns := 0
	for _, cell := range row.Cells {
		columns = max(columns, min(cell.ColumnIndex()+1, mostColumns))
	}
	return columns
}

// checkParts can trust the archive's directory: no part is read past the size that it gives.
func checkParts(ctx context.Context, parts []*zip.File) error {
	size := 0.0
	for _, part := range parts {
		size += float64(part.UncompressedSize64)
	}
	if size > WorkbookLimit {
		return fmt.Errorf("the workbook unpacks to more than the limit of %s; save the sheet as CSV", memory.Format(WorkbookLimit))
	}
	if needed := size * workbookFootprint; !memory.Fits(needed) {
		return fmt.Errorf("%w: the workbook takes %s to read; save the sheet as CSV", memory.ErrShort, memory.Format(needed))
	}
	for _, part := range parts {
		if folder := path.Dir(part.Name); path.Ext(part.Name) == ".xml" && (folder == "xl" || folder == "xl/worksheets") {
			if err := checkXML(ctx, part); err != nil {
				return cmp.Or(ctx.Err(), damaged(err))
			}
		}
	}
	return nil
}

// checkXML finds what the library does not: it takes a damaged sheet to end
// early, and trusts the count of the shared strings and the indices into them.
func checkXML(ctx context.Context, part *zip.File) error {
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer r.Close() //nolint:errcheck // It was only read.
	isIndex := false
	for d := xml.NewDecoder(r); ctx.Err() == nil; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		switch token := token.(type) {
		case nil:
			return err
		case xml.StartElement:
			if count, _ := strconv.Atoi(attribute(token, "count")); count < 0 || count > mostCells/4 {
				return fmt.Errorf("it declares %d of something", count)
			}
			if token.Name.Local == "c" {
				isIndex = attribute(token, "t") == "s"
			}
		case xml.CharData:
			if isIndex && bytes.HasPrefix(token, []byte("-")) {
				return errors.New("a cell's text is missing")
			}
		case xml.EndElement:
			isIndex = isIndex && token.Name.Local != "c"
		}
	}
	return ctx.Err()
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func damaged(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("this is no sound .xlsx workbook (%.100q); save the sheet again, as CSV or .xlsx", err.Error())
}
