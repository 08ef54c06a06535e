// Package jsonfile reads and writes the project's JSON files: one object, with
// a format name, a version, and long lists that have one record a line.
//
// It is kept in place of a general library because on one core it reads three
// to four times as fast as go-json-experiment (BenchmarkUnmarshal), and a list's
// lines are read and written in parallel. Its errors also suit a person who edits
// by hand, with a line and a cure for every missing, mistyped or repeated key.
//
// Struct fields take their keys from json tags. A field must be present unless
// it is tagged omitempty, omitzero, or one of these:
//
//	file:"optional"  absent or null, it is left at zero
//	file:"nullable"  absent or null, a float64 is NaN and an int64 is [NullInt]
//
// A key that starts with an underscore is a comment.
package jsonfile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"
	"unicode/utf8"

	"github.com/osmnet/osmnet/internal/format/textfile"
)

// NullInt stands for null in a nullable integer field.
const NullInt = math.MinInt64

// A Format is what the keys "format" and "version" of a file say.
type Format struct {
	Name    string `json:"format"`
	Version int    `json:"version"`
}

// A FormatError reports a JSON file of another format than the one wanted.
type FormatError struct {
	// Found is empty where the file names no format.
	Found string
	Want  Format
}

func (e *FormatError) Error() string {
	if e.Found == "" {
		return fmt.Sprintf(`the key "format" is missing; a file of this kind starts with {"format": %q, "version": %d,`, e.Want.Name, e.Want.Version)
	}
	return fmt.Sprintf("the format is %q; give a file whose format is %q", e.Found, e.Want.Name)
}

// Unmarshal reads UTF-8 text into the zero struct that target points to, which
// keeps no reference to text. It accepts versions up to that of format.
func Unmarshal(text []byte, format Format, target any) error {
	value := reflect.ValueOf(target).Elem()
	err := checkFormat(text, format)
	if err == nil {
		d := &decoder{scanner: scanner{text: text}}
		if err = d.object(shapeOf(value.Type()), value); err == nil && d.peek() != endOfText {
			err = d.faultf("there is more text after the closing }; remove it")
		}
	}
	if f, ok := errors.AsType[*fault](err); ok {
		return fmt.Errorf("%s: %w", place(text, f.offset), err)
	}
	return err
}

// place names the line of an offset, and its column if it is far along the line.
func place(text []byte, offset int) string {
	const farAlong = 200
	line := textfile.Line(text, offset)
	if column := 1 + utf8.RuneCount(text[bytes.LastIndexByte(text[:offset], '\n')+1:offset]); column > farAlong {
		return fmt.Sprintf("line %d, column %d", line, column)
	}
	return fmt.Sprintf("line %d", line)
}

// checkFormat comes first, since the keys of another format or of a newer
// version would otherwise be reported as typing errors.
func checkFormat(text []byte, want Format) error {
	found, hasVersion, err := readFormat(text)
	switch {
	case err != nil:
		return err
	case found.Name != want.Name:
		return &FormatError{Found: found.Name, Want: want}
	case !hasVersion:
		return fmt.Errorf(`the key "version" is missing; add "version": %d`, want.Version)
	case found.Version > want.Version:
		return fmt.Errorf("the file has format version %d, and this osmnet reads up to version %d; upgrade to a newer osmnet", found.Version, want.Version)
	case found.Version < 1:
		return fmt.Errorf(`there is no format version %d; write "version": %d`, found.Version, want.Version)
	}
	return nil
}

func readFormat(text []byte) (found Format, hasVersion bool, err error) {
	d := &decoder{scanner: scanner{text: text}}
	switch d.peek() {
	case endOfText:
		return found, false, errors.New("the file is empty; write it again")
	case '{':
	default:
		return found, false, d.faultf("found %s where a JSON object should start; give a file that osmnet wrote, or one that starts with {", d.describe())
	}
	more, err := d.open('{', '}')
	for more && err == nil && (found.Name == "" || !hasVersion) {
		var key []byte
		if key, err = d.key(); err != nil {
			break
		}
		switch string(key) {
		case "format":
			err = inKey("format", d.string(reflect.ValueOf(&found.Name).Elem()))
		case "version":
			hasVersion = true
			err = inKey("version", d.int(reflect.ValueOf(&found.Version).Elem()))
		default:
			err = d.skip(0)
		}
		if err == nil {
			more, err = d.next('}')
		}
	}
	return found, hasVersion, err
}

// A fault is an error at a place in the text.
type fault struct {
	offset int
	// key is that of the innermost value around the place, if it is known.
	key     string
	message string
}

func (f *fault) Error() string {
	if f.key == "" {
		return f.message
	}
	return fmt.Sprintf("in %q, %s", f.key, f.message)
}

func inKey(key string, err error) error {
	if f, ok := errors.AsType[*fault](err); ok && f.key == "" {
		f.key = key
	}
	return err
}
