// Package console is how a command speaks: results on standard output, as text
// or JSON; notices and progress on standard error. No text that passes through
// it can control a terminal.
package console

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// A Console is safe for concurrent use once its fields are set.
type Console struct {
	Out, Err io.Writer
	// JSON makes results JSON.
	JSON bool
	// Quiet leaves only warnings, errors and JSON results.
	Quiet bool
	// Terminal says that Err is a terminal, and so may show progress.
	Terminal bool

	mu sync.Mutex
	// bars are the open ones, of which the last shows. idle is closed with the last of them.
	bars []*Bar
	idle chan struct{}
}

// Result prints the outcome of a command: value as JSON, or what text writes.
func (c *Console) Result(value any, text func(w io.Writer)) error {
	if c.Quiet && !c.JSON {
		return nil
	}
	return c.Answer(value, text)
}

// Answer is like [Console.Result] for a command that does nothing but print,
// and which Quiet therefore does not silence.
func (c *Console) Answer(value any, text func(w io.Writer)) error {
	var buffer bytes.Buffer
	if c.JSON {
		err := json.MarshalWrite(&buffer, value, json.Deterministic(true), jsontext.WithIndent("  "), jsontext.AllowInvalidUTF8(true))
		if err != nil {
			return err
		}
		buffer.WriteByte('\n')
	} else {
		text(&buffer)
	}
	return c.print(c.Out, buffer.String())
}

// Notef prints a line that the user can do without.
func (c *Console) Notef(format string, args ...any) {
	if !c.Quiet {
		c.line("", format, args)
	}
}

// Warnf prints a line about something that may make the result unfit.
func (c *Console) Warnf(format string, args ...any) { c.line("warning: ", format, args) }

// Errorf prints the line that says why the command failed.
func (c *Console) Errorf(format string, args ...any) { c.line("osmnet: ", format, args) }

func (c *Console) line(prefix, format string, args []any) {
	message := strings.ReplaceAll(strings.TrimSpace(fmt.Sprintf(format, args...)), "\n", " ")
	_ = c.print(c.Err, prefix+message+"\n")
}

func (c *Console) print(w io.Writer, text string) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.eraseBar()
	_, err := io.WriteString(w, Printable(text))
	return err
}

// Printable returns text with the characters that control a terminal or the
// direction of writing spelt as \uXXXX, which JSON reads back unchanged. Line
// feeds and tabs stay.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		control := r < ' ' && r != '\n' && r != '\t' || 0x7f <= r && r <= 0x9f
		if direction := 0x202a <= r && r <= 0x202e || 0x2066 <= r && r <= 0x2069; control || direction {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
