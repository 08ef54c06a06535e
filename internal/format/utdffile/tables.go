package utdffile

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/spreadsheet"
)

const (
	// mostCells bounds the memory. A city of 200 signals has a hundredth of it.
	mostCells  = 20_000_000
	writeAgain = "write the whole model again as one combined UTDF file"
)

// ErrOtherFormat is the error for text without any header row of the format.
var ErrOtherFormat = errors.New("is no UTDF file")

// tables holds the rows of a file by section, node and record.
type tables struct {
	sheet   *spreadsheet.Sheet
	rows    map[section]map[int]map[string]*row
	unknown map[string]bool
	// keys remembers the [key] of each name.
	keys map[string]string
	// err is the first fault that was found in a cell.
	err error
}

type row struct {
	spreadsheet.Row
	*block
	// earlier is the same record in an earlier block, which this one overrides.
	earlier *row
}

// A block is one occurrence of a section.
type block struct {
	section section
	// columns is nil until the header has been read.
	columns map[string]int
	width   int
}

// isHeader reports whether a row names the columns of a section.
func isHeader(cells []string) bool {
	if len(cells) < 2 {
		return false
	}
	first, second := key(cells[0]), key(cells[1])
	return first == "recordname" && (second == "data" || second == "intid") || first == "intid" && second == "type"
}

func readTables(ctx context.Context, path string) (*tables, error) {
	sheet, err := spreadsheet.Open(ctx, path, isHeader)
	if errors.Is(err, spreadsheet.ErrNoHeader) {
		return nil, fmt.Errorf("%s %w; %s", path, ErrOtherFormat, writeAgain)
	}
	if err != nil {
		return nil, err
	}
	t := &tables{sheet: sheet, rows: map[section]map[int]map[string]*row{}, unknown: map[string]bool{}, keys: map[string]string{}}
	var b *block
	cells := 0
	for r, err := range sheet.Rows() {
		if err != nil {
			return nil, err
		}
		switch r.Cells = trimmed(r.Cells); {
		case len(r.Cells) == 0:
		case strings.HasPrefix(r.Cells[0], "[") && strings.HasSuffix(r.Cells[0], "]"):
			b = t.open(r.Cells[0])
		case b == nil:
		case isHeader(r.Cells):
			t.readHeader(b, r.Cells)
		case b.columns != nil:
			t.add(b, r)
		}
		if cells += len(r.Cells); cells > mostCells {
			return nil, fmt.Errorf("%s has more than %d cells, the limit for a UTDF file; write a part of the model", path, mostCells)
		}
	}
	return t, t.complete()
}

func trimmed(cells []string) []string {
	end := 0
	for i := range cells {
		if cells[i] = strings.TrimSpace(cells[i]); cells[i] != "" {
			end = i + 1
		}
	}
	return cells[:end]
}

func (t *tables) complete() error {
	var lacking []string
	for _, s := range sections {
		if len(t.rows[s]) == 0 {
			lacking = append(lacking, "["+string(s)+"]")
		}
	}
	if t.err == nil && len(lacking) > 0 {
		return fmt.Errorf("%s has no records under %s; %s", t.sheet.Path, strings.Join(lacking, " or "), writeAgain)
	}
	return t.err
}

// open starts a section. It returns nil for one that the format does not have.
func (t *tables) open(title string) *block {
	for _, s := range sections {
		if strings.EqualFold(strings.Trim(title, "[ ]"), string(s)) {
			if t.rows[s] == nil {
				t.rows[s] = map[int]map[string]*row{}
			}
			return &block{section: s}
		}
	}
	t.unknown[fmt.Sprintf("section %.40q", title)] = true
	return nil
}

func (t *tables) readHeader(b *block, cells []string) {
	known := schemas[b.section].columnPattern()
	// Rows that were read keep the columns that they were read under.
	if b.columns != nil {
		t.failAt(spreadsheet.Row{}, "[%s] has two header rows; put the name of its section, in brackets, above each", b.section)
	}
	b.columns, b.width = map[string]int{}, len(cells)
	for i, name := range cells {
		name = strings.ToUpper(name)
		if _, repeated := b.columns[name]; repeated && name != "" {
			t.failAt(spreadsheet.Row{}, "[%s] has two columns %.40q; remove one", b.section, name)
		}
		if b.columns[name] = i; !known.MatchString(name) && name != "" && name != "RECORDNAME" && name != "INTID" {
			t.unknown[fmt.Sprintf("column %.40q of [%s]", name, b.section)] = true
			delete(b.columns, name)
		}
	}
}

func (t *tables) add(b *block, r spreadsheet.Row) {
	record := ""
	if b.section != nodes {
		if record = t.key(r.Cells[0]); !lists(schemas[b.section].used, record) {
			if !lists(schemas[b.section].idle, record) {
				t.unknown[fmt.Sprintf("record %.40q of [%s]", r.Cells[0], b.section)] = true
			}
			return
		}
	}
	r.Cells = slices.Clone(r.Cells) // Lets go of the padding.
	added, id := &row{Row: r, block: b}, 0
	if b.section != network {
		c := t.cellOf(added, "INTID")
		if id = c.code(0, largest); id == 0 {
			c.fail("but nodes count from 1; give the node's number")
		}
	}
	if t.rows[b.section][id] == nil {
		t.rows[b.section][id] = map[string]*row{}
	}
	switch added.earlier = t.rows[b.section][id][record]; {
	case added.earlier != nil && added.earlier.block == b && !slices.Equal(added.earlier.Cells, r.Cells):
		t.failAt(r, "this record is on line %d too, with other values; remove one", added.earlier.Line)
	case len(r.Cells) > b.width && record != "" && record != "name": // Synchro does not quote the commas in a name.
		t.failAt(r, "the row has more cells than the header of [%s]; remove the rest, or put a cell that holds a separator in quotes", b.section)
	}
	t.rows[b.section][id][record] = added
}

func (t *tables) key(record string) string {
	k, known := t.keys[record]
	if !known {
		k = key(record)
		t.keys[record] = k
	}
	return k
}

// failAt keeps the first fault. The zero row stands for the whole file.
func (t *tables) failAt(r spreadsheet.Row, format string, args ...any) {
	if t.err != nil {
		return
	}
	place := t.sheet.Path
	if r.Line > 0 {
		place = t.sheet.Place(r)
	}
	t.err = fmt.Errorf("%s: %s", place, fmt.Sprintf(format, args...))
}

func (t *tables) ids(s section) []int { return slices.Sorted(maps.Keys(t.rows[s])) }

func (t *tables) has(s section, id int) bool { return t.rows[s][id] != nil }
