package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Compressed data may expand to freeBytes plus maxRatio times its size. Real
// files expand 5 to 30 times.
const freeBytes, maxRatio = 32 << 20, 200

// ErrTruncated is the refusal of a file that ends too soon.
const ErrTruncated Refusal = "is truncated; download or copy it again"

// A compression is a way to compress a whole file.
type compression struct {
	name, magic string
	open        func(io.Reader) (io.ReadCloser, error)
}

var compressions = []compression{
	{"gzip", "\x1f\x8b", func(r io.Reader) (io.ReadCloser, error) { return gzip.NewReader(r) }},
	{"bzip2", "BZh", func(r io.Reader) (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(r)), nil }},
	{"Zstandard", "\x28\xb5\x2f\xfd", func(r io.Reader) (io.ReadCloser, error) {
		d, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20))
		if err != nil {
			return nil, err
		}
		return d.IOReadCloser(), nil
	}},
}

// Content is what a file holds, under any compression.
type Content struct {
	*bufio.Reader
	// Compressions names the layers that were taken off, outermost first.
	Compressions []string

	layers []io.Closer
	// stored counts the bytes that were read from the file, and storedErr is why that failed.
	stored    int64
	storedErr error
}

// Unpack tells any compression from the first bytes of r. What is wrong with the
// compressed data is reported, now or on reading, as a [Refusal].
func Unpack(r io.Reader) (*Content, error) {
	c := new(Content)
	c.Reader = buffer(readerFunc(func(p []byte) (int, error) {
		n, err := r.Read(p)
		if c.stored += int64(n); err != nil && !errors.Is(err, io.EOF) {
			c.storedErr = err
		}
		return n, err
	}))
	// A browser may compress a download that was compressed already.
	for range 2 {
		start, err := Start(c.Reader)
		i := slices.IndexFunc(compressions, func(z compression) bool { return bytes.HasPrefix(start, []byte(z.magic)) })
		if err == nil && i >= 0 {
			err = c.expand(compressions[i])
		}
		if err != nil {
			c.Close()
			return nil, err
		}
	}
	return c, nil
}

// Close releases the decompressors, but not the file.
func (c *Content) Close() {
	for _, layer := range c.layers {
		_ = layer.Close()
	}
}

func (c *Content) expand(z compression) error {
	layer, err := z.open(c.Reader)
	if err != nil {
		return c.refusal(z, err)
	}
	c.layers, c.Compressions = append(c.layers, layer), append(c.Compressions, z.name)
	var expanded int64
	c.Reader = buffer(readerFunc(func(p []byte) (int, error) {
		n, err := layer.Read(p)
		if expanded += int64(n); expanded > freeBytes+maxRatio*c.stored {
			return n, Refusal(fmt.Sprintf("expands beyond the limit of %d times its size; if it is the right file, unpack it first", maxRatio))
		}
		return n, c.refusal(z, err)
	}))
	return nil
}

func (c *Content) refusal(z compression, err error) error {
	_, refused := errors.AsType[Refusal](err)
	switch {
	case c.storedErr != nil:
		return c.storedErr
	case err == nil || refused || errors.Is(err, io.EOF):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return ErrTruncated
	}
	return Refusal(fmt.Sprintf("is a damaged %s file (%v); download or copy it again", z.name, err))
}

func buffer(r io.Reader) *bufio.Reader { return bufio.NewReaderSize(r, 64<<10) }

// Start returns as much of r as may decide its format, and leaves it unread.
func Start(r *bufio.Reader) ([]byte, error) {
	start, err := r.Peek(4 << 10)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return start, err
}
