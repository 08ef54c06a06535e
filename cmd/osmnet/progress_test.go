package main

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/console"
)

// A screen notes the longest time in which nothing was drawn on it.
type screen struct {
	text    strings.Builder
	drawn   time.Time
	silence time.Duration
}

func (s *screen) Write(p []byte) (int, error) {
	if s.silence = max(s.silence, time.Since(s.drawn)); strings.TrimSpace(string(p)) != "" {
		s.drawn = time.Now()
	}
	return s.text.Write(p)
}

// The clock is synctest's, so no real time is measured.
func TestNoStretchOfACommandIsSilent(t *testing.T) {
	work := func(c *cli.Context) error {
		time.Sleep(time.Minute)
		for range 100 {
			bar := ui(c).Progress("a short step")
			time.Sleep(70 * time.Millisecond)
			bar.Close()
		}
		ui(c).Notef("a note")
		time.Sleep(time.Minute)
		return nil
	}
	synctest.Test(t, func(t *testing.T) {
		s := &screen{drawn: time.Now()}
		ctx := context.WithValue(t.Context(), consoleKey{}, &console.Console{Out: s, Err: s, Terminal: true})
		app := &cli.App{HideHelp: true, Commands: []*cli.Command{complete(&cli.Command{Name: "slow", Action: work})}}
		if err := app.RunContext(ctx, []string{"osmnet", "slow"}); err != nil {
			t.Fatal(err)
		}
		text := s.text.String()
		if silence := max(s.silence, time.Since(s.drawn)); silence > time.Second {
			t.Errorf("nothing was drawn for %v", silence)
		}
		if !strings.Contains(text, "a short step") || !strings.Contains(text, " \ra note\n") || !strings.HasSuffix(text, " \r") {
			t.Error("a step is not shown, or a spinner is not erased")
		}
	})
}
