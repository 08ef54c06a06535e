// Osmnet computes traffic signal offsets for OpenStreetMap road networks, with
// a proof of how near to optimal they are.
//
// Run "osmnet run" for a first result, and "osmnet --help" for the commands.
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/osmnet/osmnet/cmd/osmnet/internal/console"
	"github.com/osmnet/osmnet/cmd/osmnet/internal/slurm"
	"github.com/osmnet/osmnet/internal/format/atomicfile"
)

const (
	exitFailure = 1
	exitUsage   = 2
	// exitKilled is what a shell reports for a process that SIGINT ended.
	exitKilled = 130
)

// signalEcho is the time in which a second signal is only the first again:
// timeout(1) and some shells send one to the process and one to its group.
const signalEcho = 250 * time.Millisecond

func main() {
	slurm.KeepToGrantedCores()
	out := &console.Console{
		Out:      os.Stdout,
		Err:      os.Stderr,
		Terminal: term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb",
	}
	ctx := cancelOnSignal(out)
	err := execute(ctx, out, os.Args[1:])
	if err == nil {
		return
	}
	if errors.Is(err, context.Canceled) {
		out.Errorf("interrupted")
	} else {
		out.Errorf("%v", err)
	}
	if errors.As(err, new(usageError)) {
		os.Exit(exitUsage)
	}
	os.Exit(exitFailure)
}

// cancelOnSignal returns a context that the first Ctrl-C or SIGTERM cancels.
// The second ends the process.
func cancelOnSignal(out *console.Console) context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		if out.Terminal {
			out.Warnf("stopping; press Ctrl-C again to quit at once")
		}
		cancel()
		for first := time.Now(); time.Since(first) < signalEcho; {
			<-signals
		}
		atomicfile.Abandon()
		os.Exit(exitKilled)
	}()
	return ctx
}
