package sweep

import (
	"bufio"
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"runtime"
	"time"
)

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
