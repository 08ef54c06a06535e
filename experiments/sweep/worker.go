package sweep

import (
	"bufio"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/osmnet/osmnet"
	"github.com/osmnet/osmnet/model"
)

// A job goes to a worker's standard input, and a reply comes from its standard
// output. Both ends are the same program, so the encoding is no format.
type job struct {
	Network  *model.Network
	Settings osmnet.Settings
}

type reply struct {
	Solution *model.Solution
	Error    string
	// Transient says that the error need not happen again.
	Transient bool
	Memory    int64
}

// newJob leaves out of the network what only maps need, if it can, since that
// takes half as long to send as the rest takes to solve.
func newJob(network *model.Network, settings osmnet.Settings) job {
	if settings.Refine || len(settings.Cycles) > 0 {
		return job{network, settings}
	}
	bare := *network
	bare.Links, bare.Exits, bare.Dropped = slices.Clone(network.Links), nil, nil
	for i := range bare.Links {
		bare.Links[i].Road = model.Road{}
	}
	return job{&bare, settings}
}

func (j job) run(ctx context.Context) reply {
	solution, err := osmnet.Solve(ctx, j.Network, j.Settings)
	if err != nil {
		return reply{Error: err.Error(), Transient: isTransient(err)}
	}
	return reply{Solution: solution}
}

func (r reply) err() error {
	switch {
	case r.Error == "":
		return nil
	case r.Transient:
		return transientError{errors.New(r.Error)}
	}
	return errors.New(r.Error)
}

// Serve is the whole work of a worker process: it solves the cases that [Run]
// sends to its standard input, one by one. It returns as soon as that input
// ends, so that no worker outlives a sweep that was killed.
func Serve(stdin io.Reader, stdout io.Writer) error {
	in := bufio.NewReader(stdin)
	runtime.GC()
	for {
		gauge := newHeapGauge()
		// A decoder that lasted would keep its buffer, and distort the next peak.
		var work job
		if err := gob.NewDecoder(in).Decode(&work); err != nil {
			return fmt.Errorf("no case came from a sweep: %w", err)
		}
		// While a case is being solved, only the end of the input can come.
		more := make(chan bool, 1)
		go func() {
			_, err := in.Peek(1)
			more <- err == nil
		}()
		answer, ok := work.runWatched(gauge, more)
		if !ok {
			return nil
		}
		answer.Memory = gauge.peak - gauge.start
		if err := gob.NewEncoder(stdout).Encode(answer); err != nil {
			return err
		}
		runtime.GC()
		if !<-more {
			return nil
		}
	}
}

// runWatched solves the job under the gauge, unless stop comes first.
func (j job) runWatched(gauge *heapGauge, stop <-chan bool) (reply, bool) {
	solved := make(chan reply, 1)
	go func() { solved <- j.run(context.Background()) }()
	ticks := time.NewTicker(10 * time.Millisecond)
	defer ticks.Stop()
	for {
		select {
		case <-stop:
			return reply{}, false
		case <-ticks.C:
			gauge.sample()
		case answer := <-solved:
			gauge.sample()
			return answer, true
		}
	}
}
