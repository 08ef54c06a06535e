package jsonfile

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
)

// endOfText is what peek returns after the last token. It is no byte of UTF-8.
const endOfText = 0xff

// A scanner reads the tokens of JSON text.
type scanner struct {
	text []byte
	pos  int
}

// peek moves to the next token and returns its first byte.
func (s *scanner) peek() byte {
	for ; s.pos < len(s.text); s.pos++ {
		if c := s.text[s.pos]; c > ' ' || c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return endOfText
}

// accept consumes word if it comes next.
func (s *scanner) accept(word string) bool {
	if end := s.pos + len(word); end <= len(s.text) && string(s.text[s.pos:end]) == word {
		s.pos = end
		return true
	}
	return false
}

// take consumes c if it comes next.
func (s *scanner) take(c byte) bool {
	if s.pos < len(s.text) && s.text[s.pos] == c {
		s.pos++
		return true
	}
	return false
}

// open consumes an opening bracket, and reports whether an element follows.
func (s *scanner) open(opener, closer byte) (more bool, err error) {
	if s.peek() != opener {
		return false, s.expected(fmt.Sprintf("%c…%c", opener, closer))
	}
	s.pos++
	if s.peek() == closer {
		s.pos++
		return false, nil
	}
	return true, nil
}

// next consumes what ends an element, and reports whether another follows.
func (s *scanner) next(closer byte) (more bool, err error) {
	switch s.peek() {
	case closer:
		s.pos++
		return false, nil
	case ',':
		comma := s.pos
		s.pos++
		if s.peek() == closer {
			return false, &fault{offset: comma, message: fmt.Sprintf("JSON allows no comma before %c; remove it", closer)}
		}
		return true, nil
	}
	return false, s.expected(fmt.Sprintf("a comma or %c", closer))
}

// key consumes a key and its colon.
func (s *scanner) key() ([]byte, error) {
	if s.peek() != '"' {
		return nil, s.expected("a key in double quotes")
	}
	key, err := s.quoted()
	if err != nil {
		return nil, err
	}
	if s.peek() != ':' {
		return nil, s.expected("a colon")
	}
	s.pos++
	return key, nil
}

// quoted consumes a string. The result may be part of the text.
func (s *scanner) quoted() ([]byte, error) {
	if s.peek() != '"' {
		return nil, s.expected("text in double quotes")
	}
	start, escaped := s.pos, false
	for i := start + 1; i < len(s.text); i++ {
		switch c := s.text[i]; {
		case c == '\\':
			escaped = true
			i++
		case c < ' ':
			return nil, s.faultf(`a text holds a line break or a control character; close it with ", or write \n or \t`)
		case c == '"' && !escaped:
			s.pos = i + 1
			return s.text[start+1 : i], nil
		case c == '"':
			text, err := jsontext.AppendUnquote(nil, s.text[start:i+1])
			if err != nil {
				return nil, s.faultf(`a text holds an invalid escape; write a backslash as \\`)
			}
			s.pos = i + 1
			return text, nil
		}
	}
	s.pos = len(s.text)
	return nil, s.expected(`"`)
}

// skip consumes any value.
func (s *scanner) skip(depth int) error {
	const deepest = 100
	opener := s.peek()
	switch {
	case depth > deepest:
		return s.faultf("brackets are nested more than %d deep; remove them", deepest)
	case opener == '"':
		_, err := s.quoted()
		return err
	case s.accept("true") || s.accept("false") || s.accept("null"):
		return nil
	case opener != '{' && opener != '[':
		_, err := s.number()
		return err
	}
	closer := opener + 2 // in ASCII, for both kinds of bracket
	more, err := s.open(opener, closer)
	for more && err == nil {
		if opener == '{' {
			_, err = s.key()
		}
		if err == nil {
			err = s.skip(depth + 1)
		}
		if err == nil {
			more, err = s.next(closer)
		}
	}
	return err
}

func (s *scanner) faultf(format string, args ...any) error {
	return &fault{offset: s.pos, message: fmt.Sprintf(format, args...)}
}

// expected reports that the next token is not what the file needs there.
func (s *scanner) expected(what string) error {
	rest := s.text[s.pos:]
	switch {
	case !bytes.ContainsAny(rest, "}]"):
		s.pos = len(bytes.TrimRight(s.text, " \t\r\n"))
		return s.faultf("the file ends too early, as if it were truncated; close its brackets, or write it again")
	case rest[0] == '/' || rest[0] == '#':
		return s.faultf(`JSON has no comments; remove this one, or make it a key that starts with an underscore, such as "_note"`)
	}
	return s.faultf("found %s; write %s there", s.describe(), what)
}

// describe quotes the start of the next token.
func (s *scanner) describe() string {
	const longest = 24
	rest := s.text[s.pos:min(s.pos+longest, len(s.text))]
	_, first := utf8.DecodeRune(rest)
	if end := bytes.IndexAny(rest[first:], ",:{}[] \t\r\n"); end >= 0 {
		rest = rest[:first+end]
	}
	token := strings.ToValidUTF8(string(rest), "")
	if strings.IndexFunc(token, func(r rune) bool { return !strconv.IsPrint(r) }) >= 0 {
		return strconv.Quote(token)
	}
	return "`" + token + "`"
}
