package model_test

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/osmnet/osmnet/model"
)

// A file is a network or a solution.
type file interface{ Write(io.Writer) error }

// samples reads the network and the solution of a version, by their paths.
// They use every key of that version, and must stay readable for ever.
func samples(t *testing.T, version string) map[string]file {
	t.Helper()
	network, solution := filepath.Join("testdata", "network-"+version+".json"), filepath.Join("testdata", "solution-"+version+".json")
	n, err := model.ReadNetwork(network)
	noError(t, err)
	s, err := model.ReadSolution(solution)
	noError(t, err)
	return map[string]file{network: n, solution: s}
}

func blank(like file) file { return reflect.New(reflect.TypeOf(like).Elem()).Interface().(file) }

func TestSamplesReadAndWriteBack(t *testing.T) {
	for _, version := range []string{"v1", "v2"} {
		for path, sample := range samples(t, version) {
			text, err := os.ReadFile(path)
			noError(t, err)
			peer := blank(sample)
			noError(t, json.Unmarshal(text, peer))
			if diff := cmp.Diff(peer, sample, cmpopts.EquateEmpty()); diff != "" {
				t.Errorf("%s: encoding/json reads otherwise:\n%s", path, diff)
			}
			var written bytes.Buffer
			noError(t, sample.Write(&written))
			if diff := cmp.Diff(string(text), written.String()); diff != "" {
				t.Errorf("%s is written otherwise:\n%s", path, diff)
			}
		}
	}
}

func TestNewestSamplesUseEveryKey(t *testing.T) {
	newest := samples(t, "v2")
	used := keysUsed(newest)
	for path, sample := range newest {
		eachKey(reflect.TypeOf(sample), nil, func(keys []key) {
			if last := keys[len(keys)-1]; !used[last] {
				t.Errorf("%s does not use %v", path, last)
			}
		})
	}
}

func TestEachNewerKeyAloneMakesVersion2(t *testing.T) {
	oldest := samples(t, "v1")
	old := keysUsed(oldest)
	for _, sample := range oldest {
		eachKey(reflect.TypeOf(sample), nil, func(keys []key) {
			alone, want := blank(sample), `"version": 1`
			if slices.ContainsFunc(keys, func(k key) bool { return !old[k] }) {
				want = `"version": 2`
			}
			setKey(reflect.ValueOf(alone), keys)
			var text strings.Builder
			noError(t, alone.Write(&text))
			if !strings.Contains(text.String(), want) {
				t.Errorf("a file with only %v lacks %s", keys, want)
			}
		})
	}
}

// A key is a field of one of the files' records.
type key struct {
	record reflect.Type
	field  string
}

func (k key) String() string { return k.record.Name() + "." + k.field }

// eachKey visits every plain value under a type, with the keys that lead to it.
func eachKey(t reflect.Type, keys []key, visit func([]key)) {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice:
		eachKey(t.Elem(), keys, visit)
	case reflect.Struct:
		for field := range t.Fields() {
			eachKey(field.Type, append(slices.Clip(keys), key{t, field.Name}), visit)
		}
	default:
		visit(keys)
	}
}

// keysUsed returns the keys that are not zero somewhere in the files.
func keysUsed(files map[string]file) map[key]bool {
	used := make(map[key]bool)
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		switch v.Kind() {
		case reflect.Pointer:
			walk(v.Elem())
		case reflect.Slice:
			for _, item := range v.Seq2() {
				walk(item)
			}
		case reflect.Struct:
			for field, value := range v.Fields() {
				if !value.IsZero() {
					used[key{v.Type(), field.Name}] = true
					walk(value)
				}
			}
		default:
		}
	}
	for _, f := range files {
		walk(reflect.ValueOf(f))
	}
	return used
}

// setKey makes the value that the keys lead to other than zero.
func setKey(v reflect.Value, keys []key) {
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		setKey(v.Elem(), keys)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		setKey(v.Index(0), keys)
	case reflect.Array:
		setKey(v.Index(0), keys)
	case reflect.Struct:
		setKey(v.FieldByName(keys[0].field), keys[1:])
	case reflect.Map:
		v.Set(reflect.ValueOf(map[string]string{"a": "b"}))
	case reflect.String:
		v.SetString("a")
	case reflect.Bool:
		v.SetBool(true)
	default:
		v.Set(reflect.ValueOf(1).Convert(v.Type()))
	}
}
