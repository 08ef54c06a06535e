package sweep

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/model"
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

// keptPath returns the path of a file that is kept for a case.
func (s store) keptPath(row *Row, file string) string {
	return filepath.Join(string(s), "networks", folderName(row.Name), file)
}

// keep writes a case's network and solution. The file "key" vouches for the
// two, so it goes first and comes back last.
func (s store) keep(row *Row, network *model.Network, solution *model.Solution) error {
	var files atomicfile.Set
	defer files.Discard()
	if err := files.Write(s.keptPath(row, "network.json"), network.Write); err != nil {
		return err
	}
	if err := files.Write(s.keptPath(row, "solution.json"), solution.Write); err != nil {
		return err
	}
	_ = os.Remove(s.keptPath(row, "key")) // If it cannot go, it cannot be replaced below.
	if err := files.Commit(); err != nil {
		return err
	}
	return atomicfile.WriteBytes(s.keptPath(row, "key"), []byte(row.key))
}

// kept reports whether the files under a case's name are of its present key.
func (s store) kept(row *Row) bool {
	for _, file := range []string{"network.json", "solution.json"} {
		if _, err := os.Stat(s.keptPath(row, file)); err != nil {
			return false
		}
	}
	key, err := os.ReadFile(s.keptPath(row, "key"))
	return err == nil && string(key) == row.key
}

// folderName spells a name so that it is one plain element of a path.
func folderName(name string) string {
	var b strings.Builder
	for i, r := range name {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || i > 0 && strings.ContainsRune("-_.", r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "%%%02X", r)
		}
	}
	return b.String()
}
