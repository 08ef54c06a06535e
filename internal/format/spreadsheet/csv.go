package spreadsheet

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/osmnet/osmnet/internal/machine/memory"
)

// longestLine keeps a row of millions of empty cells from filling the memory.
const longestLine = 1 << 20

var errQuote = errors.New("put the whole cell in quotes, and double each quote within it")

// csvReadings returns the text as each separator divides it.
func csvReadings(ctx context.Context, text []byte) ([]*Sheet, error) {
	text = withLineFeeds(bytes.TrimSuffix(text, []byte("\x1a")))
	number := 0
	for line := range bytes.Lines(text) {
		if number++; len(line) > longestLine {
			return nil, fmt.Errorf("line %d is longer than the limit of %s; check that this is a CSV file", number, memory.Format(longestLine))
		}
	}
	var sheets []*Sheet
	for _, separator := range ",;\t|" {
		sheets = append(sheets, &Sheet{Separator: separator, rows: csvRows(ctx, text, separator)})
	}
	return sheets, nil
}

// withLineFeeds ends every line with a line feed alone, in place.
func withLineFeeds(text []byte) []byte {
	out := text[:0]
	for {
		line, rest, found := bytes.Cut(text, []byte("\r"))
		if out = append(out, line...); !found {
			return out
		}
		if !bytes.HasPrefix(rest, []byte("\n")) && !bytes.HasPrefix(rest, []byte("\r\n")) {
			out = append(out, '\n')
		}
		text = rest
	}
}

func csvRows(ctx context.Context, text []byte, separator rune) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		r := csv.NewReader(bytes.NewReader(text))
		r.Comma, r.FieldsPerRecord, r.TrimLeadingSpace = separator, -1, separator != '\t'
		for {
			cells, err := r.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			row := Row{Cells: cells}
			if parse, ok := errors.AsType[*csv.ParseError](err); ok {
				row.Line, err = parse.StartLine, fmt.Errorf("%w; %w", parse.Err, errQuote)
			} else {
				row.Line, _ = r.FieldPos(0)
				err = ctx.Err()
			}
			if !yield(row, err) {
				return
			}
		}
	}
}
