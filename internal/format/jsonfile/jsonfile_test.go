package jsonfile_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	library "github.com/go-json-experiment/json"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/osmnet/osmnet/internal/format/jsonfile"
)

var format = jsonfile.Format{Name: "test", Version: 2}

type document struct {
	jsonfile.Format
	Notes   map[string]string `json:"notes,omitempty"`
	Extra   *record           `json:"extra,omitempty"`
	Pairs   [][2]float64      `json:"pairs,omitempty"`
	Records []record          `json:"records"`
}

type record struct {
	ID     int64          `json:"id"`
	Value  float64        `json:"value" file:"optional"`
	On     bool           `json:"on,omitzero"`
	Name   string         `json:"name,omitempty"`
	Points orb.LineString `json:"points,omitempty"`
}

func marshal(tb testing.TB, d *document) []byte {
	var text bytes.Buffer
	if err := jsonfile.Marshal(&text, d); err != nil {
		tb.Fatal(err)
	}
	return text.Bytes()
}

// Each side reads what encoding/json or this package wrote, in any layout.
func TestAgreesWithTheStandardLibrary(t *testing.T) {
	documents := rapid.Make[document]()
	for seed := range 20 {
		want := documents.Example(seed)
		want.Format, want.Records = format, append([]record{}, want.Records...)
		compact, _ := json.Marshal(want)
		indented, _ := json.MarshalIndent(want, "", "\t")
		own := marshal(t, &want)
		for _, text := range [][]byte{own, bytes.ReplaceAll(own, []byte("\n"), []byte("\r\n")), compact, indented} {
			var ours, theirs document
			if err := errors.Join(jsonfile.Unmarshal(text, format, &ours), json.Unmarshal(text, &theirs)); err != nil {
				t.Fatalf("%v in\n%s", err, text)
			}
			if diff := cmp.Diff([]document{want, want}, []document{ours, theirs}, cmpopts.EquateEmpty()); diff != "" {
				t.Fatal(diff)
			}
		}
	}
}

func TestNumbersAreThoseOfTheStandardLibrary(t *testing.T) {
	number := rapid.StringMatching(`-?[0-9]{0,12}(\.[0-9]{0,14})?([eE][+-]?[0-9]{0,3})?`)
	for seed := range 2000 {
		literal := number.Example(seed)
		text := fmt.Appendf(nil, `{"format":"test","version":1,"records":[{"id":1,"value":%s}]}`, literal)
		var ours, theirs document
		err, theirErr := jsonfile.Unmarshal(text, format, &ours), json.Unmarshal(text, &theirs)
		if (err == nil) != (theirErr == nil) || err == nil && ours.Records[0].Value != theirs.Records[0].Value {
			t.Fatalf("%s: got %v, %v; want %v, %v", literal, ours.Records, err, theirs.Records, theirErr)
		}
	}
}

// Long decimals, and those halfway between two floats, take the integer division.
func TestLongNumbersRoundAsStrconvDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var want []float64
	text := []byte(`{"format":"test","version":1,"records":[{"id":0}`)
	for i := range 30_000 {
		digits := strconv.FormatUint(1e18+rng.Uint64N(9e18), 10)[:16+rng.IntN(4)]
		point := 1 + rng.IntN(len(digits)-1)
		literal := digits[:point] + "." + digits[point:]
		if i%10 == 0 {
			literal = fmt.Sprintf("%d.%s", 1<<52+rng.Int64N(1<<52), []string{"5", "499", "501"}[i%3])
		}
		x, _ := strconv.ParseFloat(literal, 64)
		want, text = append(want, x), fmt.Appendf(text, `,{"id":0,"value":%s}`, literal)
	}
	var got document
	if err := jsonfile.Unmarshal(append(text, "]}"...), format, &got); err != nil {
		t.Fatal(err)
	}
	for i, x := range want {
		if got.Records[i+1].Value != x {
			t.Fatalf("got %v, want %v", got.Records[i+1].Value, x)
		}
	}
}

func TestCoordinatesAreWrittenAsStrconvWritesThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		x := float64((rng.Int64N(36e8)-18e8)>>rng.IntN(32)) / 1e7
		scale := math.Pow10(rng.IntN(8))
		x = math.Round(x*scale) / scale // with 0 to 7 decimals
		if math.Abs(x) < 1e-6 {         // written with an exponent
			continue
		}
		want := `"value":` + strconv.FormatFloat(x, 'f', -1, 64) + "}"
		if got := marshal(t, &document{Records: []record{{Value: x}}}); !bytes.Contains(got, []byte(want)) {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}

func longDocument(records int) *document {
	d := &document{Format: format}
	for i := range records {
		d.Records = append(d.Records, record{ID: int64(i), Value: math.Sqrt(float64(i)), Name: fmt.Sprint("street ", i%300)})
	}
	return d
}

