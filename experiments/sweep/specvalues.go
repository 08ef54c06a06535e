package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/internal/present/hint"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// A valueError tells which value of a list is at fault.
type valueError struct {
	error
	index int
}

func setList[T comparable](list *[]T, values []string, parse func(string) ([]T, error)) error {
	var all []T
	seen := map[T]bool{}
	for i, text := range values {
		parsed, err := parse(strings.TrimSpace(text))
		if err != nil {
			return valueError{err, i}
		}
		if len(all)+len(parsed) > mostCases {
			return valueError{fmt.Errorf("the list has over %d values; shorten it", mostCases), i}
		}
		for _, value := range parsed {
			if seen[value] {
				return valueError{fmt.Errorf("%v is given twice; keep one", value), i}
			}
			seen[value] = true
		}
		all = append(all, parsed...)
	}
	*list = all
	return nil
}

func single[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		value, err := parse(text)
		return []T{value}, err
	}
}

func setOne[T any](target *T, values []string, parse func(string) (T, error)) (err error) {
	if len(values) != 1 {
		return errors.New("this key takes one value, not a list")
	}
	*target, err = parse(strings.TrimSpace(values[0]))
	return err
}

func parseText(text string) (string, error) {
	if text == "" {
		return "", errors.New("the text is empty; give some")
	}
	return text, nil
}

// notA words the error for a value of the wrong kind.
func notA(kind, text string) error {
	if hasLeadingZero(text) {
		return fmt.Errorf("%q is not %s; write thousands without a comma", text, kind)
	}
	if strings.ContainsAny(text, ", ") {
		return fmt.Errorf("%q is not %s; write several values as [1, 2], and decimals with a point", text, kind)
	}
	return fmt.Errorf("%q is not %s", text, kind)
}

// hasLeadingZero spots what is most likely the rest of a number like 1,000.
func hasLeadingZero(text string) bool { return len(text) > 1 && text[0] == '0' && text[1] != '.' }

func parseCount(text string) (int, error) {
	if n, err := strconv.Atoi(text); err == nil && n > 0 && !hasLeadingZero(text) {
		return n, nil
	}
	return 0, notA("a whole number above 0, such as 1500", text)
}

// optionNumber returns the parser of a number that scenario accepts for an option.
func optionNumber(name string) func(string) (float64, error) {
	return func(text string) (float64, error) {
		number, err := strconv.ParseFloat(text, 64)
		if err != nil || hasLeadingZero(text) {
			return 0, notA("a number", text)
		}
		return number, checkOption(name, text)
	}
}

// checkOption returns what scenario has against a value, without the name of
// the flag, for which the caller puts that of the key.
func checkOption(name, text string) error {
	options := scenario.PaperOptions()
	err := options.Set(name, text)
	return cmp.Or(errors.Unwrap(err), err)
}

func parseRadius(text string) (float64, error) {
	metres, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a number; give metres, with no unit", text)
	}
	return metres, osmimport.Circle{Radius: metres}.Validate()
}

func parsePreset(name string) (string, error) {
	_, err := scenario.Preset(name)
	return name, err
}

func parseMethod(name string) (osmnet.Method, error) {
	method := cmp.Or(osmnet.Method(name), osmnet.LowRank)
	return method, osmnet.Settings{Method: method}.Validate()
}

func parseOptimization(name string) (string, error) {
	if valid := []string{optimizeOffsets, optimizeRefine, optimizeRetime}; !slices.Contains(valid, name) {
		return "", fmt.Errorf("unknown value %q; %s", name, hint.Cure(name, valid))
	}
	return name, nil
}

func parseColumn(name string) (string, error) {
	_, err := findColumn(name)
	return name, err
}

// parseSeeds reads a seed, or a range such as 1..20.
func parseSeeds(text string) ([]uint64, error) {
	from, to, isRange := strings.Cut(text, "..")
	if !isRange {
		to = from
	}
	first, firstErr := strconv.ParseUint(from, 10, 64)
	last, lastErr := strconv.ParseUint(to, 10, 64)
	if firstErr != nil || lastErr != nil || last < first || last-first >= mostCases {
		return nil, notA("a whole number, or a range such as 1..20", text)
	}
	seeds := make([]uint64, last-first+1)
	for i := range seeds {
		seeds[i] = first + uint64(i)
	}
	return seeds, nil
}

func parseTolerance(text string) (float64, error) {
	if tol, err := strconv.ParseFloat(text, 64); err == nil && tol > 0 && tol < 1 {
		return tol, nil
	}
	return 0, notA("a number between 0 and 1, such as 1e-5", text)
}

func parseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on":
		return true, nil
	case "false", "no", "off":
		return false, nil
	}
	return false, notA("true or false", text)
}

// parseDuration takes a bare number for seconds.
func parseDuration(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(text)
	if seconds, numberErr := strconv.ParseFloat(text, 64); numberErr == nil && math.Abs(seconds) < 1e9 {
		limit, err = time.Duration(seconds*float64(time.Second)), nil
	}
	if err != nil || limit < 0 {
		return 0, notA("a time such as 30s or 5m", text)
	}
	return limit, nil
}
