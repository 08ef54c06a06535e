package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// wideEncodings are told by a byte-order mark, or by where the zeros fall in
// two characters of ASCII. UTF-32 comes first: one of its marks starts like UTF-16's.
var wideEncodings = []struct {
	mark, zeros string
	encoding    encoding.Encoding
}{
	{"\xff\xfe\x00\x00", "x000x000", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", "000x000x", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", "x0x0", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", "0x0x", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']*)["']`)

// AsUTF8 converts r from the encoding that its first bytes show or declare, and
// drops any byte-order mark. It does not check what it takes for UTF-8.
func AsUTF8(r *bufio.Reader) (*bufio.Reader, error) {
	start, err := Start(r)
	if err != nil {
		return nil, err
	}
	from, err := encodingOf(start)
	if err != nil {
		return nil, err
	}
	if from != nil {
		r = buffer(from.NewDecoder().Reader(r))
	}
	if start, err = Start(r); err == nil && bytes.HasPrefix(start, []byte(byteOrderMark)) {
		_, err = r.Discard(len(byteOrderMark))
	}
	return r, err
}

// encodingOf returns nil for UTF-8. What the bytes show outweighs a declaration,
// which editors leave as it was when they save in another encoding.
func encodingOf(start []byte) (encoding.Encoding, error) {
	zeros := []byte("????????")
	for i, b := range start[:min(len(start), len(zeros))] {
		zeros[i] = 'x'
		if b == 0 {
			zeros[i] = '0'
		}
	}
	for _, wide := range wideEncodings {
		if bytes.HasPrefix(start, []byte(wide.mark)) || bytes.HasPrefix(zeros, []byte(wide.zeros)) {
			return wide.encoding, nil
		}
	}
	match := declaration.FindSubmatch(start)
	if match == nil {
		return nil, nil
	}
	name := strings.ToLower(string(match[1]))
	if strings.HasPrefix(name, "utf") || name == "" {
		return nil, nil
	}
	if declared, err := htmlindex.Get(name); err == nil {
		return declared, nil
	}
	if declared, err := ianaindex.IANA.Encoding(name); err == nil && declared != nil {
		return declared, nil
	}
	return nil, Refusal(fmt.Sprintf("declares the unknown encoding %.40q; save it as UTF-8, and say so in its first line", match[1]))
}