func TestLongListsKeepTheirOrderAndTheirLineNumbers(t *testing.T) {
	want := longDocument(10_000)
	text := string(marshal(t, want))
	for name, text := range map[string]string{
		"as written":      text,
		"two on one line": strings.Replace(text, "\n    {\"id\":5000,", `{"id":5000,`, 1),
		"one on two":      strings.Replace(text, `{"id":5000,`, "{\"id\":5000,\n", 1),
	} {
		var got document
		if err := jsonfile.Unmarshal([]byte(text), format, &got); err != nil || !reflect.DeepEqual(&got, want) {
			t.Errorf("%s: the records differ, or %v", name, err)
		}
	}
	err := jsonfile.Unmarshal([]byte(strings.Replace(text, `"id":7000`, `"id":x`, 1)), format, new(document))
	if err == nil || !strings.HasPrefix(err.Error(), "line 7005:") {
		t.Errorf("got %v, want a fault on line 7005", err)
	}
}

func BenchmarkUnmarshal(b *testing.B) {
	text := marshal(b, longDocument(50_000))
	for name, unmarshal := range map[string]func(*document) error{
		"jsonfile": func(d *document) error { return jsonfile.Unmarshal(text, format, d) },
		"library":  func(d *document) error { return library.Unmarshal(text, d) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if err := unmarshal(new(document)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestFaults(t *testing.T) {
	for records, want := range map[string]string{
		`{"id": 1.5}`:                        "line 2: in \"id\", found `1.5`; write a whole number there",
		`{"id": "1"}`:                        "found `\"1\"`; write a whole number",
		`{"id": null}`:                       "found `null`; write a whole number",
		`{"id": 9223372036854775808}`:        "write a whole number",
		`{"id": 1, "value": NaN}`:            "in \"value\", found `NaN`; write a finite number",
		`{"id": 1, "value": -Infinity}`:      "found `-Infinity`",
		`{"id": 1, "value": 1e999}`:          "found `1e999`",
		`{"id": 1, "value": 0,5}`:            "found `5`; write a key in double quotes",
		`{"id": 1, "on": True}`:              "write true or false",
		`{"id": 1, "valeu": 1}`:              `unknown key "valeu"; did you mean "value"?`,
		`{"id": 1, "remark": 1}`:             "use one of id, value, on, name, points, or start it with _",
		strings.Repeat(" ", 300) + "x":       "line 2, column 301:",
		`{"id": 1, "id": 1}`:                 `duplicate key "id"`,
		`{"id": 1, "\u0069d": 1}`:            `duplicate key "id"`,
		`{"value": 1}`:                       `line 2: in "records", the key "id" is missing`,
		`{"id": 1},`:                         "line 2: in \"records\", JSON allows no comma before ]",
		"{\"id\": 1}\n{\"id\": 2}":           "line 3: in \"records\", found `{\"id\"`; write a comma or ]",
		`{"id": 1} // one`:                   "JSON has no comments",
		`{"id": 1, "name": "C:\maps"}`:       "invalid escape",
		`{"id": 1, "name": "open}`:           "holds a line break",
		`{"id": 1, "points": [[1,2,3]]}`:     "give it 2 values",
		`{"id": 1, "points": [[1]]}`:         "give it 2 values",
		`]} {`:                               "more text after the closing }",
		`{"_": ` + strings.Repeat("[", 1000): "nested more than",
	} {
		text := "{\"format\": \"test\", \"version\": 1, \"records\": [\n" + records + "\n]}"
		if err := jsonfile.Unmarshal([]byte(text), format, new(document)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", records, err, want)
		}
	}
}

func TestFormatIsCheckedFirst(t *testing.T) {
	for text, want := range map[string]string{
		`{"new": [{"a": null}], "format": "test", "version": 3}`: "upgrade",
		`{"format": "test", "version": 0}`:                       "no format version 0",
		`{"format": "test"}`:                                     `"version" is missing`,
		`{"new": 1, "format": "other", "version": 1}`:            `the format is "other"`,
		`{"type": "FeatureCollection"}`:                          `"format" is missing`,
		"<html>":                                                 "found `<html>`",
		" \n":                                                    "empty",
	} {
		if err := jsonfile.Unmarshal([]byte(text), format, new(document)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestNaNIsNotWritten(t *testing.T) {
	d := &document{Records: []record{{Value: math.NaN()}}}
	if err := jsonfile.Marshal(io.Discard, d); err == nil || !strings.Contains(err.Error(), "value") {
		t.Errorf("got %v, want an error that names the key", err)
	}
}

// Whatever is accepted is JSON, and no part of a file is.
func FuzzUnmarshal(f *testing.F) {
	text := []byte("{\"format\":\"test\",\"version\":1,\"_note\":[{\"a\":true}],\"notes\":{\"a\":\"\\n\"},\"records\":[\n{\"id\":7.0,\"points\":[[1,2e3]]},\n{\"id\":-1}\n]}")
	for end := range len(text) + 1 {
		f.Add(text[:end])
	}
	f.Fuzz(func(t *testing.T, candidate []byte) {
		err := jsonfile.Unmarshal(candidate, format, new(document))
		if err == nil && !json.Valid(candidate) || err != nil && bytes.Equal(candidate, text) {
			t.Errorf("%q: %v", candidate, err)
		}
	})
}
