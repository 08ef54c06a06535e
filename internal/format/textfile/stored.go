package textfile

import (
	"context"
	"io"
	"os"
)

// openStored returns the bytes of a file, and their number or else 0. Reading
// fails once ctx is done.
func openStored(ctx context.Context, path string) (io.ReadCloser, int64, error) {
	if path == "-" {
		return relay(ctx, func() (io.ReadCloser, error) { return io.NopCloser(os.Stdin), nil }), 0, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, 0, err
	}
	if !info.Mode().IsRegular() {
		return relay(ctx, func() (io.ReadCloser, error) { return os.Open(path) }), 0, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	return struct {
		io.Reader
		io.Closer
	}{readerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		return file.Read(p)
	}), file}, info.Size(), nil
}

// relay leaves a pipe to a goroutine, since neither opening nor reading an idle
// one can be cancelled.
func relay(ctx context.Context, open func() (io.ReadCloser, error)) io.ReadCloser {
	r, w := io.Pipe()
	stop := context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		defer stop()
		pipe, err := open()
		if err == nil {
			_, err = io.Copy(w, pipe)
			_ = pipe.Close()
		}
		w.CloseWithError(err)
	}()
	return r
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
