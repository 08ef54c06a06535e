// Package browser drives a headless Chromium with chromedp, to test, time and
// photograph the report. It talks through pipes, so it opens no port.
package browser

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"
)

// stepTimeout bounds every step, so that a page that hangs fails a test.
const stepTimeout = 2 * time.Minute

// A Browser has one tab. After the first error its methods do nothing, so that
// a sequence of steps needs one check of [Browser.Err].
type Browser struct {
	tab context.Context
	log pageLog
	err error
}

// Run starts the Chromium at program with a new profile, hands it to use, and
// ends it. It returns the errors of both.
func Run(ctx context.Context, program string, use func(*Browser) error) error {
	// These flags keep Chromium off the network. For root, whom the sandbox
	// refuses, chromedp adds --no-sandbox.
	ctx, stop := chromedp.NewExecAllocator(ctx,
		chromedp.ExecPath(program), chromedp.StartTimeout(stepTimeout), chromedp.Headless, chromedp.NoFirstRun,
		chromedp.Flag("disable-gpu", true), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-sync", true),
		chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-component-update", true))
	defer stop()
	b := new(Browser)
	tab, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(b.log.record))
	defer closeTab()
	// The browser lives as long as the context of its first call.
	if _, err := chromedp.Call(tab, performance.Enable, performance.EnableParams{}); err != nil {
		return err
	}
	b.tab = tab
	err := use(b)
	return cmp.Or(b.err, err)
}

// run performs an action, unless an earlier one has failed.
func run[T any](b *Browser, action chromedp.Action[T]) (result T) {
	if b.err == nil {
		ctx, cancel := context.WithTimeout(b.tab, stepTimeout)
		defer cancel()
		result, b.err = chromedp.Run(ctx, action)
	}
	return result
}

// call sends a command for which chromedp has no action.
func call[P, R any](b *Browser, command cdp.Command[P, R], params P) R {
	return run(b, func(ctx context.Context, tab *chromedp.Target) (R, error) { return cdp.Call(ctx, tab, command, params) })
}

// Err returns the first error.
func (b *Browser) Err() error { return b.err }

func (b *Browser) fail(err error) { b.err = cmp.Or(b.err, err) }

// A Window is the size of the page, and its pixels to a CSS pixel.
type Window struct {
	Width, Height int64
	Density       float64
}

// Resize sets the size of the page.
func (b *Browser) Resize(w Window) {
	run(b, chromedp.EmulateViewport(w.Width, w.Height, chromedp.EmulateScale(w.Density)))
}

// Open loads a file, and forgets the requests and complaints of the page before it.
func (b *Browser) Open(path string) {
	path, err := filepath.Abs(path)
	b.fail(err)
	_, err = os.Stat(path) // Chromium's own error does not name the file.
	b.fail(err)
	b.log.clear()
	address := url.URL{Scheme: "file", Path: path}
	run(b, chromedp.Navigate(address.String()))
}

// Evaluate runs a JavaScript expression, waits for it if it is a promise, and
// stores its value in result, unless that is nil.
func (b *Browser) Evaluate(expression string, result any) {
	if b.err != nil {
		return
	}
	value := run(b, chromedp.Evaluate[[]byte](expression, chromedp.EvalAwaitPromise))
	if b.err == nil && result != nil {
		b.err = json.Unmarshal(value, result)
	}
	if b.err != nil {
		b.err = fmt.Errorf("%s: %w", expression, b.err)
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
	for _, m := range call(b, performance.GetMetrics, cdp.Empty{}).Metrics {
		if m.Name == "ThreadTime" {
			return time.Duration(m.Value * float64(time.Second))
		}
	}
	b.fail(errors.New("the browser does not report ThreadTime"))
	return 0
}

// Screenshot returns the window as PNG.
func (b *Browser) Screenshot() []byte { return run(b, chromedp.CaptureScreenshot()) }

// Quote returns s as a string of JavaScript.
func Quote(s string) string {
	quoted, _ := json.Marshal(s) // Every string has an encoding.
	return string(quoted)
}
