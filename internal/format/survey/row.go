package survey

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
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
	if i := slices.Index(r.header, column); i >= 0 && i < len(r.cells) {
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
	if len(r.cells) <= len(r.header) {
		return
	}
	overflows := strings.TrimSpace(strings.Join(r.cells[len(r.header):], "")) != ""
	if overflows || r.delimiter == ',' && r.filled() > 1 {
		r.failf("the row has %d cells and the header %d; put quotes around a cell that holds a %q", len(r.cells), len(r.header), r.delimiter)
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
	r.failf("%s is %q, which is no id; write all its digits and nothing else, as in the template", column, r.text(column))
	return 0
}

func (r *row) flag(column string) bool {
	switch strings.ToLower(r.text(column)) {
	case "yes", "y", "true", "1", "add":
		return true
	case "no", "n", "false", "0", "remove":
		return false
	}
	r.failf("%s is %q; write yes or no", column, r.text(column))
	return false
}

// amount reads a number that may run into thousands.
func (r *row) amount(column string) float64 {
	text, err := ungroup(r.text(column), r.delimiter)
	if err != nil {
		r.failf("%s is %q, %w", column, r.text(column), err)
	}
	return r.parseDecimal(column, text)
}

// share reads a fraction, or a percentage with its sign.
func (r *row) share(column string) float64 {
	if text, ok := strings.CutSuffix(r.text(column), "%"); ok {
		// An exponent, unlike a division, gives the very number of the fraction.
		return r.parseDecimal(column, strings.TrimSpace(text)+"e-2")
	}
	return r.decimal(column)
}

// decimal reads a number under a thousand, in which a comma can only be the decimal mark.
func (r *row) decimal(column string) float64 { return r.parseDecimal(column, r.text(column)) }

var decimalNumber = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

func (r *row) parseDecimal(column, text string) float64 {
	text = strings.NewReplacer(",", ".", "\u2212", "-").Replace(text)
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !decimalNumber.MatchString(text) {
		r.failf("%s is %q, which is no number; write one such as 0.5, with no unit", column, r.text(column))
	}
	return x
}

var groupedNumber = regexp.MustCompile(`^([1-9]\d{0,2}((?:[.,'’ \x{a0}\x{202f}]\d{3})+))([.,]\d+)?$`)

// ungroup removes the marks between thousands. A lone point or comma before
// three digits is the decimal mark if it is the one that goes with the
// delimiter; otherwise it could be either.
func ungroup(text string, delimiter rune) (string, error) {
	match := groupedNumber.FindStringSubmatch(text)
	if match == nil {
		return text, nil
	}
	whole, groups, decimals := match[1], []rune(match[2]), match[3]
	mark := string(groups[0])
	if last := string(groups[len(groups)-4]); last != mark && decimals == "" { // as in 1,234.567
		whole, decimals = whole[:len(whole)-3-len(last)], last+whole[len(whole)-3:]
	}
	switch isLone := len(groups) == 4 && decimals == "" && (mark == "." || mark == ","); {
	case isLone && mark == map[rune]string{',': ".", ';': ","}[delimiter], strings.HasPrefix(decimals, mark):
		return text, nil
	case isLone:
		return "", errors.New("where the mark may stand for thousands or for decimals; write the number without it, or with fewer decimals")
	}
	return strings.ReplaceAll(whole, mark, "") + decimals, nil
}
