// Package browser drives a headless Chromium over the DevTools protocol, to
// test, time and photograph the report. It talks through pipes, so it opens no
// port, and it does not work on Windows.
package browser

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// patience bounds every call, so that a page that hangs fails a test.
const patience = 2 * time.Minute

// A Browser has one tab. After the first error its methods do nothing, so that
// a sequence of steps needs one check of [Browser.Err].
type Browser struct {
	// Requests lists the addresses that the page has asked for, its own included.
	Requests []string
	// Complaints lists the page's uncaught exceptions and logged errors.
	Complaints []string

	cmd               *exec.Cmd
	commands, replies *os.File
	reader            *bufio.Reader
	session           string
	calls             int
	loaded            bool
	err               error
}

// Run starts the Chromium at program with a new profile, hands it to use, and
// ends it. It returns the errors of both.
func Run(ctx context.Context, program string, use func(*Browser) error) (err error) {
	profile, err := os.MkdirTemp("", "osmnet-browser")
	if err != nil {
		return err
	}
	// A helper process may outlive the browser for a moment, and hinder this.
	defer func() { _ = os.RemoveAll(profile) }()
	b, err := start(ctx, program, profile)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(cmp.Or(b.err, err), b.close()) }()
	return use(b)
}

func start(ctx context.Context, program, profile string) (*Browser, error) {
	flags := []string{
		"--headless", "--remote-debugging-pipe", "--user-data-dir=" + profile, "--disable-gpu", "--hide-scrollbars",
		"--no-first-run", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // Chromium's sandbox refuses root.
	}
	theirCommands, commands, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	replies, theirReplies, err := os.Pipe()
	if err != nil {
		return nil, errors.Join(err, theirCommands.Close(), commands.Close())
	}
	b := &Browser{cmd: exec.CommandContext(ctx, program, flags...), commands: commands, replies: replies, reader: bufio.NewReader(replies)}
	b.cmd.ExtraFiles = []*os.File{theirCommands, theirReplies}
	if err := errors.Join(b.cmd.Start(), theirCommands.Close(), theirReplies.Close()); err != nil {
		return nil, errors.Join(err, commands.Close(), replies.Close())
	}
	var tab struct{ TargetID, SessionID string }
	b.call("Target.createTarget", `{"url": "about:blank"}`, &tab)
	b.call("Target.attachToTarget", fmt.Sprintf(`{"targetId": %s, "flatten": true}`, Quote(tab.TargetID)), &tab)
	b.session = tab.SessionID
	for _, domain := range []string{"Page", "Runtime", "Log", "Network", "Performance"} {
		b.call(domain+".enable", "{}", nil)
	}
	if b.err != nil {
		return nil, errors.Join(b.err, b.close())
	}
	return b, nil
}

// close ends the browser, which quits when its pipe closes.
func (b *Browser) close() error {
	impatient := time.AfterFunc(patience/10, func() { _ = b.cmd.Process.Kill() })
	defer impatient.Stop()
	return errors.Join(b.commands.Close(), b.cmd.Wait(), b.replies.Close())
}

// Err returns the first error.
func (b *Browser) Err() error { return b.err }

// A Window is the size of the page, and its pixels to a CSS pixel.
type Window struct {
	Width, Height int
	Density       float64
}

// Resize sets the size of the page.
func (b *Browser) Resize(w Window) {
	const metrics = `{"width": %d, "height": %d, "deviceScaleFactor": %g, "mobile": false}`
	b.call("Emulation.setDeviceMetricsOverride", fmt.Sprintf(metrics, w.Width, w.Height, w.Density), nil)
}

// Open loads a file, and forgets the requests and complaints of the page before it.
func (b *Browser) Open(path string) {
	path, err := filepath.Abs(path)
	b.fail(err)
	_, err = os.Stat(path) // Chromium would load its own error page.
	b.fail(err)
	b.Requests, b.Complaints, b.loaded = nil, nil, false
	address := url.URL{Scheme: "file", Path: path}
	b.call("Page.navigate", fmt.Sprintf(`{"url": %s}`, Quote(address.String())), nil)
	for !b.loaded && b.err == nil {
		b.receive()
	}
}

// Evaluate runs a JavaScript expression, waits for it if it is a promise, and
// stores its value in result, unless that is nil.
func (b *Browser) Evaluate(expression string, result any) {
	var reply struct {
		Result           struct{ Value json.RawMessage }
		ExceptionDetails json.RawMessage
	}
	b.call("Runtime.evaluate", fmt.Sprintf(`{"expression": %s, "awaitPromise": true, "returnByValue": true}`, Quote(expression)), &reply)
	if reply.ExceptionDetails != nil {
		b.fail(fmt.Errorf("%s: %s", expression, reply.ExceptionDetails))
	}
	if result != nil && b.err == nil {
		b.fail(json.Unmarshal(reply.Result.Value, result))
	}
}

// Await looks at every frame, until a JavaScript condition holds.
func (b *Browser) Await(condition string) {
	b.Evaluate(`(async () => { do await new Promise(requestAnimationFrame); while (!(`+condition+`)); })()`, nil)
}

// AwaitMap waits until the map of a report is painted, or has failed.
func (b *Browser) AwaitMap() {
	b.Await("true") // A change of layout reaches the map a frame late.
	b.Await(`document.getElementById("map").ariaBusy === "false"`)
}

// BusyTime returns the processor time that the page's main thread has used.
func (b *Browser) BusyTime() time.Duration {
	var reply struct {
		Metrics []struct {
			Name  string
			Value float64
		}
	}
	b.call("Performance.getMetrics", "{}", &reply)
	for _, m := range reply.Metrics {
		if m.Name == "ThreadTime" {
			return time.Duration(m.Value * float64(time.Second))
		}
	}
	b.fail(errors.New("the browser does not report ThreadTime"))
	return 0
}

// Screenshot returns the window as PNG.
func (b *Browser) Screenshot() []byte {
	var reply struct{ Data []byte }
	b.call("Page.captureScreenshot", "{}", &reply)
	return reply.Data
}

// Quote returns s as a string of JSON and of JavaScript.
func Quote(s string) string {
	quoted, _ := json.Marshal(s) // Every string has an encoding.
	return string(quoted)
}

func (b *Browser) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}
