package survey

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/osmnet/osmnet/internal/format/spreadsheet"
	"github.com/osmnet/osmnet/internal/machine/memory"
	"github.com/osmnet/osmnet/internal/present/hint"
)

// A layout describes the columns of one kind of file.
type layout struct {
	// keys lists sets of columns; the header must have all of one set.
	keys [][]string
	// values are the columns to fill in, of which it must have one.
	values []string
	// unit is that of the values, if their names may leave a doubt.
	unit string
	// aliases gives other names that columns go by.
	aliases map[string]string
	// synonyms serve published files, which may have several columns that could
	// be the one. The first of them that the header has stands for it.
	synonyms map[string][]string
}

// A sheet is the rows under a header.
type sheet struct {
	layout
	*spreadsheet.Sheet
	header []string
	// columns gives the position of each name in the header.
	columns map[string]int
}

func openSheet(ctx context.Context, path string, l layout) (*sheet, error) {
	file, err := spreadsheet.Open(ctx, path, func(cells []string) bool { return l.isHeader(l.columnNames(cells)) })
	if errors.Is(err, spreadsheet.ErrNoHeader) {
		return nil, l.missingHeader(path)
	}
	if err != nil {
		return nil, err
	}
	s := &sheet{l, file, l.columnNames(file.Header.Cells), map[string]int{}}
	for i, name := range slices.Backward(s.header) {
		s.columns[name] = i
	}
	return s, s.checkHeader()
}

func (l layout) missingHeader(path string) error {
	var keys []string
	for _, set := range l.keys {
		keys = append(keys, strings.Join(set, " and "))
	}
	return fmt.Errorf("%s: no header row names the columns %s, and %s; add one, or start from a file of \"osmnet build --templates\"",
		path, strings.Join(keys, " or "), strings.TrimSpace(strings.Join(l.values, " or ")+" "+l.unit))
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
	for name, synonyms := range l.synonyms {
		for _, synonym := range synonyms {
			if i := slices.Index(names, synonym); i >= 0 && !slices.Contains(names, name) {
				names[i] = name
			}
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
			return fmt.Errorf("%s: two columns mean %s; remove or rename one", s.Place(s.Header), name)
		}
	}
	return nil
}

// unread tells of columns that look like a mistyped one to fill in, and of other sheets.
func (s *sheet) unread() (warnings []string) {
	missing := slices.DeleteFunc(slices.Clone(s.values), func(name string) bool { return slices.Contains(s.header, name) })
	for i, name := range s.header {
		if meant, near := hint.Nearest(name, s.values); near && s.columns[name] == i && slices.Contains(missing, meant) {
			warnings = append(warnings, fmt.Sprintf("%s: the column %q is not read; did you mean %q?", s.Path, name, meant))
		}
	}
	if len(s.Others) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: only the sheet %q is read, not %q; put all rows on one sheet", s.Path, s.Name, s.Others[0]))
	}
	return warnings
}

// each visits the rows, and counts those in which something is filled in.
func (s *sheet) each(visit func(*row)) (count int, _ error) {
	const bytesPerRow = 300 // of a record and its origin, in a list that grows
	rows := 0
	for line, err := range s.Rows() {
		if err != nil {
			return 0, err
		}
		if line.Line <= s.Header.Line || strings.HasPrefix(line.Cells[0], "# ") { // a comment, unlike a spreadsheet's #REF!
			continue
		}
		r := &row{sheet: s, cells: line.Cells, origin: s.Place(line)}
		rows++
		r.err = memory.CheckGrowth(rows, bytesPerRow)
		if r.checkWidth(); r.err == nil {
			visit(r)
			count += min(r.filled(), 1)
		}
		if r.err != nil {
			return 0, fmt.Errorf("%s: %w", r.origin, r.err)
		}
	}
	return count, nil
}
