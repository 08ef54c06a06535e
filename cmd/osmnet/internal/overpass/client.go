// Package overpass downloads a region's roads from an Overpass API server.
//
// It keeps to the rules for the public servers: it names itself, states a time
// limit, sends one request at a time, and waits before it asks a busy server again.
// See https://dev.overpass-api.de/overpass-doc/en/preface/commons.html.
package overpass

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/osmnet/osmnet/internal/version"
)

const (
	userAgent = "osmnet/" + version.Number + " (traffic signal offsets)"
	// queueTime allows for the time that a server holds a request before it starts on it.
	queueTime = 30 * time.Second
	// coolDown is the pause that the public servers demand of a client that they have turned away.
	coolDown = 30 * time.Second
	// mostIdentical is how often a server takes one query in quick succession.
	mostIdentical = 3
	// longestWait is the most that a server may ask the client to wait.
	longestWait = 10 * time.Minute
	// maxAnswer, in bytes, is twice what the public servers allow a user in a day.
	maxAnswer = 2 << 30
)

// A Client asks one server.
type Client struct {
	// Endpoint is the address of the server's interpreter.
	Endpoint *url.URL
	// Timeout is how long the server may work on a query.
	Timeout time.Duration
	// Retries is how often to ask a busy server again. The pause is what the server
	// asks for, or else RetryWait, doubled each time, but never less than its rules demand.
	Retries   int
	RetryWait time.Duration
	// Notify, if not nil, is told why there is a pause or a further request.
	Notify func(message string)

	// after stands in for [time.After] in tests.
	after func(time.Duration) <-chan time.Time
}

// ParseEndpoint reads the address of an interpreter.
func ParseEndpoint(text string) (*url.URL, error) {
	u, err := url.Parse(text)
	if err != nil || (u.Scheme != "http" && u.Scheme != "https") || u.Host == "" {
		return nil, errors.New("this is no web address; give one such as https://HOST/api/interpreter")
	}
	return u, nil
}

func (c *Client) notify(format string, args ...any) {
	if c.Notify != nil {
		c.Notify(fmt.Sprintf(format, args...))
	}
}

// download copies the answer to a query to w.
func (c *Client) download(ctx context.Context, query string, w io.Writer) error {
	backoff := min(c.RetryWait, longestWait)
	for tries := 1; ; tries++ {
		err := c.ask(ctx, query, w)
		busy, isBusy := errors.AsType[*busyError](err)
		switch {
		case err == nil || ctx.Err() != nil:
			return ctx.Err()
		case !isBusy:
			return fmt.Errorf("%s %w", c.Endpoint.Host, err)
		}
		wait := busy.wait(backoff)
		if tries >= mostIdentical {
			wait = max(wait, coolDown)
		}
		if tries > c.Retries || wait > longestWait {
			return fmt.Errorf("%s %w at request %d; try later, with a smaller region, or with another --endpoint", c.Endpoint.Host, err, tries)
		}
		c.notify("%s %v; asking again in %v", c.Endpoint.Host, err, wait.Round(time.Millisecond))
		if err := c.pause(ctx, wait); err != nil {
			return err
		}
		backoff = min(2*backoff, longestWait)
	}
}

func (c *Client) pause(ctx context.Context, wait time.Duration) error {
	after := c.after
	if after == nil {
		after = time.After
	}
	select {
	case <-ctx.Done():
	case <-after(wait):
	}
	return ctx.Err()
}

// httpClient follows only redirects that keep the query: the others turn a POST into a GET.
var httpClient = &http.Client{CheckRedirect: func(next *http.Request, via []*http.Request) error {
	if next.Method != http.MethodPost || len(via) >= 5 {
		return http.ErrUseLastResponse
	}
	return nil
}}

// ask makes one request. Its errors follow the server's name.
func (c *Client) ask(ctx context.Context, query string, w io.Writer) error {
	// A large answer may take long, so the limit is on silence and not on the whole.
	patience := c.Timeout + min(c.Timeout, queueTime)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	watchdog := time.AfterFunc(patience, cancel)
	defer watchdog.Stop()

	err := c.exchange(ctx, query, writerFunc(func(p []byte) (int, error) {
		watchdog.Reset(patience)
		return w.Write(p)
	}))
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("timed out: it sent nothing for %v; try later, or with a smaller region or a longer --timeout", patience)
	}
	return err
}

func (c *Client) exchange(ctx context.Context, query string, w io.Writer) error {
	form := url.Values{"data": {query}}.Encode()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.Endpoint.String(), strings.NewReader(form))
	if err != nil {
		return fmt.Errorf("cannot be asked: %w", err)
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	request.Header.Set("User-Agent", userAgent)
	response, err := httpClient.Do(request)
	if err != nil {
		return fmt.Errorf("cannot be reached: %w; check the network and --endpoint", errors.Unwrap(err))
	}
	defer response.Body.Close() //nolint:errcheck // It was only read.
	body := bufio.NewReaderSize(response.Body, longestErrorPage)
	start, err := body.Peek(longestErrorPage)
	if response.StatusCode != http.StatusOK || htmlPage.Match(start) {
		return refusal(response, start)
	}
	var n int64
	if err == nil || errors.Is(err, io.EOF) {
		n, err = io.Copy(w, io.LimitReader(body, maxAnswer+1))
	}
	switch {
	case err != nil:
		return fmt.Errorf("did not deliver its whole answer: %w; try again", err)
	case n > maxAnswer:
		return fmt.Errorf("sent more than the limit of %d bytes; download an extract of so large a region", int64(maxAnswer))
	}
	return nil
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }
