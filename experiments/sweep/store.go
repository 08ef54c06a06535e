package sweep

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
)

// A store is the output folder's memory of finished cases: a file a key, each
// written whole or not at all. Processes on several machines may share one,
// and need no locks, since equal keys mean equal results.
type store string

// A record is the content of a stored file.
type record struct {
	Key    string `json:"key"`
	Case   string `json:"case"`
	Result Result `json:"result"`
}

func (s store) path(key string) string { return filepath.Join(string(s), "cases", key+".json") }

// prepare finds out before any work is done whether the folder can be made.
func (s store) prepare() error {
	if err := os.MkdirAll(filepath.Dir(s.path("")), 0o777); err != nil {
		return fmt.Errorf("cannot use %s for the results: %w; choose another folder", s, errors.Unwrap(err))
	}
	return nil
}

// load treats a damaged file, which a loss of power can leave, as absent.
func (s store) load(key string) (Result, bool) {
	data, err := os.ReadFile(s.path(key))
	var r record
	if err != nil || json.Unmarshal(data, &r) != nil || r.Key != key || r.Result.Status == "" {
		return Result{}, false
	}
	return r.Result, true
}

func (s store) save(row *Row) error {
	return atomicfile.Write(s.path(row.key), func(w io.Writer) error {
		return json.MarshalWrite(w, record{row.key, row.Name, row.Result}, jsontext.AllowInvalidUTF8(true))
	})
}
