package spreadsheet

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The errors of numbers follow words such as `flow is "many", `.
var (
	errNoNumber  = errors.New("which is no number; write one such as 0.5, with no unit")
	errAmbiguous = errors.New("where the mark may stand for thousands or for decimals; write the number without it, or with fewer decimals")
)

// Decimal reads a number with no mark between thousands, so that a comma or a
// point can only be the decimal mark. Its error follows the words `x is "text", `.
func Decimal(text string) (float64, error) {
	text = strings.Replace(strings.Replace(strings.TrimSpace(text), ",", ".", 1), "\u2212", "-", 1)
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.Trim(text, "0123456789+-.eE") != "" {
		return 0, errNoNumber
	}
	return x, nil
}

var groupedNumber = regexp.MustCompile(`^([+-]?[1-9]\d{0,2}((?:[.,'’ \x{a0}\x{202f}]\d{3})+))([.,]\d+)?$`)

// Number reads a number that may run into thousands, as [Decimal] does. One such
// as 1,200 is read only if the sheet leaves no doubt of its decimal mark.
func (s *Sheet) Number(text string) (float64, error) {
	digits, lone := ungroup(strings.TrimSpace(text))
	if lone == "" {
		return Decimal(digits)
	}
	if s.Separator == 0 && lone == "." && !strings.HasSuffix(digits, "0") { // as a workbook stores a number
		return Decimal(digits)
	}
	usual := map[rune]string{',': ".", ';': ","}[s.Separator]
	other := map[string]string{".": ",", ",": "."}[lone]
	switch marks := s.decimalMarks(); {
	case !marks[other] && usual != other && (usual == lone || marks[lone] && s.Separator != 0):
		return Decimal(digits)
	case !marks[lone] && usual != lone && marks[other] && s.Separator != 0:
		return Decimal(strings.Replace(digits, lone, "", 1))
	}
	return 0, errAmbiguous
}

// Readings returns the numbers that a text could stand for in one sheet or another.
func Readings(text string) (numbers []float64) {
	digits, lone := ungroup(strings.TrimSpace(text))
	for _, spelling := range slices.Compact([]string{digits, strings.Replace(digits, lone, "", 1)}) {
		if x, err := Decimal(spelling); err == nil {
			numbers = append(numbers, x)
		}
	}
	return numbers
}

// ungroup removes the marks between thousands. A lone point or comma before
// three digits could be either kind of mark: it is left in, and returned.
func ungroup(text string) (digits, lone string) {
	match := groupedNumber.FindStringSubmatch(text)
	if match == nil {
		return text, ""
	}
	whole, groups, decimals := match[1], []rune(match[2]), match[3]
	mark := string(groups[0])
	if last := string(groups[len(groups)-4]); last != mark && decimals == "" { // as in 1,234.567
		whole, decimals = whole[:len(whole)-3-len(last)], last+whole[len(whole)-3:]
	}
	switch {
	case len(groups) == 4 && decimals == "" && (mark == "." || mark == ","):
		return text, mark
	case strings.HasPrefix(decimals, mark):
		return text, ""
	}
	return strings.ReplaceAll(whole, mark, "") + decimals, ""
}

// decimalMarks returns those of the numbers that can be read in one way only.
func (s *Sheet) decimalMarks() map[string]bool {
	if s.marks != nil {
		return s.marks
	}
	s.marks = map[string]bool{}
	for row, err := range s.Rows() {
		if err != nil { // the caller's own pass will meet it
			break
		}
		for _, cell := range row.Cells {
			if !strings.ContainsAny(cell, ".,") {
				continue
			}
			digits, lone := ungroup(strings.Trim(cell, " %"))
			if _, err := Decimal(digits); err == nil && lone == "" {
				if i := strings.IndexAny(digits, ".,"); i >= 0 {
					s.marks[digits[i:i+1]] = true
				}
			}
		}
	}
	return s.marks
}
