package simulate

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/osmnet/osmnet/internal/format/atomicfile"
)

// A folder holds the files of a comparison.
type folder string

// write stops at the next write once ctx is done, as the routes of a long run are many.
func (f folder) write(ctx context.Context, name string, write func(io.Writer) error) error {
	return atomicfile.Write(filepath.Join(string(f), name), func(w io.Writer) error { return write(cancellable{w, ctx.Err}) })
}

type cancellable struct {
	io.Writer
	cancelled func() error
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.cancelled(); err != nil {
		return 0, err
	}
	return c.Writer.Write(p)
}

// consume reads a file that a program wrote, and then removes it to save space.
func (f folder) consume(name string, read func(io.Reader) error) error {
	path := filepath.Join(string(f), name)
	file, err := os.Open(path)
	if err == nil {
		err = cmp.Or(read(file), file.Close(), os.Remove(path))
	}
	if err != nil {
		return fmt.Errorf("reading SUMO's output %s: %w", name, err)
	}
	return nil
}
