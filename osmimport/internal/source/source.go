// Package source opens OSM files of any format for reading more than once.
package source

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/osmimport/internal/element"
	"github.com/osmnet/osmnet/osmimport/internal/pbf"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// A Source is an open OSM file. Its errors begin with its name.
type Source struct {
	// Name is the path, or "standard input".
	Name string
	Size int64
	// Format names the format and any compression, after a scan.
	Format string

	file *os.File
	// leftover is the path of a temporary copy that has yet to be removed.
	leftover string
	pbf      pbf.Decoder
}

// Open opens a file, or stdin if the path is [Stdin]. What can be read only
// once, such as a pipe, is first copied to a temporary file.
func Open(ctx context.Context, path string, stdin io.Reader) (*Source, error) {
	if path == Stdin {
		return spool(ctx, "standard input", stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, textfile.OpenError(path, err)
	}
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() {
		return &Source{Name: path, Size: info.Size(), file: file}, nil
	}
	defer file.Close() //nolint:errcheck // It was only read.
	if err != nil || info.IsDir() {
		return nil, textfile.OpenError(path, err)
	}
	return spool(ctx, path, file)
}

func spool(ctx context.Context, name string, r io.Reader) (*Source, error) {
	const advice = "give the map as a file, or set TMPDIR to a folder with room for it"
	file, err := os.CreateTemp("", "osmnet-input-*")
	if err != nil {
		return nil, fmt.Errorf("keeping a copy of %s: %w; %s", name, err, advice)
	}
	s := &Source{Name: name, file: file}
	// Where an open file can be removed, even a killed process leaves nothing behind.
	if os.Remove(file.Name()) != nil {
		s.leftover = file.Name()
	}
	// A read from an idle pipe cannot be cancelled, so it is left to its goroutine.
	copied := make(chan error, 1)
	go func() {
		var err error
		s.Size, err = io.Copy(file, r)
		copied <- err
	}()
	select {
	case <-ctx.Done():
		s.Close()
		return nil, ctx.Err()
	case err := <-copied:
		if err != nil {
			s.Close()
			return nil, fmt.Errorf("keeping a copy of %s: %w; %s", name, err, advice)
		}
	}
	return s, nil
}

// Close releases the file. Nothing of value was written, so it cannot fail.
func (s *Source) Close() {
	_ = s.file.Close()
	if s.leftover != "" {
		_ = os.Remove(s.leftover)
	}
}

// SHA256 returns the hash of the file. It may run alongside a scan.
func (s *Source) SHA256(ctx context.Context) (string, error) {
	hash := sha256.New()
	if _, err := io.Copy(hash, s.reader(ctx, nil)); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// Scan reads the file from its start. If progress is not nil, it is told the
// number of bytes in each read.
func (s *Source) Scan(ctx context.Context, request element.Request, progress func(bytes int)) (element.Header, error) {
	request.Visit = refuseHistory(s.Name, request.Visit)
	header, err := s.decode(ctx, s.reader(ctx, progress), request)
	if ctx.Err() != nil {
		return header, ctx.Err()
	}
	if err != nil {
		return header, fmt.Errorf("%s %w", s.Name, err)
	}
	return header, nil
}

func (s *Source) reader(ctx context.Context, progress func(int)) io.Reader {
	section := io.NewSectionReader(s.file, 0, s.Size)
	return readerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		n, err := section.Read(p)
		if progress != nil {
			progress(n)
		}
		return n, err
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
