package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// Check reports, before long work starts, why path is no place for an output
// file: it is a folder, it is read-only, or it is one of the inputs.
func Check(path string, inputs ...string) error {
	if path == "-" {
		return nil
	}
	old, err := inspect(path)
	if err != nil {
		return failure(path, err)
	}
	if old == nil || !old.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(old, info) {
			return fmt.Errorf("the output %s would overwrite the input %s; choose another name for the output", path, input)
		}
	}
	return nil
}

// IsStdout reports whether what is written to path goes to standard output.
func IsStdout(path string) bool { return standardStream(path) == os.Stdout }

// standardStream returns standard output or error if path leads to it. Opening
// the path anew would lose the position in a file that the shell redirected to.
func standardStream(path string) *os.File {
	if path == "-" {
		return os.Stdout
	}
	info, err := os.Stat(path)
	if err != nil || path == os.DevNull {
		return nil
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && os.SameFile(info, open) {
			return stream
		}
	}
	return nil
}

// inspect describes what a write to path would replace, or returns nil.
func inspect(path string) (fs.FileInfo, error) {
	if path == "" {
		return nil, errors.New("the file name is empty")
	}
	info, err := os.Stat(path)
	switch {
	case os.IsPathSeparator(path[len(path)-1]), err == nil && info.IsDir():
		return nil, errors.New("it names a folder, not a file")
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case info.Mode().IsRegular() && info.Mode().Perm()&0o222 == 0:
		return nil, errors.New("the file is read-only")
	}
	return info, nil
}

// replaceable is false for devices, pipes and the names of open descriptors.
func replaceable(path string, info fs.FileInfo) bool {
	return info.Mode().IsRegular() && !strings.HasPrefix(path, "/dev/fd/") && !strings.HasPrefix(path, "/proc/")
}

// followLinks returns the file that path leads to, which need not exist. It
// leaves ".." to the system, since the folders on the way may be links too.
func followLinks(path string) string {
	const longestChain = 255
	for range longestChain {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			dir, _ := filepath.Split(path)
			next = dir + next
		}
		path = next
	}
	return path
}

// rename retries on Windows, where a virus scanner or an indexer that has
// either file open for a moment makes it fail.
func rename(from, to string) error {
	err := os.Rename(from, to)
	for wait := time.Millisecond; err != nil && runtime.GOOS == "windows" && wait < time.Second; wait *= 2 {
		time.Sleep(wait)
		err = os.Rename(from, to)
	}
	return err
}
