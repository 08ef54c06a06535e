package console_test

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/console"
)

const hostileName = "Rue\x1b[2J\r\u009b\u202e é"

func TestTextCannotControlTheTerminal(t *testing.T) {
	var out strings.Builder
	c := &console.Console{Out: &out, Err: &out}
	c.Warnf("%s\nsecond line", hostileName)
	if want := `warning: Rue\u001b[2J\u000d\u009b\u202e é second line` + "\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestJSONKeepsTheText(t *testing.T) {
	var out strings.Builder
	c := &console.Console{Out: &out, JSON: true, Quiet: true}
	if err := c.Result([]string{hostileName}, nil); err != nil {
		t.Fatal(err)
	}
	var got []string
	if err := json.Unmarshal([]byte(out.String()), &got); err != nil || got[0] != hostileName || strings.ContainsAny(out.String(), "\x1b\u009b") {
		t.Errorf("%q reads back as %q, %v", out.String(), got, err)
	}
}

func TestQuietLeavesWarnings(t *testing.T) {
	var out strings.Builder
	c := &console.Console{Out: &out, Err: &out, Quiet: true}
	c.Notef("a note")
	c.Warnf("a warning")
	if err := c.Result(nil, func(w io.Writer) { fmt.Fprint(w, "a result") }); err != nil || out.String() != "warning: a warning\n" {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func TestProgressShowsOnlyForLongWorkOnATerminal(t *testing.T) {
	for _, test := range []struct {
		terminal, quiet, shown bool
		work                   time.Duration
	}{
		{terminal: true, work: time.Second, shown: true},
		{terminal: true, work: time.Millisecond},
		{terminal: true, quiet: true, work: time.Second},
		{work: time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			var out strings.Builder
			bar := (&console.Console{Err: &out, Terminal: test.terminal, Quiet: test.quiet}).Progress("waiting")
			time.Sleep(test.work)
			bar.Describe("reading")
			bar.Set(1, 4)
			time.Sleep(test.work)
			bar.Close()
			bar.Close()
			text := out.String()
			whole := strings.Contains(text, "waiting") && strings.Contains(text, "reading  25%") && strings.HasSuffix(text, " \r")
			if test.shown && !whole || !test.shown && text != "" {
				t.Errorf("%+v: printed %q", test, text)
			}
		})
	}
}
