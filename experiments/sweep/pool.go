package sweep

import (
	"bufio"
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// A pool lends worker processes to cases. They are used again, because starting
// one costs more than solving a small case.
type pool struct {
	args []string
	idle chan *worker
}

func newPool(args []string, size int) *pool { return &pool{args, make(chan *worker, size)} }

const (
	// overtime is how long a worker may take to prove its bound and stop, beyond
	// twice its time limit.
	overtime = 30 * time.Second
	// mostIdleMemory keeps a worker from holding, unbudgeted, what a large case took.
	mostIdleMemory = 64 * mebibyte
)

func (p *pool) solve(ctx context.Context, j job) (reply, error) {
	if limit := j.Settings.TimeLimit; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, time.Now().Add(limit).Add(limit).Add(overtime))
		defer cancel()
	}
	w, err := p.borrow(j.Settings.Threads)
	if err != nil {
		return reply{}, transientError{fmt.Errorf("cannot start a process for the case: %w", err)}
	}
	spare := context.AfterFunc(ctx, func() { _ = w.process.Process.Kill() })
	answer, err := w.exchange(j)
	switch killed := !spare(); {
	case killed:
		_ = w.end()
		return reply{}, ctx.Err()
	case err != nil:
		return reply{}, transientError{w.explain(err)}
	case answer.Memory > mostIdleMemory:
		_ = w.end()
	default:
		p.idle <- w
	}
	return answer, nil
}

func (p *pool) borrow(threads int) (*worker, error) {
	select {
	case w := <-p.idle:
		if w.threads == threads {
			return w, nil
		}
		_ = w.end()
	default:
	}
	return startWorker(p.args, threads)
}

// close ends the workers, of which none may be lent.
func (p *pool) close() {
	close(p.idle)
	for w := range p.idle {
		_ = w.end()
	}
}

// A worker is a process of this program that runs [Serve].
type worker struct {
	process *exec.Cmd
	threads int
	stdin   io.WriteCloser
	stdout  *bufio.Reader
	stderr  bytes.Buffer
}

func startWorker(args []string, threads int) (*worker, error) {
	self, err := thisProgram()
	if err != nil {
		return nil, err
	}
	w := &worker{process: exec.Command(self.path, args...), threads: threads}
	w.process.Stderr = &w.stderr
	w.process.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(threads))
	if w.stdin, err = w.process.StdinPipe(); err != nil {
		return nil, err
	}
	stdout, err := w.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	w.stdout = bufio.NewReader(stdout)
	return w, w.process.Start()
}

func (w *worker) exchange(j job) (answer reply, err error) {
	if err := gob.NewEncoder(w.stdin).Encode(j); err != nil {
		return reply{}, err
	}
	err = gob.NewDecoder(w.stdout).Decode(&answer)
	return answer, err
}

// end lets the process exit, and returns how it did.
func (w *worker) end() error {
	_ = w.stdin.Close()
	_, _ = io.Copy(io.Discard, w.stdout)
	return w.process.Wait()
}

// explain ends a worker with which an exchange failed, and says what became of it.
func (w *worker) explain(failure error) error {
	exit := w.end()
	if exit == nil {
		return fmt.Errorf("the case's process gave no answer: %w", failure)
	}
	if line, _, _ := strings.Cut(strings.TrimSpace(w.stderr.String()), "\n"); line != "" {
		return fmt.Errorf("the case's process ended with %w: %s", exit, line)
	}
	return fmt.Errorf("the case's process ended with %w; if memory ran out, run fewer jobs at a time or ask for more", exit)
}
