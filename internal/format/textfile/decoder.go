package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// ErrBinary is the error for data that is no text in any encoding.
var ErrBinary = errors.New("this is a binary file, not text")

// ZipMagic starts a ZIP archive.
const ZipMagic = "PK\x03\x04"

// A decoder cuts a stream into pieces of valid text.
type decoder struct {
	in             *bufio.Reader
	legacy, binary bool
	// offset and lines count what came before the next piece.
	offset, lines int
}

func newDecoder(r *bufio.Reader, kind Kind) (*decoder, error) {
	start, err := Start(r)
	if err != nil {
		return nil, err
	}
	if kind.Zip && bytes.HasPrefix(start, []byte(ZipMagic)) {
		return &decoder{in: r, binary: true}, nil
	}
	r, err = AsUTF8(r)
	return &decoder{in: r, legacy: kind.Legacy}, err
}

// next returns a piece that is good until the next call, or an error.
func (d *decoder) next() ([]byte, error) {
	piece, err := d.in.Peek(d.in.Size())
	if len(piece) == 0 || err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err == nil {
		piece = wholeRunes(piece)
	}
	if _, err := d.in.Discard(len(piece)); err != nil || d.binary {
		return piece, err
	}
	// Zeros are what a crash, a failed download or a hole leaves in a file.
	if i := bytes.IndexByte(piece, 0); i >= 0 {
		if d.offset == 0 && (i == 0 || len(bytes.Trim(piece[i:], "\x00")) > 0 && i < 1024) {
			return nil, ErrBinary
		}
		return nil, fmt.Errorf("line %d: zero bytes follow the text, so the file is damaged; save or copy it again", d.lines+Line(piece, i))
	}
	if !utf8.Valid(piece) {
		if !d.legacy {
			return nil, fmt.Errorf("line %d: the text is not UTF-8; save the file as UTF-8", d.lines+Line(piece, firstInvalid(piece)))
		}
		piece = fromWindows1252(piece)
	}
	d.offset += len(piece)
	d.lines += bytes.Count(piece, []byte("\n"))
	return piece, nil
}

// wholeRunes leaves off a character that the end of text cuts short.
func wholeRunes(text []byte) []byte {
	for i := len(text) - 1; i > len(text)-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRune(text[i:]) {
			return text[:i]
		}
	}
	return text
}

// firstInvalid returns the length of the valid UTF-8 that text starts with.
func firstInvalid(text []byte) int {
	offset := 0
	for {
		r, size := utf8.DecodeRune(text[offset:])
		if r == utf8.RuneError && size <= 1 {
			return offset
		}
		offset += size
	}
}

// fromWindows1252 converts the bytes that are not UTF-8 already.
func fromWindows1252(text []byte) []byte {
	converted := make([]byte, 0, len(text))
	for {
		i := firstInvalid(text)
		if converted = append(converted, text[:i]...); i == len(text) {
			return converted
		}
		converted, text = utf8.AppendRune(converted, charmap.Windows1252.DecodeByte(text[i])), text[i+1:]
	}
}
