// Package textfile reads text as editors, shells and downloads leave it: in any
// Unicode encoding, with or without a byte-order mark, compressed or not. It
// refuses what is no text, what is over a limit and what memory cannot hold,
// before the memory is taken.
package textfile

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"

	"github.com/osmnet/osmnet/internal/machine/memory"
)

// A File is a stream of valid UTF-8 without a byte-order mark, whatever an XML
// declaration in it says. Its errors name the file.
type File struct {
	path string
	kind Kind
	// stored is the file's own bytes, and size their number if it is known.
	stored io.Reader
	size   int64
	hash   hash.Hash
	close  []func()

	text *decoder
	// piece is decoded and not yet read; total counts it and all before it.
	piece []byte
	total int64
	// room is the memory that was available when the text began to matter.
	room int64
	err  error
}

// Read returns the whole text of a file, or of standard input for "-".
func Read(ctx context.Context, path string, kind Kind) ([]byte, error) {
	f, err := Open(ctx, path, kind)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return f.ReadAll()
}

// Open opens a file, or standard input for "-". Reading fails once ctx is done.
func Open(ctx context.Context, path string, kind Kind) (*File, error) {
	f := &File{path: path, kind: kind}
	if err := f.open(ctx); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func (f *File) open(ctx context.Context) error {
	stored, size, err := openStored(ctx, f.path)
	if err != nil {
		return OpenError(f.path, err)
	}
	f.stored, f.size = stored, size
	f.close = append(f.close, func() { _ = stored.Close() })
	if f.kind.Hashed {
		f.hash = sha256.New()
		f.stored = io.TeeReader(stored, f.hash)
	}
	content, err := Unpack(f.stored)
	if err != nil {
		return f.fail(err)
	}
	f.close = append(f.close, content.Close)
	if f.text, err = newDecoder(content.Reader, f.kind); err != nil {
		return f.fail(err)
	}
	// A file of the wrong kind is better told by its start than by its size.
	if f.advance(); f.err != nil && !errors.Is(f.err, io.EOF) {
		return f.err
	}
	return f.admit(f.size)
}

// Close releases the file. Nothing was written, so it cannot fail.
func (f *File) Close() {
	for _, release := range f.close {
		release()
	}
}

func (f *File) Read(p []byte) (int, error) {
	if f.advance(); len(f.piece) == 0 {
		return 0, f.err
	}
	n := copy(p, f.piece)
	f.piece = f.piece[n:]
	return n, nil
}

// ReadAll returns the rest of the text.
func (f *File) ReadAll() ([]byte, error) {
	// Pieces of a fixed size, joined once, take less memory than a slice that grows.
	pieces := [][]byte{make([]byte, 0, f.size)}
	for f.advance(); len(f.piece) > 0; f.advance() {
		last := &pieces[len(pieces)-1]
		if len(f.piece) <= cap(*last)-len(*last) {
			*last = append(*last, f.piece...)
		} else {
			pieces = append(pieces, bytes.Clone(f.piece))
		}
		f.piece = nil
	}
	if !errors.Is(f.err, io.EOF) {
		return nil, f.err
	}
	if len(pieces) == 1 {
		return pieces[0], nil
	}
	return bytes.Join(pieces, nil), nil
}

// SHA256 reads to the end, and returns the hash of the file as it is stored.
// The kind must be Hashed.
func (f *File) SHA256() (string, error) {
	if _, err := io.Copy(io.Discard, f); err != nil {
		return "", err
	}
	return hex.EncodeToString(f.hash.Sum(nil)), nil
}

// Wrap names the file in a parser's error. If reading failed, it returns that
// error instead, since the parser's only follows from it.
func (f *File) Wrap(err error) error {
	switch {
	case f.err != nil && !errors.Is(f.err, io.EOF):
		return f.err
	case err == nil:
		return nil
	}
	return fmt.Errorf("%s: %w", f.path, err)
}

// advance decodes the next piece if the last is used up, or sets err.
func (f *File) advance() {
	if len(f.piece) > 0 || f.err != nil {
		return
	}
	piece, err := f.text.next()
	f.total += int64(len(piece))
	if err != nil {
		f.err = f.fail(err)
	} else if f.err = f.admit(f.total); f.err == nil {
		f.piece = piece
	}
}

// admit checks a size of the text against the limit and the memory.
func (f *File) admit(size int64) error {
	if size > f.kind.Limit {
		return fmt.Errorf("%s is larger than %s, the limit for %s; check that it is the right file, or cut it down",
			f.path, memory.Format(float64(f.kind.Limit)), f.kind.Name)
	}
	const negligible = 16 << 20
	needed := float64(size) * f.kind.Footprint
	if needed < negligible || needed <= float64(f.room) {
		return nil
	}
	if f.room == 0 && memory.Fits(needed) {
		f.room = memory.Available()
		return nil
	}
	return fmt.Errorf("%s: %w: %s of this size takes at least %s to read; check that it is the right file, or use a machine with more",
		f.path, memory.ErrShort, f.kind.Name, memory.Format(needed))
}

func (f *File) fail(err error) error {
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return OpenError(f.path, err)
	}
	if _, ok := errors.AsType[Refusal](err); ok {
		return fmt.Errorf("%s %w", f.path, err)
	}
	if errors.Is(err, io.EOF) {
		return io.EOF
	}
	return fmt.Errorf("%s: %w", f.path, err)
}

// A Refusal says what is wrong with a file, in words that follow its name.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// OpenError words, for a user, an error from opening or reading the file at path.
func OpenError(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if info, statErr := os.Stat(path); statErr == nil && info.IsDir() {
		return fmt.Errorf("cannot read %s: it is a folder; name a file in it", path)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot read %s: %w; check the name and the folder", path, err)
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

// Line returns the number, from 1, of the line that holds text[offset].
func Line(text []byte, offset int) int {
	return 1 + bytes.Count(text[:min(offset, len(text))], []byte("\n"))
}
