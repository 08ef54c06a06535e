package textfile_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/internal/machine/memory"
	"github.com/osmnet/osmnet/internal/testing/testenv"
)

var plain = textfile.Kind{Name: "a note", Limit: 1 << 30, Hashed: true}

func save(t *testing.T, data string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func zipped(data string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, data)
	_ = w.Close()
	return packed.String()
}

func TestEncodingsUnderAnyCompression(t *testing.T) {
	for name, saved := range map[string]string{
		"UTF-8":               "a:é",
		"UTF-8 with a mark":   "\xef\xbb\xbfa:é",
		"UTF-16LE":            "\xff\xfea\x00:\x00\xe9\x00",
		"UTF-16BE":            "\xfe\xff\x00a\x00:\x00\xe9",
		"UTF-16LE, with none": "a\x00:\x00\xe9\x00",
		"UTF-16BE, with none": "\x00a\x00:\x00\xe9",
		"UTF-32LE":            "\xff\xfe\x00\x00a\x00\x00\x00:\x00\x00\x00\xe9\x00\x00\x00",
	} {
		for layers := range 3 {
			if got, err := textfile.Read(t.Context(), save(t, saved), plain); err != nil || string(got) != "a:é" {
				t.Errorf("%s in %d layers: got %q, %v", name, layers, got, err)
			}
			saved = zipped(saved)
		}
	}
}

func TestCodePages(t *testing.T) {
	const declaration = `<?xml version="1.0" encoding="ISO-8859-2"?>`
	if got, err := textfile.Read(t.Context(), save(t, declaration+"\xb3"), plain); err != nil || string(got) != declaration+"ł" {
		t.Errorf("declared: got %q, %v", got, err)
	}
	if got, err := textfile.Read(t.Context(), save(t, "é \xdf \x80"), textfile.Spreadsheet); err != nil || string(got) != "é ß €" {
		t.Errorf("guessed: got %q, %v", got, err)
	}
}

func TestAStreamKeepsCharactersWholeAndHashesWhatIsStored(t *testing.T) {
	text := strings.Repeat("a€😀é\n", 30_000)
	f, err := textfile.Open(t.Context(), save(t, zipped(text)), plain)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if err := iotest.TestReader(f, []byte(text)); err != nil {
		t.Errorf("%.200v", err)
	}
	if got, err := f.SHA256(); err != nil || got != fmt.Sprintf("%x", sha256.Sum256([]byte(zipped(text)))) {
		t.Errorf("got the hash %s, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	long := strings.Repeat("line\n", 100_000)
	small, hungry := plain, plain
	small.Limit, hungry.Footprint = 100<<10, 1e12
	extended := func(text string, size int64) string {
		path := save(t, text)
		if err := os.Truncate(path, size); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for _, c := range []struct {
		path string
		kind textfile.Kind
		want string
	}{
		{t.TempDir(), plain, "it is a folder"},
		{filepath.Join(t.TempDir(), "absent"), plain, "check the name"},
		{save(t, long+"caf\xe9\n"), plain, "line 100001: the text is not UTF-8"},
		{save(t, "\x00\x00\x00\x0d\n\x09OSMHeader"), plain, "binary"},
		{save(t, textfile.ZipMagic+"\x14\x00\x00\x00\x08"), plain, "binary"},
		{extended("", 1<<20), plain, "binary"},
		{extended("one\ntwo\n", 1<<20), plain, "line 3: zero bytes"},
		{extended(long, 1<<20), plain, "line 100001: zero bytes"},
		{extended(zipped(long), 1<<20), plain, "damaged gzip file"},
		{save(t, zipped(long)[:200]), plain, "is truncated"},
		{save(t, long), small, "larger than 100 KiB, the limit for a note"},
		{save(t, zipped(long)), small, "larger than 100 KiB"},
		{save(t, long), hungry, memory.ErrShort.Error()},
		{save(t, strings.Repeat(zipped(strings.Repeat("0", 1<<20)), 7000)), plain, "expands beyond"},
	} {
		_, err := textfile.Read(t.Context(), c.path, c.kind)
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Count(err.Error(), c.path) != 1 {
			t.Errorf("got %v, want %q and the file's name", err, c.want)
		}
	}
}

func TestTheDocsStateEachLimit(t *testing.T) {
	docs, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "formats.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, k := range []textfile.Kind{
		textfile.Network, textfile.Solution, textfile.Matrix, textfile.Polygon, textfile.Spreadsheet, textfile.Sweep, textfile.SUMO,
	} {
		if row := fmt.Sprintf("| %s | %s", k.Name, memory.Format(float64(k.Limit))); !bytes.Contains(docs, []byte(row)) {
			t.Errorf("the table lacks %s", row)
		}
	}
}

func TestCancellingEndsTheWaitForAPipe(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = w.Close() }()
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	os.Stdin = r
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = w.Write(bytes.Repeat([]byte("a"), 1<<20))
		cancel()
	}()
	if _, err := textfile.Read(ctx, "-", plain); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
