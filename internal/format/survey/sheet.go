package survey

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/internal/present/hint"
)

// A layout describes the columns of one kind of file.
type layout struct {
	// keys lists sets of columns; the header must have all of one set.
	keys [][]string
	// values are the columns to fill in, of which it must have one.
	values []string
	// aliases gives other names that columns go by.
	aliases map[string]string
}

// A sheet is the rows under a header, whatever the spreadsheet that saved them.
type sheet struct {
	layout
	path      string
	reader    *csv.Reader
	header    []string
	delimiter rune
}

// decode returns text as UTF-8 with line feeds. A legacy code page will do,
// since it can garble only the street names, which are not read.
func decode(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, errors.New("this is a workbook; save the sheet as CSV")
	}
	text, err := textfile.Decode(data)
	if err != nil {
		if errors.Is(err, textfile.ErrBinary) || bytes.IndexByte(data, 0) >= 0 {
			return nil, fmt.Errorf("%w; save the sheet as CSV", err)
		}
		text = bytes.ToValidUTF8(data, []byte("\uFFFD"))
	}
	return []byte(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(strings.TrimSuffix(string(text), "\x1a"))), nil
}

// openSheet finds the delimiter and the header, below any title rows.
func openSheet(path string, data []byte, l layout) (*sheet, error) {
	text, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	const mostTitleRows = 100
	for _, delimiter := range ",;\t|" {
		s := &sheet{layout: l, path: path, reader: csv.NewReader(bytes.NewReader(text)), delimiter: delimiter}
		s.reader.Comma, s.reader.FieldsPerRecord, s.reader.TrimLeadingSpace = delimiter, -1, delimiter != '\t'
		for range mostTitleRows {
			cells, err := s.reader.Read()
			if errors.Is(err, io.EOF) {
				break
			}
			if s.header = l.columnNames(cells); err == nil && l.isHeader(s.header) {
				return s, s.checkHeader()
			}
		}
	}
	var keys []string
	for _, set := range l.keys {
		keys = append(keys, strings.Join(set, " and "))
	}
	return nil, fmt.Errorf("%s: no header row names the columns %s, and %s; add one, or start from a file of \"osmnet build --templates\"",
		path, strings.Join(keys, " or "), strings.Join(l.values, " or "))
}

// columnNames reads "Flow (vph)" as flow_vph.
func (l layout) columnNames(cells []string) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		names[i] = strings.Join(words, "_")
		if name, ok := l.aliases[names[i]]; ok {
			names[i] = name
		}
	}
	return names
}

func (l layout) isHeader(names []string) bool {
	has := func(name string) bool { return slices.Contains(names, name) }
	hasAll := func(set []string) bool {
		return !slices.ContainsFunc(set, func(name string) bool { return !has(name) })
	}
	return slices.ContainsFunc(l.keys, hasAll) && slices.ContainsFunc(l.values, has)
}

func (s *sheet) checkHeader() error {
	for _, name := range slices.Concat(slices.Concat(s.keys...), s.values) {
		if i := slices.Index(s.header, name); i >= 0 && slices.Contains(s.header[i+1:], name) {
			return fmt.Errorf("%s: two columns mean %s; remove or rename one", s.origin(), name)
		}
	}
	return nil
}

// nearMisses tells of columns that look like a mistyped one to fill in.
func (s *sheet) nearMisses() (warnings []string) {
	for _, name := range s.header {
		if meant, near := hint.Nearest(name, s.values); near && !slices.Contains(s.header, meant) {
			warnings = append(warnings, fmt.Sprintf("%s: the column %q is not read; did you mean %q?", s.path, name, meant))
		}
	}
	return warnings
}

// origin names the line of the row last read.
func (s *sheet) origin() string {
	line, _ := s.reader.FieldPos(0)
	return fmt.Sprintf("%s, line %d", s.path, line)
}

// each visits the rows in which something is filled in, and counts them.
func (s *sheet) each(visit func(*row)) (int, error) {
	for count := 0; ; {
		cells, err := s.reader.Read()
		if errors.Is(err, io.EOF) {
			return count, nil
		}
		if parse, ok := errors.AsType[*csv.ParseError](err); ok {
			return 0, fmt.Errorf("%s, line %d: %w; put the whole cell in quotes, and double each quote within it", s.path, parse.StartLine, parse.Err)
		}
		r := &row{sheet: s, cells: cells, origin: s.origin()}
		if strings.HasPrefix(cells[0], "# ") { // a comment, unlike a spreadsheet's #REF!
			continue
		}
		if r.checkWidth(); r.err == nil && r.filled() > 0 {
			visit(r)
			count++
		}
		if r.err != nil {
			return 0, fmt.Errorf("%s: %w", r.origin, r.err)
		}
	}
}
