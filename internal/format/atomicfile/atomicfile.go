// Package atomicfile replaces files so that a failed or killed program leaves
// the earlier contents whole. It does not sync, so it promises nothing about a
// loss of power.
//
// Missing folders are made. A symbolic link is followed and stays a link. A
// replaced file keeps its permissions. Devices, pipes and "-", which stands
// for standard output, cannot be replaced and are written directly.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// Write replaces the file at path with what write produces, unless write
// fails. The writer is buffered.
func Write(path string, write func(io.Writer) error) error {
	var set Set
	defer set.Discard()
	if err := set.Write(path, write); err != nil {
		return err
	}
	return set.Commit()
}

// WriteBytes replaces the file at path with data.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// A Set replaces several files together: none changes until all are written.
// The zero value is ready to use, by one goroutine at a time.
type Set struct {
	staged []stagedFile
}

type stagedFile struct{ temporary, target string }

// temporaries holds the name of every staged file of the process.
var temporaries sync.Map

// Write prepares what [Set.Commit] will put at path.
func (s *Set) Write(path string, write func(io.Writer) error) error {
	if stream := standardStream(path); stream != nil {
		return fill(stream, path, write)
	}
	file, err := s.open(path)
	if err != nil {
		return failure(path, err)
	}
	err = fill(file, path, write)
	if closeErr := file.Close(); err == nil && closeErr != nil {
		return failure(path, closeErr)
	}
	return err
}

// Commit moves the prepared files into place. Call it only if every Write succeeded.
func (s *Set) Commit() error {
	for len(s.staged) > 0 {
		file := s.staged[0]
		if err := rename(file.temporary, file.target); err != nil {
			return failure(file.target, err)
		}
		temporaries.Delete(file.temporary)
		s.staged = s.staged[1:]
	}
	return nil
}

// Discard removes what has not been committed. It suits a defer statement.
func (s *Set) Discard() {
	for _, file := range s.staged {
		_ = os.Remove(file.temporary)
		temporaries.Delete(file.temporary)
	}
	s.staged = nil
}

// Abandon removes the uncommitted files of every Set, for a process that is
// about to exit without running its deferred calls.
func Abandon() {
	for name := range temporaries.Range {
		_ = os.Remove(name.(string))
	}
}

// open returns the file that takes the new contents of path.
func (s *Set) open(path string) (*os.File, error) {
	old, err := inspect(path)
	if err != nil {
		return nil, err
	}
	if old != nil && !replaceable(path, old) {
		return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	target := followLinks(path)
	dir, _ := filepath.Split(target)
	if dir != "" {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return nil, err
		}
	}
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	temporary := fmt.Sprintf("%s.osmnet-%016x.tmp", dir, rand.Uint64())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	temporaries.Store(temporary, nil)
	s.staged = append(s.staged, stagedFile{temporary, target})
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	return file, nil
}

func fill(file *os.File, path string, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	err := write(buffer)
	if err == nil {
		err = buffer.Flush()
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == file.Name() {
		return failure(path, pathErr)
	}
	return err
}

// failure names the user's path in place of the temporary one.
func failure(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w; choose another place for the output", path, err)
}
