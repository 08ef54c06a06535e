package textfile_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/internal/format/textfile"
)

func TestDecode(t *testing.T) {
	for name, saved := range map[string]string{
		"UTF-8":               "a:é",
		"UTF-8 with a mark":   "\xef\xbb\xbfa:é",
		"UTF-16LE":            "\xff\xfea\x00:\x00\xe9\x00",
		"UTF-16BE":            "\xfe\xff\x00a\x00:\x00\xe9",
		"UTF-16LE, with none": "a\x00:\x00\xe9\x00",
		"UTF-16BE, with none": "\x00a\x00:\x00\xe9",
	} {
		if got, err := textfile.Decode([]byte(saved)); err != nil || string(got) != "a:é" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for saved, want := range map[string]string{
		"one\ntwo\ncaf\xe9\n":             "line 3: the text is not UTF-8",
		"\x00\x00\x00\x0d\n\x09OSMHeader": "binary",
	} {
		if _, err := textfile.Decode([]byte(saved)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Decode(%q) = %v, want %q", saved, err, want)
		}
	}
}

func TestReadNamesTheFileAndTheCure(t *testing.T) {
	dir := t.TempDir()
	for path, want := range map[string]string{dir: "it is a folder", filepath.Join(dir, "absent"): "check the name"} {
		if _, err := textfile.Read(path); err == nil || !strings.Contains(err.Error(), want) || strings.Count(err.Error(), path) != 1 {
			t.Errorf("Read(%q) = %v, want %q", path, err, want)
		}
	}
}
