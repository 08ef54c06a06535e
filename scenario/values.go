package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/osmnet/osmnet/internal/present/hint"
)

// A value is a field of [Options] seen as text.
type value interface {
	fmt.Stringer
	set(text string) error
	// check reports whether the field is within its range.
	check() error
}

type interval struct{ least, most float64 }

type numberValue struct {
	field *float64
	interval
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func (v numberValue) String() string { return formatNumber(*v.field) }

func (v numberValue) set(text string) (err error) {
	if *v.field, err = strconv.ParseFloat(text, 64); err != nil {
		return fmt.Errorf("%q is not a number; write one such as 1.5, with no unit", text)
	}
	return nil
}

func (v numberValue) check() error {
	if x := *v.field; x >= v.least && x <= v.most {
		return nil
	}
	return fmt.Errorf("%g is out of range; use a number from %s to %s", *v.field, formatNumber(v.least), formatNumber(v.most))
}

type seedValue struct{ field *uint64 }

func (v seedValue) String() string { return strconv.FormatUint(*v.field, 10) }

func (v seedValue) set(text string) (err error) {
	if *v.field, err = strconv.ParseUint(text, 10, 64); err != nil {
		return fmt.Errorf("%q is not a seed; use a whole number, 0 or more", text)
	}
	return nil
}

func (seedValue) check() error { return nil }

type switchValue struct{ field *bool }

func (v switchValue) String() string { return strconv.FormatBool(*v.field) }

func (v switchValue) set(text string) error {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		*v.field = true
	case "false", "no", "off", "0":
		*v.field = false
	default:
		return fmt.Errorf("%q is neither true nor false", text)
	}
	return nil
}

func (switchValue) check() error { return nil }

type choiceValue[T ~string] struct {
	field *T
	valid []string
}

func choice[T ~string](field *T, valid ...T) value {
	v := choiceValue[T]{field: field}
	for _, name := range valid {
		v.valid = append(v.valid, string(name))
	}
	return v
}

func (v choiceValue[T]) String() string { return string(*v.field) }

func (v choiceValue[T]) set(text string) error {
	*v.field = T(strings.ToLower(text))
	return nil
}

func (v choiceValue[T]) check() error {
	if slices.Contains(v.valid, v.String()) {
		return nil
	}
	return fmt.Errorf("unknown value %q; %s", v, hint.Cure(v.String(), v.valid))
}
