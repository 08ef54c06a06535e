package utdffile

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/internal/format/textfile"
)

// Write writes the file with the edits. Every other byte is the one that is
// stored, under any compression.
func (e *Edits) Write(w io.Writer) error {
	stored, err := e.file.stored()
	if err != nil {
		return err
	}
	units := unitsOf(stored)
	text, style := units.narrow(stored), e.file.style()
	var out bytes.Buffer
	copied := 0 // in units
	for line, start := 1, 0; start < len(text); line++ {
		end, next := lineEnd(text, start)
		for _, i := range slices.Sorted(maps.Keys(e.lines[line])) {
			from, to, cell := style.replace(text[start:end], i, e.lines[line][i])
			out.Write(stored[copied*units.size : (start+from)*units.size])
			out.Write(units.widen(cell))
			copied = start + to
		}
		start = next
	}
	out.Write(stored[copied*units.size:])
	_, err = out.WriteTo(w)
	return err
}

// stored reads the file again, without decoding it.
func (f *File) stored() ([]byte, error) {
	if f.sheet.Separator == 0 {
		return nil, fmt.Errorf("%s is a workbook, and only text can be rewritten; save it as CSV, and import that", f.Path)
	}
	if info, err := os.Stat(f.Path); err != nil || !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s cannot be read twice; name a file on disk", f.Path)
	}
	data, err := os.ReadFile(f.Path)
	if err != nil {
		return nil, textfile.OpenError(f.Path, err)
	}
	if sum := sha256.Sum256(data); hex.EncodeToString(sum[:]) != f.SHA256 {
		return nil, fmt.Errorf("%s changed while it was read; try again", f.Path)
	}
	content, err := textfile.Unpack(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(content)
}

// units describes an encoding as far as ASCII goes: a character takes size
// bytes, all zero but the one at low.
type units struct{ size, low int }

// unitsOf finds the encoding under which the text has a section.
func unitsOf(stored []byte) units {
	for _, u := range []units{{2, 0}, {2, 1}, {4, 0}, {4, 3}} {
		if bytes.IndexByte(stored, 0) >= 0 && bytes.Contains(bytes.ToUpper(u.narrow(stored)), []byte("INTID")) {
			return u
		}
	}
	return units{1, 0}
}

// narrow returns a byte for each unit: its character if that is ASCII.
func (u units) narrow(stored []byte) []byte {
	if u.size == 1 {
		return stored
	}
	text := make([]byte, len(stored)/u.size)
	for i := range text {
		unit := stored[i*u.size:][:u.size]
		if text[i] = unit[u.low]; bytes.Count(unit, []byte{0}) != u.size-1 || text[i] > '~' {
			text[i] = '?'
		}
	}
	return text
}

func (u units) widen(ascii string) []byte {
	stored := make([]byte, len(ascii)*u.size)
	for i := range len(ascii) {
		stored[i*u.size+u.low] = ascii[i]
	}
	return stored
}

// lineEnd returns where a line ends and the next starts, as package spreadsheet counts lines.
func lineEnd(text []byte, start int) (end, next int) {
	length := bytes.IndexAny(text[start:], "\r\n")
	if length < 0 {
		return len(text), len(text)
	}
	end = start + length
	for _, ending := range []string{"\r\r\n", "\r\n"} {
		if bytes.HasPrefix(text[end:], []byte(ending)) {
			return end, end + len(ending)
		}
	}
	return end, end + 1
}

// A style is how a file writes its numbers.
type style struct{ separator, mark byte }

// style takes the decimal mark from the timing, or else from the separator.
func (f *File) style() style {
	s := style{byte(f.sheet.Separator), '.'} //nolint:gosec // Every separator is ASCII.
	var points, commas bool
	for _, name := range []section{network, timeplans, phases} {
		for _, records := range f.rows[name] {
			for _, r := range records {
				values := strings.Join(r.Cells[1:], "")
				points, commas = points || strings.Contains(values, "."), commas || strings.Contains(values, ",")
			}
		}
	}
	if commas || s.separator == ';' && !points {
		s.mark = ','
	}
	return s
}

// replace returns the part of a line that holds the value of a cell, and what
// takes its place. Quotes, spaces and a written zero decimal stay.
func (s style) replace(line []byte, position int, value float64) (from, to int, cell string) {
	isQuoted := false
	for ; to < len(line) && (position > 0 || isQuoted || line[to] != s.separator); to++ {
		if line[to] == '"' {
			isQuoted = !isQuoted
		} else if line[to] == s.separator && !isQuoted {
			position, from = position-1, to+1
		}
	}
	whole := line[from:to]
	old := bytes.Trim(whole, "\" \t*\x1a")
	from += bytes.Index(whole, old)
	if cell = strconv.FormatFloat(value, 'f', -1, 64); !strings.Contains(cell, ".") && bytes.IndexByte(old, s.mark) >= 0 {
		cell += ".0"
	}
	cell = strings.Replace(cell, ".", string(s.mark), 1)
	if strings.IndexByte(cell, s.separator) >= 0 && !bytes.Contains(whole, []byte(`"`)) {
		return to - len(whole), to, `"` + cell + `"`
	}
	return from, from + len(old), cell
}
