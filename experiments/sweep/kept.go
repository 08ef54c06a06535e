package sweep

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
	"github.com/osmnet/osmnet/model"
)

// keptPath returns the path of a file in the folder that is kept for a case.
func (s store) keptPath(folder, file string) string {
	return filepath.Join(string(s), "networks", folder, file)
}

// keptKey returns the key of the files in a folder, or "" if it holds none.
func (s store) keptKey(folder string) string {
	key, _ := os.ReadFile(s.keptPath(folder, "key"))
	return string(key)
}

// keep writes a case's network and solution. The file "key" vouches for the
// two, so it goes first and comes back last.
func (s store) keep(row *Row, network *model.Network, solution *model.Solution) error {
	folder := folderName(row.Name)
	var files atomicfile.Set
	defer files.Discard()
	if err := files.Write(s.keptPath(folder, "network.json"), network.Write); err != nil {
		return err
	}
	if err := files.Write(s.keptPath(folder, "solution.json"), solution.Write); err != nil {
		return err
	}
	_ = os.Remove(s.keptPath(folder, "key")) // If it cannot go, it cannot be replaced below.
	if err := files.Commit(); err != nil {
		return err
	}
	return atomicfile.WriteBytes(s.keptPath(folder, "key"), []byte(row.key))
}

// kept reports whether the files under a case's name are of its present key.
func (s store) kept(row *Row) bool {
	folder := folderName(row.Name)
	for _, file := range []string{"network.json", "solution.json"} {
		if _, err := os.Stat(s.keptPath(folder, file)); err != nil {
			return false
		}
	}
	return s.keptKey(folder) == row.key
}

// discardStale removes the files that other options left under the name of a
// case that now has no solution.
func (s store) discardStale(rows []Row) error {
	for i := range rows {
		if row := &rows[i]; row.keep && !row.Solved && !s.kept(row) {
			if err := s.discard(folderName(row.Name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// discardOthers removes the files of cases that are not among the rows.
func (s store) discardOthers(rows []Row) error {
	current := map[string]bool{}
	for i := range rows {
		current[strings.ToLower(folderName(rows[i].Name))] = true // Some systems ignore case.
	}
	folders, _ := os.ReadDir(s.keptPath("", "")) // no folder, no files
	for _, folder := range folders {
		if !current[strings.ToLower(folder.Name())] {
			if err := s.discard(folder.Name()); err != nil {
				return err
			}
		}
	}
	return nil
}

// discard leaves alone whatever a sweep did not write.
func (s store) discard(folder string) error {
	if s.keptKey(folder) == "" {
		return nil
	}
	for _, file := range []string{"network.json", "solution.json", "key"} {
		if err := os.Remove(s.keptPath(folder, file)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("cannot remove a file of an earlier sweep: %w", err)
		}
	}
	_ = os.Remove(s.keptPath(folder, "")) // It may hold other files.
	return nil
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
