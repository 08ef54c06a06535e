package atomicfile_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantFiles requires the current folder to hold exactly these files.
func wantFiles(t *testing.T, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	must(t, err)
	if len(entries) != len(want) {
		t.Errorf("the folder holds %v, want %v", entries, want)
	}
	for name, text := range want {
		if got, err := os.ReadFile(name); err != nil || string(got) != text {
			t.Errorf("%s holds %q (%v), want %q", name, got, err, text)
		}
	}
}

func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result)
	}
}

func TestFailureLeavesEveryFileOfASet(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, atomicfile.WriteBytes("a", []byte("old a")))
	must(t, atomicfile.WriteBytes("b", []byte("old b")))
	var set atomicfile.Set
	must(t, set.Write("a", writing("new a", nil)))
	if err := set.Write("b", writing(strings.Repeat("b", 1<<20), io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v, want the writer's error", err)
	}
	set.Discard()
	wantFiles(t, map[string]string{"a": "old a", "b": "old b"})

	must(t, set.Write("a", writing("new a", nil)))
	must(t, set.Write("b", writing("new b", nil)))
	must(t, set.Commit())
	wantFiles(t, map[string]string{"a": "new a", "b": "new b"})
}

func TestAbandonRemovesStagedFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, new(atomicfile.Set).Write("a", writing("a", nil)))
	atomicfile.Abandon()
	wantFiles(t, nil)
}

func TestMissingFoldersAreMade(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "deeper")
	must(t, atomicfile.WriteBytes(filepath.Join(dir, "a"), []byte("a")))
	t.Chdir(dir)
	wantFiles(t, map[string]string{"a": "a"})
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and Unix permissions")
	}
	t.Chdir(t.TempDir())
	must(t, os.Symlink("target", "link"))
	must(t, atomicfile.WriteBytes("link", []byte("through a dangling link")))
	must(t, os.Chmod("target", 0o600))
	must(t, atomicfile.WriteBytes("link", []byte("new")))
	wantFiles(t, map[string]string{"link": "new", "target": "new"})
	if _, err := os.Readlink("link"); err != nil {
		t.Errorf("the link was replaced: %v", err)
	}
	if info, _ := os.Stat("target"); info.Mode().Perm() != 0o600 {
		t.Errorf("the permissions became %v", info.Mode())
	}
}

func TestPipeIsWrittenDirectly(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/fd")
	}
	r, w, err := os.Pipe()
	must(t, err)
	must(t, atomicfile.WriteBytes(fmt.Sprintf("/dev/fd/%d", w.Fd()), []byte("piped")))
	must(t, w.Close())
	if got, _ := io.ReadAll(r); string(got) != "piped" {
		t.Errorf("the pipe carried %q", got)
	}
}

func TestCheck(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("input", nil, 0o666))
	must(t, os.WriteFile("locked", nil, 0o444))
	must(t, os.Link("input", "alias"))
	for path, want := range map[string]string{
		"./input": "would overwrite the input",
		"alias":   "would overwrite the input",
		"locked":  "read-only",
		".":       "names a folder",
		"new/":    "names a folder",
		"":        "empty",
	} {
		if err := atomicfile.Check(path, "absent", "input"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Check(%q) = %v, want %q", path, err, want)
		}
	}
	for _, path := range []string{"new/file", "-", os.DevNull} {
		must(t, atomicfile.Check(path, "input", os.DevNull))
	}
}
