//go:build unix

package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/console"
)

// The command waits on a named pipe, so the signal cannot come too early or too late.
func TestSignalEndsACommandAndLeavesItsOutput(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		dir := t.TempDir()
		input, output := filepath.Join(dir, "network.json"), filepath.Join(dir, "solution.json")
		var messages strings.Builder
		command := exec.CommandContext(t.Context(), "osmnet", "solve", input, "-o", output)
		command.Stderr = &messages
		if err := errors.Join(syscall.Mkfifo(input, 0o600), os.WriteFile(output, []byte("earlier"), 0o600), command.Start()); err != nil {
			t.Fatal(err)
		}
		pipe, err := os.OpenFile(input, os.O_WRONLY, 0)
		if err = errors.Join(err, command.Process.Signal(signal)); err != nil {
			t.Fatal(err)
		}
		_ = command.Process.Signal(signal) // An echo, as from timeout(1); the process may be gone.
		_ = command.Wait()
		_ = pipe.Close()
		kept, _ := os.ReadFile(output)
		if code := command.ProcessState.ExitCode(); code != exitFailure || messages.String() != "osmnet: interrupted\n" || string(kept) != "earlier" {
			t.Errorf("%v: exit code %d, message %q, output %q", signal, code, &messages, kept)
		}
	}
}

func TestInterruptedSolveWritesASolutionThatHolds(t *testing.T) {
	t.Chdir(t.TempDir())
	var text strings.Builder
	out := &console.Console{Out: &text, Err: &text}
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	err := errors.Join(
		execute(t.Context(), out, []string{"run", "-o", "."}),
		execute(interrupted, out, []string{"solve", "network.json", "-o", "early.json"}),
		execute(t.Context(), out, []string{"verify", "network.json", "early.json"}))
	written, _ := os.ReadFile("early.json")
	if err != nil || !strings.Contains(string(written), `"status": "interrupted"`) || !strings.Contains(text.String(), "warning: interrupted") {
		t.Errorf("%v\n%s", err, &text)
	}
}
