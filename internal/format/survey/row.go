package survey

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/internal/format/spreadsheet"
)

// A row reads typed values from its cells, and keeps the first error.
type row struct {
	*sheet
	cells  []string
	origin string
	err    error
}

func (r *row) failf(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

func (r *row) text(column string) string {
	if i, ok := r.columns[column]; ok && i < len(r.cells) {
		return strings.TrimSpace(r.cells[i])
	}
	return ""
}

func (r *row) has(column string) bool { return r.text(column) != "" }

// filled counts the values that are filled in.
func (r *row) filled() int {
	count := 0
	for _, column := range r.values {
		if r.has(column) {
			count++
		}
	}
	return count
}

// checkWidth catches a decimal comma that has split a number into two cells.
func (r *row) checkWidth() {
	if len(r.cells) <= len(r.header) || r.Separator == 0 {
		return
	}
	overflows := strings.TrimSpace(strings.Join(r.cells[len(r.header):], "")) != ""
	if overflows || r.Separator == ',' && r.filled() > 1 {
		r.failf("the row has %d cells and the header %d; put quotes around a cell that holds a %q", len(r.cells), len(r.header), r.Separator)
	}
}

var wholeNumber = regexp.MustCompile(`^([+-]?\d+)(?:[.,]0{1,2})?$`)

func (r *row) id(column string) int64 { return r.parseID(column, r.text(column)) }

func (r *row) parseID(column, text string) int64 {
	if match := wholeNumber.FindStringSubmatch(text); match != nil {
		if id, err := strconv.ParseInt(match[1], 10, 64); err == nil {
			return id
		}
	}
	r.failf("%s is %.40q, which is no id; write all its digits and nothing else, as in the template", column, r.text(column))
	return 0
}

func (r *row) flag(column string) bool {
	switch strings.ToLower(r.text(column)) {
	case "yes", "y", "true", "1", "add":
		return true
	case "no", "n", "false", "0", "remove":
		return false
	}
	r.failf("%s is %.40q; write yes or no", column, r.text(column))
	return false
}

// amount reads a number that may run into thousands.
func (r *row) amount(column string) float64 { return r.number(column, r.text(column), r.Number) }

// share reads a fraction, or a percentage with its sign.
func (r *row) share(column string) float64 {
	if text, ok := strings.CutSuffix(r.text(column), "%"); ok {
		// An exponent, unlike a division, gives the very number of the fraction.
		return r.number(column, strings.TrimSpace(text)+"e-2", spreadsheet.Decimal)
	}
	return r.decimal(column)
}

// decimal reads a number under a thousand, in which a comma can only be the decimal mark.
func (r *row) decimal(column string) float64 {
	return r.number(column, r.text(column), spreadsheet.Decimal)
}

func (r *row) number(column, text string, parse func(string) (float64, error)) float64 {
	x, err := parse(text)
	if err != nil {
		r.failf("%s is %.40q, %w", column, r.text(column), err)
	}
	return x
}
